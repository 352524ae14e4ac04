import { Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Invitations } from '../account/Invitations';
import { api, ask, type Schema } from '../api/client';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { AddMember } from './AddMember';
import { MemberRow } from './MemberRow';
import { RoleChoice } from './RoleChoice';
import type { Role } from './roles';
import { useCommunity } from './use-community';

export function MembersTab(): ReactNode {
  const { id, ui } = useCommunity();
  return (
    <Stack gap="xl">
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
      {ui.permissions.can_manage && <MemberInvitations id={id} />}
    </Stack>
  );
}

function MemberInvitations({ id }: { id: string }): ReactNode {
  const [role, setRole] = useState<Role>('reader');

  async function invite(email: string): Promise<Schema<'Link'>> {
    const call = api.POST('/api/communities/{id}/invitations', {
      params: { path: { id } },
      body: { members: [{ type: 'email', id: email }], role },
    });
    return (await ask(call)).invitations[0] as Schema<'Link'>;
  }

  return (
    <Invitations
      of={id}
      load={(query) => ask(api.GET('/api/communities/{id}/invitations', { params: { path: { id }, query } }))}
      invite={invite}
      withdraw={(invitation) =>
        ask(
          api.DELETE('/api/communities/{id}/invitations/{invitation}', {
            params: { path: { id, invitation } },
          }),
        )
      }
    >
      <RoleChoice value={role} onChange={setRole} />
    </Invitations>
  );
}
