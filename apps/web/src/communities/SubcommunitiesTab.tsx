import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { CommunityRow } from './CommunityRow';
import { Detach } from './Detach';
import { useCommunity } from './use-community';

export function SubcommunitiesTab(): ReactNode {
  const { id, slug, children, ui } = useCommunity();
  return (
    <SearchList
      name="subcommunities"
      of={[id]}
      searchLabel="Search subcommunities"
      filters={
        children.allow && (
          <Button component={Link} to={`/communities/${slug}/join`}>
            Ask to join
          </Button>
        )
      }
      load={(query) =>
        ask(api.GET('/api/communities/{id}/subcommunities', { params: { path: { id }, query } }))
      }
      empty={
        <Empty title="No subcommunities">
          A subcommunity has its own members and curators. Its records appear here too.
        </Empty>
      }
    >
      {(child) => (
        <CommunityRow community={{ ...child, parent: null }}>
          {(ui.permissions.can_manage || child.ui.permissions.can_manage) && (
            <Detach parentId={id} child={child} />
          )}
        </CommunityRow>
      )}
    </SearchList>
  );
}
