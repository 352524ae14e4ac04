import { Alert, Stack, Text, Title } from '@mantine/core';
import { History, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '../shared/Empty';
import { fieldWords, valueWords } from './field-words';
import { RunCard } from './RunCard';
import { blockingFirst, type Checks, originOf, ruleName, type Run } from './runs';

interface Props {
  checks: Checks;
  /** The revision that the reader has before them. A waiver is refused if the content has changed since. */
  revisionId?: number;
}

/** Every run and rule with its findings, and the actions that the reader may take. */
export function RunList({ checks, revisionId }: Props): ReactNode {
  const { hits, published_hits: published, outdated, conflicts } = checks;
  const cards = (runs: Run[], revision?: number): ReactNode =>
    blockingFirst(runs).map((run) => (
      // By config, so that a reason half typed outlives a run that is replaced.
      <RunCard
        key={run.config_id}
        run={run}
        origin={originOf(checks, run.community_id)}
        revisionId={revision}
      />
    ));
  if (hits.length === 0 && !published?.length && !outdated) return <Empty title="No checks apply" />;
  return (
    <Stack gap="sm">
      {outdated && (
        <Alert color="gray" role="note" icon={<History size={20} />} title="The checks have changed">
          Some results are missing, or were made under earlier settings. They are brought up to date before
          anything is accepted or published.
        </Alert>
      )}
      {conflicts.map((conflict, index) => (
        <Conflict key={index} checks={checks} conflict={conflict} />
      ))}
      {published ? (
        <>
          <Heading title="The published record">
            These results decide whether the request can be accepted.
          </Heading>
          {cards(published, revisionId)}
          <Heading title="The unpublished draft">These results count only once it is published.</Heading>
          {cards(hits)}
        </>
      ) : (
        cards(hits, revisionId)
      )}
    </Stack>
  );
}

function Heading({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <Title order={2}>{title}</Title>
      <Text size="sm" c="dimmed">
        {children}
      </Text>
    </div>
  );
}

function Conflict({
  checks,
  conflict,
}: {
  checks: Checks;
  conflict: Checks['conflicts'][number];
}): ReactNode {
  const titleOf = (configId: string, ruleId: string): string =>
    ruleName(
      checks.hits
        .find((run) => run.config_id === configId)
        ?.result?.rules.find(({ id }) => id === ruleId) ?? { id: ruleId },
    );
  return (
    <Alert
      color="yellow"
      role="note"
      icon={<TriangleAlert size={20} />}
      title={`Two rules contradict each other: ${fieldWords(conflict.field)}`}
    >
      {conflict.rules.map(({ community_id, config_id, rule_id, values }, index) => (
        <Text key={index} size="sm">
          “{titleOf(config_id, rule_id)}” of {originOf(checks, community_id)} asks for{' '}
          {values.map((value) => valueWords({ value })).join(' or ')}.
        </Text>
      ))}
      <Text size="sm">No value meets both, so one of them may have to be waived.</Text>
    </Alert>
  );
}
