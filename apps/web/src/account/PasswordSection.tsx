import { Button, Group, PasswordInput, Stack, Text } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, setCsrfToken } from '../api/client';
import { queryClient, SESSION_KEY } from '../api/query-client';
import { useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { notifyDone } from '../shared/notify';
import { FormSection } from '../shared/Section';
import { NewPassword } from './NewPassword';

const BLANK = { current: '', password: '', again: '' };

export function PasswordSection(): ReactNode {
  const hasPassword = useAccount()?.has_password ?? true;
  const [{ current, password, again }, type] = useSetState(BLANK);
  const save = useMutation({
    mutationFn: () => {
      if (password !== again) throw new Error('The two new passwords are not the same.');
      return ask(api.PUT('/api/me/password', { body: { password, current_password: current || undefined } }));
    },
    onSuccess: (account) => {
      // The change ends every session, and the answer begins a new one.
      setCsrfToken(account.csrf_token);
      queryClient.setQueryData(SESSION_KEY, account);
      type(BLANK);
      notifyDone('Your new password has been saved.');
    },
  });
  return (
    <FormSection title="Password">
      <Text size="sm">
        {hasPassword
          ? 'Changing it signs you out everywhere else. Your tokens keep working.'
          : 'You have no password yet. Set one to sign in with your e-mail address.'}
      </Text>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <Stack maw={380}>
          {hasPassword && (
            <PasswordInput
              label="Current password"
              required
              autoComplete="current-password"
              value={current}
              onChange={(event) => {
                type({ current: event.currentTarget.value });
              }}
            />
          )}
          <NewPassword
            label="New password"
            required
            value={password}
            onChange={(event) => {
              type({ password: event.currentTarget.value });
            }}
          />
          <NewPassword
            label="Repeat it"
            description={null}
            required
            value={again}
            onChange={(event) => {
              type({ again: event.currentTarget.value });
            }}
          />
          {save.error && <Failure error={save.error} title="The password was not saved" />}
          <Group>
            <Button type="submit" loading={save.isPending}>
              Save password
            </Button>
          </Group>
        </Stack>
      </form>
    </FormSection>
  );
}
