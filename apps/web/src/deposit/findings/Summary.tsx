import { Card, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { StandingIcon } from '../../shared/Severity';
import { type Finding, isTouched } from '../model/findings';
import { SECTIONS } from '../model/places';
import { useDeposit, useDestination } from '../use-deposit';
import { Counts } from './Counts';
import { Jump } from './Jump';

const LISTED_PER_SECTION = 3;

export function Summary(): ReactNode {
  const findings = useDeposit((deposit) => deposit.findings);
  const refusal = useDeposit((deposit) => deposit.refusal);
  const ref = useDestination('summary');
  if (findings.length === 0) return null;
  const hasErrors = findings.some(({ severity, excused }) => severity === 'error' && !excused);
  return (
    <Card
      ref={ref}
      tabIndex={-1}
      role="region"
      aria-label="Summary of findings"
      bd={refusal ? '2px solid red.7' : undefined}
    >
      <Title order={2} size="h3" mb="xs">
        {refusal?.title ?? (hasErrors ? 'This draft needs some changes' : 'Worth a look')}
      </Title>
      <Stack gap="sm">
        {Object.entries(SECTIONS).map(([section, name]) => {
          const own = findings.filter(({ place }) => place.section === section);
          return (
            own.length > 0 && (
              <Stack key={section} gap={4}>
                <Group gap="xs" fw={600} fz="sm">
                  <Jump to={{ input: `section-${section}` }}>{name}</Jump>
                  <Counts findings={own} />
                </Group>
                {own.slice(0, LISTED_PER_SECTION).map((finding, index) => (
                  <Line key={index} finding={finding} />
                ))}
                {own.length > LISTED_PER_SECTION && (
                  <Text size="sm" c="dimmed" pl={24}>
                    and {(own.length - LISTED_PER_SECTION).toLocaleString('en')} more
                  </Text>
                )}
              </Stack>
            )
          );
        })}
      </Stack>
    </Card>
  );
}

function Line({ finding }: { finding: Finding }): ReactNode {
  const touched = useDeposit(({ saved, content }) => isTouched(finding, saved, content));
  const note = touched ? 'Changed' : finding.excused ? 'Waived' : undefined;
  return (
    <Group gap={8} wrap="nowrap">
      <StandingIcon of={note ? 'skipped' : finding.severity} label={note} size={16} />
      <Text size="sm" miw={0} c="dimmed">
        <Jump to={finding.place}>{finding.message}</Jump> {note && `(${note.toLowerCase()})`}
      </Text>
    </Group>
  );
}
