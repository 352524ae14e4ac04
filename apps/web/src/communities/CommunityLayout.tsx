import { Anchor, Button, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, Outlet, useParams } from 'react-router';
import { api, ask } from '../api/client';
import { useSeesChecks } from '../policy/use-sees-checks';
import { LinkTabs } from '../shared/LinkTabs';
import { Loaded } from '../shared/Loaded';
import { Page } from '../shared/Page';
import { Prose } from '../shared/Prose';
import { textAt } from '../shared/record-fields';
import { CommunityBadges } from './CommunityBadges';
import { type Community, CommunityContext } from './use-community';

export { useCommunity } from './use-community';

/** Gives the page its title and tabs, so the pages below it start at `h2`. */
export function CommunityLayout(): ReactNode {
  const { slug = '' } = useParams();
  const query = useQuery({
    queryKey: ['community-page', slug],
    queryFn: () => ask(api.GET('/api/communities/{id}', { params: { path: { id: slug } } })),
    // A community that has been renamed, left or deleted must not come back from memory.
    gcTime: 0,
  });
  return (
    <Loaded query={query} page="Community">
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
          <CommunityContext value={community}>
            <Outlet />
          </CommunityContext>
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
  const { data: seesChecks = false } = useSeesChecks(community);
  // A community that takes no more subcommunities keeps those that it has.
  const { data: hasChildren = false } = useQuery({
    queryKey: ['has-subcommunities', community.id],
    enabled: !community.children.allow && !community.parent,
    queryFn: async () => {
      const params = { path: { id: community.id }, query: { size: 1 } };
      return (await ask(api.GET('/api/communities/{id}/subcommunities', { params }))).hits.total > 0;
    },
  });
  return (
    <LinkTabs
      label="Community"
      tabs={[
        { to: base, label: 'Records', end: true },
        { to: `${base}/policy`, label: 'Policy' },
        permissions.can_curate && { to: `${base}/requests`, label: 'Requests' },
        seesChecks && { to: `${base}/checks`, label: 'Checks' },
        permissions.can_curate && { to: `${base}/audits`, label: 'Audits' },
        (role !== null || permissions.can_manage) && { to: `${base}/members`, label: 'Members' },
        (community.children.allow || hasChildren) && {
          to: `${base}/subcommunities`,
          label: 'Subcommunities',
        },
        permissions.can_update && { to: `${base}/settings`, label: 'Settings' },
      ]}
    />
  );
}
