import { Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { notifyDone } from '../shared/notify';
import { SearchPicker } from '../shared/SearchPicker';
import { RoleChoice } from './RoleChoice';
import type { Role } from './roles';
import { useCommunity } from './use-community';

export function AddMember(): ReactNode {
  const { id } = useCommunity();
  const [person, setPerson] = useState<Schema<'User'>>();
  const [role, setRole] = useState<Role>('reader');

  async function add(): Promise<void> {
    if (!person) throw new Error('Pick a person from the list first.');
    const call = api.POST('/api/communities/{id}/members', {
      params: { path: { id } },
      body: { members: [{ type: 'user', id: person.id }], role },
    });
    await ask(call);
    notifyDone(`${person.name} is now a member.`);
    await refreshAll();
    setPerson(undefined);
  }

  return (
    <ConfirmButton label="Add a member" title="Add a member" verb="Add member" onConfirm={add}>
      <SearchPicker<Schema<'User'>>
        label="Person"
        noun="person"
        load={(query) => ask(api.GET('/api/users', { params: { query } }))}
        onPick={setPerson}
      >
        {({ name }) => name}
      </SearchPicker>
      <Text size="sm" role="status">
        {person ? (
          <>
            You are adding <b>{person.name}</b>.
          </>
        ) : (
          'They need an account on this site. Others can be invited by their address.'
        )}
      </Text>
      <RoleChoice value={role} onChange={setRole} />
    </ConfirmButton>
  );
}
