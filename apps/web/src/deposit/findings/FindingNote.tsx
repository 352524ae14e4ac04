import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { fixWords } from '../../checks/field-words';
import { Prose } from '../../shared/Prose';
import { LOOKS, StandingIcon } from '../../shared/Severity';
import { type Finding, isTouched } from '../model/findings';
import { useDeposit } from '../use-deposit';
import { RunLink } from './Jump';
import { AskForWaiver, Fix } from './Remedies';

export function FindingNote({ finding }: { finding: Finding }): ReactNode {
  const { severity, excused, origin, place, advice, fix } = finding;
  const touched = useDeposit(({ saved, content }) => isTouched(finding, saved, content));
  const waiver = origin?.run?.waiver;
  const word = excused ? (waiver ? 'Waived' : 'Allowed, as it was published so') : LOOKS[severity].word;
  const quiet = touched || excused;
  const waivable = !quiet && severity === 'error' && origin?.run?.links['request-waiver'] !== undefined;
  return (
    <Group
      className="deposit-finding"
      data-look={quiet ? 'quiet' : severity}
      gap={8}
      wrap="nowrap"
      align="flex-start"
    >
      <span aria-hidden>
        <StandingIcon of={quiet ? 'skipped' : severity} />
      </span>
      <Stack gap={4} miw={0}>
        <Text size="sm">
          <b>
            {word}
            {place.section === 'other' && ` · ${place.label}`}:
          </b>{' '}
          {finding.message} {touched && <i>Changed, save to check again.</i>}
        </Text>
        {finding.description && <Prose html={finding.description} fz="sm" />}
        {advice && !fix && advice !== finding.message && <Text size="sm">{fixWords(advice)}</Text>}
        {excused && waiver && (
          <Text size="sm">
            By {waiver.user.name}: {waiver.reason}
          </Text>
        )}
        {origin && (
          <Text size="xs" c="dimmed">
            {origin.community && `${origin.community} · `}
            <RunLink runId={origin.runId}>{origin.check} check</RunLink>
            {place.section === 'other' && ` · in the JSON at ${finding.field}`}
          </Text>
        )}
        {!touched && (fix ?? waivable) && (
          <Group gap={6}>
            {fix && <Fix action={fix} />}
            {waivable && <AskForWaiver runId={origin.runId} />}
          </Group>
        )}
      </Stack>
    </Group>
  );
}
