import { Button, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Check, Plus, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { jsonEquals } from '#rules';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { notifyDone, notifyFailure } from '../shared/notify';
import type { Policy } from './queries';
import { type Requirement, requirementsMatching } from './requirements';
import { nextOrder, settingsOf } from './settings';

const AT_FIRST = 3;

/** Each is saved at once, as a check of its own. */
export function RequirementPicker({
  communityId: id,
  policy,
  brief,
}: {
  communityId: string;
  policy: Policy;
  brief?: boolean;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const configOf = ({ config }: Requirement): Policy['configs'][number] | undefined =>
    policy.configs.find(
      (each) => each.check_id === config.check_id && jsonEquals(settingsOf(each).params, config.params),
    );
  const { mutate, isPending } = useMutation({
    mutationFn: (requirement: Requirement) => {
      // One that is there as advice, or switched off, becomes required.
      const config = configOf(requirement)?.id;
      return ask(
        config === undefined
          ? api.POST('/api/communities/{id}/checks', {
              params: { path: { id } },
              body: { ...requirement.config, severity: 'error', order: nextOrder(policy.configs) },
            })
          : api.PUT('/api/communities/{id}/checks/{config}', {
              params: { path: { id, config } },
              body: { severity: 'error', enabled: true },
            }),
      );
    },
    onSuccess: (_, { name }) => notifyDone(`Now required: ${name}. You can adjust it under “Checks”.`),
    onError: notifyFailure,
    onSettled: refreshAll,
  });
  const found = requirementsMatching(typed).slice(0, brief && typed === '' ? AT_FIRST : undefined);
  return (
    <Stack gap="xs" component="section" aria-label="Requirements">
      <Title order={3}>Add a requirement</Title>
      <TextInput
        type="search"
        aria-label="Search requirements"
        placeholder="Search requirements, such as author or licence"
        description="One click saves it as a required check of its own."
        maw={480}
        leftSection={<Search size={16} />}
        value={typed}
        onChange={({ currentTarget }) => setTyped(currentTarget.value)}
      />
      <Group gap="xs">
        {found.map((requirement) => {
          const present = configOf(requirement);
          const added = present?.enabled === true && present.severity === 'error';
          return (
            <Button
              key={requirement.name}
              size="xs"
              variant={added ? 'light' : 'default'}
              aria-disabled={added}
              leftSection={added ? <Check size={14} /> : <Plus size={14} />}
              onClick={() => !added && !isPending && mutate(requirement)}
            >
              {requirement.name}
              {added && ' (added)'}
            </Button>
          );
        })}
        {found.length === 0 && (
          <Text size="sm" c="dimmed">
            No ready requirement matches. You can build it as a rule of your own.
          </Text>
        )}
      </Group>
    </Stack>
  );
}
