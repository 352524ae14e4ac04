import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { textAt } from '../shared/record-fields';
import { SearchPicker } from '../shared/SearchPicker';
import { CommunityBadges } from './CommunityBadges';
import type { Community } from './use-community';

interface Props {
  label: string;
  onPick: (community: Community) => void;
  /** Ids of communities not to offer. */
  exclude?: string[];
}

/** Finds a community to submit to. One that takes no records from the user is shown, but cannot be picked. */
export function CommunityPicker({ label, onPick, exclude }: Props): ReactNode {
  return (
    <SearchPicker
      label={label}
      noun="community"
      load={(query) => ask(api.GET('/api/communities', { params: { query } }))}
      exclude={exclude}
      obstacle={({ ui }) => (ui.permissions.can_submit_record ? undefined : 'Only its members may submit.')}
      onPick={onPick}
    >
      {(community) => (
        <Group gap="xs" justify="space-between">
          <Text size="sm" fw={500} miw={0}>
            {textAt(community, 'metadata.title')}
          </Text>
          <Group gap="xs">
            <CommunityBadges community={community} />
          </Group>
        </Group>
      )}
    </SearchPicker>
  );
}
