import { Badge, Button, Group, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { jsonEquals } from '#rules';
import type { Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { notifyFailure } from '../shared/notify';
import { listAt, textAt } from '../shared/record-fields';
import { addConfig, type Home, type Policy } from './queries';
import type { Settings } from './settings';
import { nameOfConfig, rulesOfConfig } from './wording';

interface Props {
  home: Home;
  offered: Schema<'ReadyPolicy'>;
  policy: Policy;
  /** Of the first of its configs. */
  order: number;
}

function blocks({ check_id, params, severity }: Settings): boolean {
  if (check_id !== 'metadata') return severity === 'error';
  return listAt(params, 'rules').some((rule) => textAt(rule, 'level') === 'error');
}

/** A ready policy of several checks. Those that are there already are not added again. */
export function ReadyPolicyPage({ home, offered, policy, order }: Props): ReactNode {
  const navigate = useNavigate();
  const configs = offered.configs as Settings[];
  const missing = configs.filter(
    ({ check_id, params }) =>
      !policy.configs.some(
        (own) => own.check_id === check_id && jsonEquals(own.params as Settings['params'], params),
      ),
  );
  const { mutate, isPending } = useMutation({
    mutationFn: async () => {
      for (const [at, config] of missing.entries()) await addConfig(home, { ...config, order: order + at });
    },
    onError: notifyFailure,
    onSettled: refreshAll,
  });

  return (
    <Stack gap="md">
      <div>
        <Title order={2}>{offered.title}</Title>
        <Text c="dimmed" size="sm">
          {offered.summary} You can change, switch off or delete each check afterwards.
        </Text>
      </div>
      <ul className="rows" aria-label="Checks of this policy">
        {configs.map((config, index) => (
          <li key={index}>
            <Group gap="xs">
              <Text fw={600}>{nameOfConfig(config, policy.checks)}</Text>
              <Badge color={blocks(config) ? undefined : 'gray'}>
                {blocks(config) ? 'Required' : 'Recommended'}
              </Badge>
              {!missing.includes(config) && <Badge color="gray">Already added</Badge>}
            </Group>
            <Text size="sm" c="dimmed">
              {rulesOfConfig(config, policy.checks)}
            </Text>
          </li>
        ))}
      </ul>
      <Group>
        <Button
          loading={isPending}
          disabled={missing.length === 0}
          onClick={() => mutate(undefined, { onSuccess: () => void navigate('..', { relative: 'path' }) })}
        >
          Add these checks
        </Button>
      </Group>
    </Stack>
  );
}
