import { Anchor, Badge, Box, Group, Switch, Text } from '@mantine/core';
import { ArrowDown, ArrowUp, Lock, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { counted } from '../shared/format';
import { listAt } from '../shared/record-fields';
import { StandingBadge } from '../shared/Severity';
import { When } from '../shared/When';
import { IconButton } from './inputs/IconButton';
import { isLocked, type Policy } from './queries';
import type { Config } from './settings';
import { nameOfConfig, rulesOfConfig } from './wording';

interface Props {
  config: Config;
  policy: Policy;
  onEnable: (enabled: boolean) => void;
  onMove: (by: -1 | 1) => void;
  onDelete: () => void;
}

export function ConfigRow({ config, policy, onEnable, onMove, onDelete }: Props): ReactNode {
  const { checks, configs } = policy;
  const name = nameOfConfig(config, checks);
  const locked = isLocked(config, policy);
  const facts = [
    config.check_id === 'metadata' && counted(listAt(config.params, 'rules').length, 'rule'),
    listAt(config.params, 'skip').length > 0 && rulesOfConfig(config, checks),
    config.target_type === 'community' && 'Judges communities that ask to join',
    config.required && config.enforce_at === 'accept' && 'Blocks only the acceptance',
    config.required && config.existing_problems === 'allow' && 'Existing errors may stay',
  ].filter((fact) => fact !== false);
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 18rem" miw={0}>
        <Group gap="xs">
          <Anchor component={Link} to={config.id} fw={600} miw={0}>
            {name}
          </Anchor>
          <Badge color={config.enabled && config.required ? undefined : 'gray'}>
            {!config.enabled ? 'Off' : config.required ? 'Required' : 'Recommended'}
          </Badge>
          {config.managed_by !== null && (
            <Badge color="gray" leftSection={<Lock size={12} />}>
              Set by the parent community
            </Badge>
          )}
          {config.warnings.length > 0 && (
            <StandingBadge of="warning">{counted(config.warnings.length, 'possible mistake')}</StandingBadge>
          )}
        </Group>
        <Text size="sm" c="dimmed">
          {facts.map((fact) => `${fact} · `)}Saved <When at={config.updated} />
        </Text>
      </Box>
      {!locked && (
        <Group gap={2} wrap="nowrap">
          <Switch
            aria-label={`${name} is on`}
            mr="xs"
            checked={config.enabled}
            onChange={({ currentTarget }) => onEnable(currentTarget.checked)}
          />
          <IconButton
            label={`Move ${name} up`}
            Icon={ArrowUp}
            disabled={config === configs[0]}
            onClick={() => onMove(-1)}
          />
          <IconButton
            label={`Move ${name} down`}
            Icon={ArrowDown}
            disabled={config === configs.at(-1)}
            onClick={() => onMove(1)}
          />
          <IconButton label={`Delete ${name}`} Icon={Trash2} onClick={onDelete} />
        </Group>
      )}
    </Group>
  );
}
