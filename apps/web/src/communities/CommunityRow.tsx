import { Anchor, Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Prose } from '../shared/Prose';
import { textAt } from '../shared/record-fields';
import { CommunityBadges } from './CommunityBadges';
import type { Community } from './use-community';

/** A community in a list, with `children` at its right. */
export function CommunityRow({
  community,
  children,
}: {
  community: Community;
  children?: ReactNode;
}): ReactNode {
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Anchor component={Link} to={`/communities/${community.slug}`} fw={600}>
          {textAt(community, 'metadata.title')}
        </Anchor>
        <Text component="div" size="sm" c="dimmed" lineClamp={2}>
          <Prose html={textAt(community, 'metadata.description')} />
        </Text>
        {community.parent && (
          <Text size="sm" c="dimmed">
            Part of {community.parent.metadata.title}
          </Text>
        )}
      </Box>
      <Group gap="xs">
        <CommunityBadges community={community} />
        {children}
      </Group>
    </Group>
  );
}
