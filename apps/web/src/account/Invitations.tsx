import { Box, Group, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { notifyDone } from '../shared/notify';
import { SearchList } from '../shared/SearchList';
import { Section } from '../shared/Section';
import { FreshToken } from './FreshToken';

interface Props {
  /** The community's id, or none for the instance. */
  of?: string;
  load: (query: { q: string; page: number; size: number }) => Promise<Schema<'LinkSearch'>>;
  invite: (email: string) => Promise<Schema<'Link'>>;
  withdraw: (id: string) => Promise<unknown>;
  /** Further inputs of the dialog. */
  children?: ReactNode;
}

/** Those that are open, and a way to add one. */
export function Invitations({ of, load, invite, withdraw, children }: Props): ReactNode {
  const [email, setEmail] = useState('');
  const [made, setMade] = useState<Schema<'Link'>>();

  async function send(): Promise<void> {
    const link = await invite(email);
    if (link.is_mailed) notifyDone(`The invitation is on its way to ${link.email}.`);
    setMade(link);
    setEmail('');
    await refreshAll();
  }

  return (
    <Section title="Invitations">
      {made?.url && (
        <FreshToken
          title={`No mail is sent. Give ${made.email} this link, which works once`}
          token={made.url}
          onDone={() => setMade(undefined)}
        />
      )}
      <SearchList
        name="invitations"
        of={[of]}
        load={load}
        filters={
          <ConfirmButton label="Invite by address" title="Invite someone" verb="Invite" onConfirm={send}>
            <TextInput
              label="Their e-mail address"
              description="They get a link that works once, for 14 days. They need no account yet."
              type="email"
              required
              autoComplete="off"
              data-autofocus
              value={email}
              onChange={({ currentTarget }) => setEmail(currentTarget.value)}
            />
            {children}
          </ConfirmButton>
        }
        empty={
          <Text size="sm" c="dimmed">
            No invitation is open.
          </Text>
        }
      >
        {({ id, email: address, role, expires_at }) => (
          <Group justify="space-between" gap="xs">
            <Box flex="1 1 14rem" miw={0}>
              <Text fw={600}>{address}</Text>
              <Text size="sm" c="dimmed">
                {role && `As ${role} · `}Valid until{' '}
                {new Date(expires_at).toLocaleDateString('en-GB', { dateStyle: 'long' })}
              </Text>
            </Box>
            <ConfirmButton
              label="Withdraw"
              row={address}
              title="Withdraw this invitation?"
              verb="Withdraw it"
              danger
              onConfirm={() => withdraw(id).then(refreshAll)}
            >
              <Text size="sm">The link for {address} stops working.</Text>
            </ConfirmButton>
          </Group>
        )}
      </SearchList>
    </Section>
  );
}
