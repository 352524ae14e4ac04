import { Anchor, Box, Button, Card, Modal, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Navigate, Outlet, useLocation, useSearchParams } from 'react-router';
import { refreshAll } from '../api/query-client';
import { signIn, useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { Page } from '../shared/Page';
import { ForgottenPassword } from './ForgottenPassword';
import { ProviderButton } from './ProviderButton';

/** Why the server sent the browser back from the provider. */
const REFUSALS: Record<string, string> = {
  provider:
    'The sign-in provider could not be reached, or gave a wrong answer. Try again, or tell this site’s administrator.',
  declined: 'The sign-in was cancelled or refused at the provider.',
  expired: 'The sign-in took too long, or began in another browser or tab. Try again.',
  deactivated: 'Your account has been deactivated.',
  administrator:
    'Your address belongs to an administrator. Sign in with your password or token, and connect the provider under “Account and tokens”.',
  'other-address':
    'The provider did not vouch for your account’s address, so the two were not connected. To get a separate account, sign out first.',
};

export function SignInPage(): ReactNode {
  const { from = '/' } = Object(useLocation().state) as { from?: string };
  const account = useAccount();
  const refused = useSearchParams()[0].get('refused') ?? '';
  const refusal = Object.hasOwn(REFUSALS, refused) && (
    <Failure error={new Error(REFUSALS[refused])} title="The sign-in did not work" />
  );
  if (!account) return <SignInCard from={from}>{refusal}</SignInCard>;
  return refusal ? <Page title="Sign in">{refusal}</Page> : <Navigate to={from} replace />;
}

/** The parent of the routes that need an account. If the session ends, the page stays, so that no typing is lost. */
export function SignedInOnly(): ReactNode {
  const account = useAccount();
  const { pathname, search } = useLocation();
  const [entered, setEntered] = useState(false);
  if (account && !entered) setEntered(true);
  if (!entered && !account) return <SignInCard from={pathname + search} />;
  return (
    <>
      <Outlet />
      <Modal
        opened={!account}
        onClose={() => undefined}
        withCloseButton={false}
        title="Your session has ended. Sign in to go on."
      >
        <Stack>
          <ProviderButton verb="Sign in with" from={pathname + search} />
          <SignInForm />
        </Stack>
      </Modal>
    </>
  );
}

function SignInCard({ from, children }: { from: string; children?: ReactNode }): ReactNode {
  return (
    <Box maw={420} mx="auto" mt="xl">
      <Page title="Sign in">
        {children}
        <ProviderButton verb="Sign in with" from={from} />
        <Card padding="lg">
          <SignInForm />
        </Card>
        <ForgottenPassword />
      </Page>
    </Box>
  );
}

function SignInForm(): ReactNode {
  const [byToken, setByToken] = useState(false);
  const attempt = useMutation({ mutationFn: signIn, onSuccess: () => void refreshAll() });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        attempt.mutate(Object.fromEntries(new FormData(event.currentTarget)));
      }}
    >
      <Stack>
        {attempt.error && <Failure error={attempt.error} title="You could not be signed in" />}
        {byToken ? (
          <PasswordInput
            key="token"
            name="token"
            label="Token"
            description="Such as the one printed at the first start."
            required
            autoComplete="off"
          />
        ) : (
          <>
            <TextInput name="email" type="email" label="E-mail address" required autoComplete="username" />
            <PasswordInput name="password" label="Password" required autoComplete="current-password" />
          </>
        )}
        <Button type="submit" loading={attempt.isPending}>
          Sign in
        </Button>
        <Anchor
          component="button"
          type="button"
          size="sm"
          onClick={() => {
            setByToken(!byToken);
            attempt.reset();
          }}
        >
          {byToken ? 'Use a password instead' : 'Use a token instead'}
        </Anchor>
      </Stack>
    </form>
  );
}
