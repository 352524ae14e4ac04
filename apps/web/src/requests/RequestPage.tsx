import { Alert, Anchor, Badge, Button, Grid, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Diff, History, ListChecks, MessageSquare } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useParams } from 'react-router';
import { RunList } from '../checks/RunList';
import { decisiveRuns, isUnderWay } from '../checks/runs';
import { useReadAbout } from '../inbox/use-inbox';
import { Empty } from '../shared/Empty';
import { Failure } from '../shared/Failure';
import { LinkTabs } from '../shared/LinkTabs';
import { Loaded } from '../shared/Loaded';
import { Page } from '../shared/Page';
import { When } from '../shared/When';
import { Assignee } from './Assignee';
import { Changes } from './Changes';
import { CommentForm } from './CommentForm';
import { loadRequest, type Request, type RequestView } from './load-request';
import { Overview } from './Overview';
import { receiverName, WISHES } from './request-words';
import { kindOf, RequestState, Turn } from './RequestRow';
import { SubjectCard } from './SubjectCard';
import { Timeline } from './Timeline';

export function RequestPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['request-page', id],
    queryFn: () => loadRequest(id),
    refetchInterval: ({ state }) => state.data !== undefined && pauseBetweenReads(state.data),
    // A curator who comes back must not be shown the content of their last visit.
    gcTime: 0,
  });
  return (
    <Loaded query={query} page="Request">
      {(view) => (
        <LoadedRequest key={id} view={view}>
          {query.error && (
            <Failure
              error={query.error}
              title="This page may be out of date"
              onRetry={() => void query.refetch()}
            />
          )}
        </LoadedRequest>
      )}
    </Loaded>
  );
}

function pauseBetweenReads({ request, checks }: RequestView): number | false {
  if (request.is_closed) return false;
  return [...checks.hits, ...decisiveRuns(checks)].some(isUnderWay) ? 2000 : 10_000;
}

function LoadedRequest({ view, children }: { view: RequestView; children: ReactNode }): ReactNode {
  const { request, checks, timeline, subject } = view;
  const { tab } = useParams();
  useReadAbout(request);
  // Whoever decides keeps the content that they looked at before them until they ask for the new one.
  const [held, setHeld] = useState(subject);
  const decides = 'accept' in request.links.actions || 'approve' in request.links.actions;
  const seen = decides ? held : subject;
  const changed = seen?.id !== subject?.id || seen?.revision_id !== subject?.revision_id;
  return (
    <Page title={request.title || 'Untitled'} about={<About request={request} />}>
      {children}
      <Tabs view={view} />
      {changed && (
        <Alert color="yellow" icon={<History size={20} />} title="This has changed since you opened the page">
          <Text size="sm">The checks are about the new content. Look at it before you decide.</Text>
          <Button variant="default" size="xs" mt="xs" onClick={() => setHeld(subject)}>
            Show the new content
          </Button>
        </Alert>
      )}
      <Grid gap="xl">
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          {tab === 'changes' ? (
            <Changes changes={view.changes} />
          ) : tab === 'checks' ? (
            request.is_closed && checks.hits.length === 0 ? (
              <Empty title="No results are kept for this request" />
            ) : (
              <RunList checks={checks} revisionId={seen?.revision_id} />
            )
          ) : (
            <Stack>
              {request.previous && (
                <Text size="sm" c="dimmed">
                  This follows{' '}
                  <Anchor component={Link} to={`/requests/${request.previous.request}`} inherit>
                    an earlier request that was declined
                  </Anchor>
                  .
                </Text>
              )}
              <Timeline requestId={request.id} entries={timeline} />
              <Overview request={request} checks={checks} revisionId={seen?.revision_id} changed={changed} />
              <CommentForm requestId={request.id} />
            </Stack>
          )}
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }} miw={0}>
          <Stack>
            <Assignee request={request} />
            <SubjectCard request={request} subject={seen} />
          </Stack>
        </Grid.Col>
      </Grid>
    </Page>
  );
}

function About({ request }: { request: Request }): ReactNode {
  const { created_by, receiver } = request.expanded;
  return (
    <Group gap="xs">
      <RequestState status={request.status} />
      <Turn request={request} />
      <Text inherit miw={0}>
        {kindOf(request)} #{request.number} · <b>{created_by.name}</b>{' '}
        {request.status === 'created' ? 'means' : 'asked'} {WISHES[request.type]}{' '}
        {receiver ? (
          <Anchor component={Link} to={`/communities/${receiver.slug}`} inherit underline="always">
            {receiver.metadata.title}
          </Anchor>
        ) : (
          receiverName(request)
        )}{' '}
        · <When at={request.submitted_at ?? request.created} />
      </Text>
    </Group>
  );
}

function Tabs({ view: { request, checks, timeline, changes } }: { view: RequestView }): ReactNode {
  const label = (icon: ReactNode, word: string, count: number): ReactNode => (
    <>
      {icon} {word}{' '}
      <Badge component="span" color="gray">
        {count}
      </Badge>
    </>
  );
  const comments = timeline.filter(({ type }) => type === 'C').length;
  return (
    <LinkTabs
      label="Request"
      tabs={[
        {
          to: `/requests/${request.id}`,
          end: true,
          label: label(<MessageSquare size={16} />, 'Conversation', comments),
        },
        changes !== undefined && {
          to: `/requests/${request.id}/changes`,
          label: label(<Diff size={16} />, 'Changes', changes.total),
        },
        {
          to: `/requests/${request.id}/checks`,
          label: label(<ListChecks size={16} />, 'Checks', decisiveRuns(checks).length),
        },
      ]}
    />
  );
}
