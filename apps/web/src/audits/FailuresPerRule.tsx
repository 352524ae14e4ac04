import { Box, Grid, Group, Stack, Text, Title, UnstyledButton } from '@mantine/core';
import { type ReactNode, useRef } from 'react';
import { useSearchParams } from 'react-router';
import { SEVERITIES } from '#rules';
import { ruleName } from '../checks/runs';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { LOOKS, StandingBadge, StandingIcon } from '../shared/Severity';
import { type Audit, isUnderWay, type RuleCount } from './audit';
import { FailingRecords } from './FailingRecords';
import './rule-bar.css';

/** The chart, and beside it the records behind the chosen bar. */
export function FailuresPerRule({ audit }: { audit: Audit }): ReactNode {
  const [address, setAddress] = useSearchParams();
  const records = useRef<HTMLDivElement>(null);
  const failing = audit.rules
    .filter(({ failed }) => failed > 0)
    .sort((a, b) => gravityOf(b) - gravityOf(a) || b.failed - a.failed);
  const clean = audit.rules.filter(({ failed }) => failed === 0);
  const [worst] = failing;
  if (!worst) return <NoFailures audit={audit} />;
  const chosen =
    failing.find(({ id, config_id }) => id === address.get('rule') && config_id === address.get('config')) ??
    worst;

  return (
    <Grid gap="xl">
      <Grid.Col span={{ base: 12, md: 6 }} miw={0}>
        <Title order={3}>Failures per rule</Title>
        <Text size="sm" c="dimmed" mb="xs">
          A full bar is all the records checked. Choose a bar to see its records.
        </Text>
        <Stack gap={4} role="group" aria-label="Failures per rule">
          {failing.map((rule) => (
            <Bar
              key={keyOf(rule)}
              rule={rule}
              checked={audit.checked}
              chosen={rule === chosen}
              onClick={() => {
                setAddress(
                  { rule: rule.id, config: rule.config_id },
                  { replace: true, preventScrollReset: true },
                );
                records.current?.scrollIntoView({ block: 'nearest' });
              }}
            />
          ))}
        </Stack>
        <Stack gap={6} mt="md" px="sm">
          {clean.map((rule) => (
            <Group key={keyOf(rule)} gap="xs" wrap="nowrap">
              <StandingIcon of={rule.skipped > 0 ? 'warning' : 'passed'} size={16} />
              <Text size="sm" miw={0}>
                {ruleName(rule)}: no failures
                {rule.skipped > 0 && `, but not checked on ${counted(rule.skipped, 'record')}`}
              </Text>
            </Group>
          ))}
        </Stack>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 6 }} miw={0} ref={records}>
        <FailingRecords key={keyOf(chosen)} audit={audit} rule={chosen} />
      </Grid.Col>
    </Grid>
  );
}

const gravityOf = ({ severity }: RuleCount): number => SEVERITIES.indexOf(severity ?? 'info');

/** Two checks may each have a rule of the same id. */
function keyOf({ config_id, id }: RuleCount): string {
  return `${config_id} ${id}`;
}

function Bar(props: { rule: RuleCount; checked: number; chosen: boolean; onClick: () => void }): ReactNode {
  const { rule, checked, chosen, onClick } = props;
  const severity = rule.severity ?? 'info';
  return (
    <UnstyledButton className="rule-bar" aria-pressed={chosen} onClick={onClick}>
      <Group component="span" gap="xs" wrap="nowrap">
        <Text span size="sm" fw={500} flex={1} miw={0}>
          {ruleName(rule)}
        </Text>
        <StandingBadge of={severity} />
        <Text span size="sm" fw={600} flex="none">
          {counted(rule.failed, 'record')}
        </Text>
      </Group>
      <span className="rule-bar-track">
        <Box
          component="span"
          bg={`${LOOKS[severity].color}.5`}
          w={`${String((100 * rule.failed) / checked)}%`}
        />
      </span>
    </UnstyledButton>
  );
}

function NoFailures({ audit }: { audit: Audit }): ReactNode {
  if (audit.configs.every(({ skipped }) => skipped))
    return <Empty title="No checks were tried">A manager can add checks to the community.</Empty>;
  if (isUnderWay(audit))
    return <Empty title="No failures so far">The chart appears with the first one.</Empty>;
  if (audit.checked === 0) return <Empty title="No records were checked" />;
  return <Empty title="No failures">None of the records that were checked fails a rule.</Empty>;
}
