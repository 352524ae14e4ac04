import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { AddMember } from './AddMember';
import { MemberRow } from './MemberRow';
import { useCommunity } from './use-community';

export function MembersTab(): ReactNode {
  const { id, ui } = useCommunity();
  return (
    <SearchList
      name="members"
      of={[id]}
      searchLabel="Search members"
      filters={ui.permissions.can_manage && <AddMember />}
      load={(query) => ask(api.GET('/api/communities/{id}/members', { params: { path: { id }, query } }))}
      empty={<Empty title="No members" />}
    >
      {(member) => <MemberRow membership={member} />}
    </SearchList>
  );
}
