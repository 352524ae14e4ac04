import { Anchor, Button, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, Outlet, useParams } from 'react-router';
import { api, ask } from '../api/client';
import { LinkTabs } from '../shared/LinkTabs';
import { Loaded } from '../shared/Loaded';
import { Page } from '../shared/Page';
import { Prose } from '../shared/Prose';
import { textAt } from '../shared/record-fields';
import { CommunityBadges } from './CommunityBadges';
import type { Community } from './use-community';

export { useCommunity } from './use-community';

/** Gives the page its title and tabs, so the pages below it start at `h2`. */
export function CommunityLayout(): ReactNode {
  const { slug = '' } = useParams();
  const query = useQuery({
    queryKey: ['community-page', slug],
    queryFn: () => ask(api.GET('/api/communities/{id}', { params: { path: { id: slug } } })),
  });
  return (
    <Loaded query={query}>
      {(community) => (
        <Page
          key={community.id}
          title={textAt(community, 'metadata.title')}
          about={<About community={community} />}
          actions={
            community.ui.permissions.can_submit_record && (
              <Button component={Link} to={`/uploads/new?community=${community.slug}`} variant="default">
                Upload to this community
              </Button>
            )
          }
        >
          <Tabs community={community} base={`/communities/${slug}`} />
          <Outlet context={community} />
        </Page>
      )}
    </Loaded>
  );
}

function About({ community }: { community: Community }): ReactNode {
  const { parent } = community;
  return (
    <>
      <Prose html={textAt(community, 'metadata.description')} maw={760} mb={6} />
      <Group gap="xs">
        <CommunityBadges community={community} />
        {parent && (
          <Text size="sm">
            Part of{' '}
            <Anchor component={Link} to={`/communities/${parent.slug}`} inherit>
              {parent.metadata.title}
            </Anchor>
          </Text>
        )}
      </Group>
    </>
  );
}

function Tabs({ community, base }: { community: Community; base: string }): ReactNode {
  const { role, permissions } = community.ui;
  return (
    <LinkTabs
      label="Community"
      tabs={[
        { to: base, label: 'Records', end: true },
        permissions.can_curate && { to: `${base}/requests`, label: 'Requests' },
        { to: `${base}/checks`, label: 'Checks' },
        permissions.can_curate && { to: `${base}/audits`, label: 'Audits' },
        (role !== null || permissions.can_manage) && { to: `${base}/members`, label: 'Members' },
        community.children.allow && { to: `${base}/subcommunities`, label: 'Subcommunities' },
        permissions.can_update && { to: `${base}/settings`, label: 'Settings' },
      ]}
    />
  );
}
