import { Badge, Box, Button, CopyButton, Group, Text } from '@mantine/core';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { type Checks, isUnderWay, originOf, percent, verdictOf } from '../checks/runs';
import { Loaded } from '../shared/Loaded';
import { Section } from '../shared/Section';
import { StandingBadge } from '../shared/Severity';

export function useRecordChecks(id: string): UseQueryResult<Checks> {
  return useQuery({
    queryKey: ['record-checks', id],
    queryFn: () => ask(api.GET('/api/records/{id}/checks', { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data?.hits.some(isUnderWay) ? 3000 : false),
  });
}

/** The badge, with the outcomes and scores that anyone may see. */
export function RecordStanding({ id }: { id: string }): ReactNode {
  const query = useRecordChecks(id);
  return (
    <Section title="Checks">
      <Loaded query={query}>
        {(checks) => (
          <>
            {/* The address changes with the results, so that the browser fetches the picture again. */}
            <RecordBadge
              id={id}
              version={checks.hits.map(({ verdict }) => verdict?.charAt(0) ?? '-').join('')}
            />
            {checks.hits.length > 0 && <Outcomes checks={checks} />}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function RecordBadge({ id, version }: { id: string; version: string }): ReactNode {
  const badge = `/api/records/${id}/badge.svg`;
  return (
    <Group justify="space-between" gap="xs">
      <img src={`${badge}?v=${version}`} alt="The badge of this record’s checks" height={20} />
      <CopyButton value={`[![Checks](${location.origin}${badge})](${location.origin}/records/${id})`}>
        {({ copied, copy }) => (
          <Button variant="default" size="compact-xs" onClick={copy} aria-live="polite">
            {copied ? 'Copied' : 'Copy badge as Markdown'}
          </Button>
        )}
      </CopyButton>
    </Group>
  );
}

function Outcomes({ checks }: { checks: Checks }): ReactNode {
  return (
    <ul className="rows">
      {checks.hits.map((run) => {
        const { standing, words } = verdictOf(run);
        return (
          <Group component="li" key={run.id} gap="xs" py="xs">
            <Box flex="1 1 6rem" miw={0}>
              <Text size="sm">{run.name}</Text>
              <Text size="xs" c="dimmed">
                by {originOf(checks, run.community_id)}
              </Text>
            </Box>
            {run.score !== undefined && <Badge>Score {percent(run.score)}</Badge>}
            <StandingBadge of={standing}>{words}</StandingBadge>
          </Group>
        );
      })}
    </ul>
  );
}
