import { Box, Button, Group, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Confirm } from '../shared/Confirm';
import { Empty } from '../shared/Empty';
import { notifyFailure } from '../shared/notify';
import { ConfigRow } from './ConfigRow';
import { changeConfig, deleteConfig, isLocked, type Policy } from './queries';
import { type Config, reordering, type Settings } from './settings';
import { WithAnyPolicy } from './WithPolicy';
import { nameOfConfig } from './wording';

export function PolicyPage(): ReactNode {
  return (
    <WithAnyPolicy>
      {(policy, community) => <ConfigList policy={policy} community={community} />}
    </WithAnyPolicy>
  );
}

function ConfigList({ policy, community }: { policy: Policy; community?: Schema<'Community'> }): ReactNode {
  const { configs, checks } = policy;
  const [deletingId, setDeletingId] = useState<string>();
  const deleting = configs.find(({ id }) => id === deletingId);
  const { mutate, isPending } = useMutation({
    mutationFn: async (changes: [Config, Partial<Settings>][]) => {
      for (const [config, body] of changes) await changeConfig(config, body);
    },
    onError: notifyFailure,
    onSettled: refreshAll,
  });

  /** Disabling the controls meanwhile would take the keyboard's focus from them. */
  function change(changes: [Config, Partial<Settings>][]): void {
    if (!isPending) mutate(changes);
  }

  function move(config: Config, to: number): void {
    const wanted = configs.filter((other) => other !== config).toSpliced(to, 0, config);
    change(
      reordering(wanted, (other) => isLocked(other, policy)).map(({ item, order }) => [item, { order }]),
    );
  }

  return (
    <Stack gap="md">
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 20rem">
          <Title order={2}>Checks</Title>
          <Text c="dimmed" size="sm">
            {community
              ? 'Nothing is accepted here until it passes the required checks, or a curator waives them.'
              : 'These judge every record, in a community or not. Only an administrator can waive them.'}
            {community?.parent && ` The checks of ${community.parent.metadata.title} apply too.`}
          </Text>
        </Box>
        {(community?.ui.permissions.can_manage ?? true) && (
          <Group gap="xs">
            {community && configs.length > 0 && (
              <Button
                variant="default"
                component="a"
                href={`/api/communities/${community.id}/policy/export`}
                download
              >
                Export
              </Button>
            )}
            {community && (
              <Button variant="default" component={Link} to="import">
                Import
              </Button>
            )}
            <Button component={Link} to="new" leftSection={<Plus size={16} />}>
              Add a check
            </Button>
          </Group>
        )}
      </Group>
      {configs.length === 0 ? (
        <Empty title="No checks yet">
          Add one to tell submitters what you expect, before a curator has to.
        </Empty>
      ) : (
        <ul className="rows" aria-label="Checks" aria-busy={isPending}>
          {configs.map((config, index) => (
            <li key={config.id}>
              <ConfigRow
                config={config}
                policy={policy}
                onEnable={(enabled) => change([[config, { enabled }]])}
                onMove={(by) => move(config, index + by)}
                onDelete={() => setDeletingId(config.id)}
              />
            </li>
          ))}
        </ul>
      )}
      {deleting && (
        <Confirm
          title={`Delete “${nameOfConfig(deleting, checks)}”?`}
          verb="Delete"
          danger
          onClose={() => setDeletingId(undefined)}
          onConfirm={() => deleteConfig(deleting).finally(refreshAll)}
        >
          <Text>It stops counting at once, also for open requests. To pause it instead, switch it off.</Text>
        </Confirm>
      )}
    </Stack>
  );
}
