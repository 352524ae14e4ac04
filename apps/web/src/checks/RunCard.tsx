import { Badge, Box, Card, Group, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLocation } from 'react-router';
import { StandingBadge } from '../shared/Severity';
import { When } from '../shared/When';
import { Checklist } from './Checklist';
import { RuleResults } from './RuleResults';
import { RunActions } from './RunActions';
import { percent, type Run, verdictOf } from './runs';

interface Props {
  run: Run;
  /** Whose check it is. */
  origin: string;
  revisionId?: number;
}

export function RunCard({ run, origin, revisionId }: Props): ReactNode {
  const anchor = `run-${run.id}`;
  const card = useRef<HTMLDivElement>(null);
  const linked = useLocation().hash === `#${anchor}`;
  // The browser looks for the anchor before the runs have loaded.
  useEffect(() => {
    if (linked) card.current?.focus();
  }, [linked]);
  const { standing, words } = verdictOf(run);
  return (
    <Card
      ref={card}
      id={anchor}
      tabIndex={-1}
      role="group"
      aria-label={`${run.name}, a check of ${origin}`}
      padding={0}
    >
      <Stack gap="xs" bg="gray.0" px="md" py="sm">
        <Group justify="space-between" gap="xs">
          <Box flex="1 1 14rem" miw={0}>
            <Group gap="xs">
              <Title order={3}>{run.name}</Title>
              <StandingBadge of={standing}>{words}</StandingBadge>
              {run.score !== undefined && <Badge>Score {percent(run.score)}</Badge>}
              {run.outdated && <Badge color="gray">Outdated</Badge>}
            </Group>
            <Text size="sm" c="dimmed">
              {run.required ? 'Required' : 'Recommended'} by {origin} · {run.audit_id && 'found by an audit '}
              <When at={run.updated} />
            </Text>
          </Box>
          <RunActions run={run} origin={origin} revisionId={revisionId} />
        </Group>
        {run.message && <Text size="sm">{run.message}</Text>}
        {run.waiver && (
          <Text size="sm">
            <b>{run.waiver.user.name}</b> waived {run.blocking ? 'earlier findings' : 'this'}{' '}
            <When at={run.waiver.created} />: “{run.waiver.reason}”
          </Text>
        )}
      </Stack>
      {run.checklist ? <Checklist run={run} /> : <RuleResults run={run} />}
    </Card>
  );
}
