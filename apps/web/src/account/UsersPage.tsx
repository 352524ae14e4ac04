import { Checkbox, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { api, ApiError, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { type Account, useAccount } from '../api/session';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { Failure } from '../shared/Failure';
import { Page } from '../shared/Page';
import { SearchList } from '../shared/SearchList';
import { FreshToken } from './FreshToken';
import { Invitations } from './Invitations';
import { NewPassword } from './NewPassword';
import { UserRow } from './UserRow';

const BLANK = { name: '', email: '', password: '', admin: false };

export function UsersPage(): ReactNode {
  const [added, setAdded] = useState<Account>();
  if (useAccount()?.admin === false) {
    return (
      <Page title="Users">
        <Failure error={new ApiError(403, 'This page is for administrators.')} />
      </Page>
    );
  }
  return (
    <Page title="Users" actions={<AddUser onAdded={setAdded} />}>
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
    </Page>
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
