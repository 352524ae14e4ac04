import { Anchor, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../api/client';
import { useSiteOptions } from '../api/session';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';

export function ForgottenPassword(): ReactNode {
  const { provider, sends_mail } = useSiteOptions();
  const [email, setEmail] = useState<string>();

  async function send(): Promise<void> {
    await ask(api.POST('/api/password-resets', { body: { email: email ?? '' } }));
    notifyDone('If this address has an account, a link is on its way to it.');
  }

  return (
    <Text size="sm" c="dimmed" component="div">
      {sends_mail ? (
        <Anchor component="button" type="button" inherit onClick={() => setEmail('')}>
          Forgotten your password?
        </Anchor>
      ) : (
        'Forgotten your password? Ask this site’s administrator for a link.'
      )}{' '}
      {provider
        ? `You get an account when you first sign in with ${provider}.`
        : 'For an account, ask the administrator or a community’s manager to invite you.'}
      {email !== undefined && (
        <Confirm
          title="Reset your password"
          verb="Send me a link"
          onConfirm={send}
          onClose={() => setEmail(undefined)}
        >
          <TextInput
            label="Your account’s address"
            type="email"
            required
            data-autofocus
            value={email}
            onChange={({ currentTarget }) => setEmail(currentTarget.value)}
          />
        </Confirm>
      )}
    </Text>
  );
}
