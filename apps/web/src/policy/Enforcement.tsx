import { Radio, SimpleGrid, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { BY_PEOPLE } from './queries';
import type { Settings } from './settings';
import { SEVERITY_CHOICES } from './wording';

interface Props {
  /** How many kinds of thing the check could judge here. */
  targets: number;
  settings: Settings;
  onChange: (changes: Partial<Settings>) => void;
}

interface Question {
  key: keyof Settings;
  label: string;
  answers: { value: string; label: string; description?: string }[];
}

const SEVERITY: Question = { key: 'severity', label: 'If the check is not met', answers: SEVERITY_CHOICES };

const TARGET: Question = {
  key: 'target_type',
  label: 'What it judges',
  answers: [
    { value: 'record', label: 'Records' },
    { value: 'community', label: 'Communities that ask to join this one' },
  ],
};

const ENFORCE_AT: Question = {
  key: 'enforce_at',
  label: 'When errors block',
  answers: [
    {
      value: 'submit',
      label: 'Already when submitting',
      description: 'Outside services still hold up only the acceptance.',
    },
    {
      value: 'accept',
      label: 'Only when accepting',
      description: 'People can submit with errors, and ask a curator to waive them.',
    },
  ],
};

const EXISTING: Question = {
  key: 'existing_problems',
  label: 'When a published record is edited',
  answers: [
    { value: 'block', label: 'All its errors must be fixed' },
    {
      value: 'allow',
      label: 'Errors that it already had may stay',
      description: 'For records older than the check. A new version must still pass.',
    },
  ],
};

export function Enforcement({ targets, settings, onChange }: Props): ReactNode {
  const questions = [
    // Each rule has a level of its own.
    settings.check_id !== 'metadata' && SEVERITY,
    targets > 1 && TARGET,
    // Approvals and checklists hold up the acceptance alone, and never an edit.
    ...(settings.target_type === 'record' && !BY_PEOPLE.includes(settings.check_id)
      ? [ENFORCE_AT, EXISTING]
      : []),
  ].filter((question) => question !== false);
  return (
    <SimpleGrid cols={{ base: 1, md: 3 }} spacing="lg">
      {questions.map(({ key, label, answers }) => (
        <Radio.Group
          key={key}
          label={label}
          value={settings[key] as string}
          onChange={(value) => onChange({ [key]: value })}
        >
          <Stack gap="xs" mt="xs">
            {answers.map((answer) => (
              <Radio key={answer.value} {...answer} />
            ))}
          </Stack>
        </Radio.Group>
      ))}
    </SimpleGrid>
  );
}
