import { Badge, Box, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FreshToken } from '../account/FreshToken';
import { NewPassword } from '../account/NewPassword';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { type Account, useAccount } from '../api/session';
import { ConfirmButton } from '../shared/ConfirmButton';
import { fileSize } from '../shared/format';
import { notifyDone } from '../shared/notify';
import { QuotaButton } from './QuotaButton';

export function UserRow({ user }: { user: Account }): ReactNode {
  const { id, name, email, admin, active, quota_size, quota_used = 0 } = user;
  const isMe = useAccount()?.id === id;
  const [password, setPassword] = useState('');
  const [resetUrl, setResetUrl] = useState<string>();

  async function change(body: Schema<'UserChanges'>, done: string): Promise<void> {
    await ask(api.PUT('/api/admin/users/{id}', { params: { path: { id } }, body }));
    notifyDone(done);
    await refreshAll();
    setPassword('');
  }

  async function makeReset(): Promise<void> {
    const { url } = await ask(api.POST('/api/admin/users/{id}/password-reset', { params: { path: { id } } }));
    if (url === undefined) notifyDone(`A link is on its way to ${email}.`);
    setResetUrl(url);
  }

  const switchWord = active ? 'Deactivate' : 'Reactivate';
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Text fw={600}>
          {name}
          {isMe && ' (you)'}
        </Text>
        <Text size="sm" c="dimmed">
          {email || 'No address'}
        </Text>
        <Text size="sm" c="dimmed">
          Files: {fileSize(quota_used)}
          {quota_size !== null && ` of ${fileSize(quota_size)}`}
        </Text>
      </Box>
      <Group gap="xs">
        {admin && <Badge>Administrator</Badge>}
        {!user.is_email_verified && <Badge color="yellow">Address not verified</Badge>}
        {!active && <Badge color="gray">Deactivated</Badge>}
        <QuotaButton user={user} onSave={(bytes, done) => change({ quota_size: bytes }, done)} />
        {!isMe && (
          <>
            {active && email && (
              <ConfirmButton
                label="Reset link"
                row={name}
                title={`Let ${name} choose a new password?`}
                verb="Make the link"
                onConfirm={makeReset}
              >
                <Text size="sm">
                  The link works once, for a day. It is mailed to them, or shown to you if this site sends no
                  mail.
                </Text>
              </ConfirmButton>
            )}
            <ConfirmButton
              label="Set password"
              row={name}
              title={`A new password for ${name}`}
              verb="Save password"
              onConfirm={() => change({ password }, `${name} has a new password.`)}
            >
              <Text size="sm">
                They are signed out everywhere. Tell them the password yourself: no mail is sent.
              </Text>
              <NewPassword
                label="New password"
                required
                data-autofocus
                value={password}
                onChange={(event) => {
                  setPassword(event.currentTarget.value);
                }}
              />
            </ConfirmButton>
            <ConfirmButton
              label={switchWord}
              row={name}
              title={`${switchWord} ${name}?`}
              verb={`${switchWord} user`}
              danger={active}
              onConfirm={() => change({ active: !active }, `${name} has been ${switchWord.toLowerCase()}d.`)}
            >
              <Text size="sm">
                {active
                  ? 'They can no longer sign in, and their tokens stop working. Their records stay. You can undo this.'
                  : 'They can sign in again, and their tokens work again.'}
              </Text>
            </ConfirmButton>
          </>
        )}
      </Group>
      {resetUrl && (
        <Box w="100%">
          <FreshToken
            title={`Give ${name} this link`}
            token={resetUrl}
            onDone={() => setResetUrl(undefined)}
          />
        </Box>
      )}
    </Group>
  );
}
