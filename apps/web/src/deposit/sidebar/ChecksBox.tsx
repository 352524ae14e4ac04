import { Anchor, Card, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../../api/client';
import { CheckState, type Standing, StandingIcon } from '../../shared/Severity';
import { RunLink } from '../findings/Jump';
import { hasChanges, openReview } from '../model/editor';
import { useDeposit } from '../use-deposit';

function standingOf({ status, outcome, blocking, waiver, result }: Schema<'Run'>): [Standing, string] {
  if (waiver && !blocking && outcome !== 'passed') return ['skipped', 'Waived'];
  if (status === 'pending' || status === 'running') return ['pending', 'Pending'];
  if (status !== 'done') return [blocking ? 'error' : 'warning', 'Did not finish'];
  if (outcome === 'passed') return ['passed', 'Passed'];
  if (blocking) return ['error', 'Failed'];
  return result?.diagnostics.every(({ excused }) => excused)
    ? ['skipped', 'Allowed']
    : ['warning', 'Has warnings'];
}

export function ChecksBox(): ReactNode {
  const checks = useDeposit((deposit) => (deposit.untouched ? undefined : deposit.checks));
  const changed = useDeposit(hasChanges);
  const review = useDeposit(openReview);
  return (
    <Card role="region" aria-label="Checks">
      <Stack gap="xs">
        <Group justify="space-between">
          <Title order={2} size="h3">
            Checks
          </Title>
          <CheckState summary={checks?.summary} />
        </Group>
        {checks?.hits.map((run) => {
          const [standing, word] = standingOf(run);
          const community = checks.communities[run.community_id ?? '']?.metadata.title;
          return (
            <Group key={run.id} gap={8} wrap="nowrap" align="flex-start">
              <StandingIcon of={standing} label={word} />
              <Text size="sm" miw={0}>
                <RunLink runId={run.id}>{run.name}</RunLink>
                <Text component="span" display="block" size="xs" c="dimmed">
                  {[word, community].filter(Boolean).join(' · ')}
                </Text>
              </Text>
            </Group>
          );
        })}
        {!checks?.hits.length && (
          <Text size="sm" c="dimmed">
            {checks ? 'No checks apply to this draft.' : 'Checks run each time you save.'}
          </Text>
        )}
        {checks && (checks.outdated || (changed && checks.hits.length > 0)) && (
          <Text size="sm" c="dimmed">
            {checks.outdated
              ? 'The checks have changed. Save to run them again.'
              : 'Save to check your changes.'}
          </Text>
        )}
        {review?.status === 'submitted' && (
          <Anchor component={Link} to={`/requests/${review.id}/checks`} size="sm">
            Checks on the request
          </Anchor>
        )}
      </Stack>
    </Card>
  );
}
