import { Checkbox, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { FreshToken } from '../account/FreshToken';
import { Invitations } from '../account/Invitations';
import { NewPassword } from '../account/NewPassword';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import type { Account } from '../api/session';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { AdminSection } from './AdminSection';
import { UserRow } from './UserRow';

const BLANK = { name: '', email: '', password: '', admin: false };

export function UsersPage(): ReactNode {
  const [added, setAdded] = useState<Account>();
  return (
    <AdminSection title="Users" actions={<AddUser onAdded={setAdded} />}>
      {added?.token && (
        <FreshToken
          title={`${added.name} has been added, with this first token`}
          token={added.token}
          onDone={() => {
            setAdded(undefined);
          }}
        />
      )}
      <SearchList
        name="users"
        searchLabel="Search by name or address"
        load={(query) => ask(api.GET('/api/admin/users', { params: { query } }))}
        empty={<Empty title="No users" />}
      >
        {(user) => <UserRow user={user} />}
      </SearchList>
      <Invitations
        load={(query) => ask(api.GET('/api/admin/invitations', { params: { query } }))}
        invite={(email) => ask(api.POST('/api/admin/invitations', { body: { email } }))}
        withdraw={(invitation) =>
          ask(api.DELETE('/api/admin/invitations/{invitation}', { params: { path: { invitation } } }))
        }
      />
    </AdminSection>
  );
}

function AddUser({ onAdded }: { onAdded: (user: Account) => void }): ReactNode {
  const [user, change] = useSetState(BLANK);

  async function add(): Promise<void> {
    onAdded(
      await ask(api.POST('/api/admin/users', { body: { ...user, password: user.password || undefined } })),
    );
    await refreshAll();
    change(BLANK);
  }

  return (
    <ConfirmButton label="Add a user" title="Add a user" verb="Add user" onConfirm={add}>
      <TextInput
        label="Name"
        required
        maxLength={200}
        data-autofocus
        value={user.name}
        onChange={(event) => {
          change({ name: event.currentTarget.value });
        }}
      />
      <TextInput
        label="E-mail address"
        type="email"
        required
        autoComplete="off"
        value={user.email}
        onChange={(event) => {
          change({ email: event.currentTarget.value });
        }}
      />
      <NewPassword
        label="First password"
        description="At least 8 characters. Without one, they sign in with the token that you get next."
        value={user.password}
        onChange={(event) => {
          change({ password: event.currentTarget.value });
        }}
      />
      <Checkbox
        label="Administrator"
        description="Can do everything, in every community."
        checked={user.admin}
        onChange={(event) => {
          change({ admin: event.currentTarget.checked });
        }}
      />
    </ConfirmButton>
  );
}
