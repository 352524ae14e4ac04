import { Anchor, Button, Group, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Confirm } from '../shared/Confirm';
import { Failure } from '../shared/Failure';
import { notifyDone } from '../shared/notify';
import { Section } from '../shared/Section';
import { CheckState } from '../shared/Severity';
import { AddToCommunity } from './AddToCommunity';

type Mention = Schema<'CommunityMention'>;

export function RecordCommunities({ record }: { record: Schema<'Record'> }): ReactNode {
  const { id, parent, ui } = record;
  const { entries: named, ids, unnamed = [] } = parent.communities;
  const entries = [
    ...named,
    ...unnamed.map((standIn) => ({ id: standIn, slug: '', metadata: { title: 'a restricted community' } })),
  ];
  const owns = ui.permissions.can_manage;
  const [leaving, setLeaving] = useState<Mention>();
  const inclusions = useQuery({
    queryKey: ['pending-inclusions', id],
    enabled: owns,
    queryFn: () =>
      ask(
        api.GET('/api/records/{id}/requests', {
          params: {
            path: { id },
            query: { type: 'community-inclusion', status: 'submitted', size: 1000 },
          },
        }),
      ),
  });
  const pending = inclusions.data?.hits.hits ?? [];
  return (
    <Section title="Communities">
      {entries.length === 0 ? (
        <Text size="sm" c="dimmed">
          This record is not in a community.
        </Text>
      ) : (
        <ul className="rows">
          {entries.map((community) => (
            <Group component="li" key={community.id} justify="space-between" wrap="nowrap" py="xs">
              {community.slug ? (
                <Anchor component={Link} to={`/communities/${community.slug}`} size="sm" miw={0}>
                  {community.metadata.title}
                </Anchor>
              ) : (
                <Text size="sm">A restricted community</Text>
              )}
              {owns && (
                <Button
                  variant="default"
                  size="compact-xs"
                  flex="none"
                  aria-label={`Remove from ${community.metadata.title}`}
                  onClick={() => setLeaving(community)}
                >
                  Remove
                </Button>
              )}
            </Group>
          ))}
        </ul>
      )}
      {inclusions.error && <Failure error={inclusions.error} onRetry={() => void inclusions.refetch()} />}
      {pending.length > 0 && <PendingInclusions requests={pending} />}
      {owns && (
        <AddToCommunity
          id={id}
          exclude={[...ids, ...pending.flatMap(({ receiver }) => receiver.community ?? [])]}
        />
      )}
      {leaving && (
        <Confirm
          title={`Remove this record from ${leaving.metadata.title}?`}
          verb="Remove"
          danger
          onConfirm={() => leave(id, leaving)}
          onClose={() => setLeaving(undefined)}
        >
          <Text size="sm">
            All its versions leave the community, and stay published. To go back in, it has to be submitted
            again and pass the community’s checks.
          </Text>
        </Confirm>
      )}
    </Section>
  );
}

function PendingInclusions({ requests }: { requests: Schema<'Request'>[] }): ReactNode {
  return (
    <>
      <Title order={3} fz="sm">
        Waiting for a decision
      </Title>
      <ul className="rows" aria-label="Waiting for a decision">
        {requests.map(({ id, expanded, checks }) => (
          <Group component="li" key={id} justify="space-between" gap="xs" py="xs">
            <Anchor component={Link} to={`/requests/${id}`} size="sm" miw={0}>
              Request to {expanded.receiver?.metadata.title ?? 'a restricted community'}
            </Anchor>
            <CheckState summary={checks} />
          </Group>
        ))}
      </ul>
    </>
  );
}

async function leave(id: string, community: Mention): Promise<void> {
  const { errors } = await ask(
    api.DELETE('/api/records/{id}/communities', {
      params: { path: { id } },
      body: { communities: [{ id: community.id }] },
    }),
  );
  if (errors[0]) throw new Error(errors[0].message);
  await refreshAll();
  notifyDone(`The record has left ${community.metadata.title}.`);
}
