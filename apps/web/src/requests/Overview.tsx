import { Anchor, Box, Card, Divider, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Checklist } from '../checks/Checklist';
import { blockingFirst, type Checks, decisiveRuns, originOf, verdictOf } from '../checks/runs';
import { counted } from '../shared/format';
import { StandingBadge, StandingIcon } from '../shared/Severity';
import { Decision } from './Decision';
import type { Request } from './load-request';
import { headline } from './request-words';

interface Props {
  request: Request;
  checks: Checks;
  revisionId?: number;
  /** The content is no longer what the reader has before them. */
  changed: boolean;
}

/** The one box that says where the request stands, and what can be done about it. */
export function Overview({ request, checks, revisionId, changed }: Props): ReactNode {
  const runs = decisiveRuns(checks);
  if (request.is_closed && runs.length === 0) return null;
  const { standing, title } = headline(checks);
  const notable = [
    ...blockingFirst(runs).filter((run) => run.outcome !== 'passed' && !run.checklist),
    ...runs.filter((run) => run.checklist),
  ];
  const ticking =
    'tick' in request.links.actions && !changed ? { requestId: request.id, revisionId } : undefined;
  const checksTab = `/requests/${request.id}/checks`;
  return (
    <Card component="section" aria-label="Overview" padding={0}>
      <Group wrap="nowrap" align="flex-start" gap="sm" p="md">
        <StandingIcon of={standing} size={28} />
        <Box miw={0} role="status">
          <Title order={2} fz="lg">
            {title}
          </Title>
          {runs.length > 0 && (
            <Text size="sm" c="dimmed">
              {runs.filter(({ outcome }) => outcome === 'passed').length} of {counted(runs.length, 'check')}{' '}
              passed
              {request.is_closed && ` when this was ${request.status}`}.{' '}
              {checks.published_hits &&
                'Changes in the unpublished draft do not count until it is published. '}
              <Anchor component={Link} to={checksTab} inherit underline="always">
                See all results
              </Anchor>
            </Text>
          )}
        </Box>
      </Group>
      {notable.map((run) => {
        const verdict = verdictOf(run);
        return (
          <div key={run.config_id}>
            <Divider />
            <Group justify="space-between" wrap="nowrap" gap="xs" px="md" py="xs">
              <Text size="sm" c="dimmed" miw={0}>
                <Anchor
                  component={Link}
                  to={`${checksTab}#run-${run.id}`}
                  inherit
                  underline="always"
                  fw={600}
                >
                  {run.name}
                </Anchor>{' '}
                · {run.required ? 'required' : 'recommended'} by {originOf(checks, run.community_id)}
              </Text>
              <StandingBadge of={verdict.standing}>{verdict.words}</StandingBadge>
            </Group>
            <Checklist run={run} ticking={ticking} />
          </div>
        );
      })}
      {!request.is_closed && (
        <>
          <Divider />
          <Decision request={request} checks={checks} revisionId={revisionId} changed={changed} />
        </>
      )}
    </Card>
  );
}
