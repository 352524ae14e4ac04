import { Anchor, Box, Button, Card, Modal, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Navigate, Outlet, useLocation } from 'react-router';
import { refreshAll } from '../api/query-client';
import { signIn, useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { Page } from '../shared/Page';

export function SignInPage(): ReactNode {
  const { from = '/' } = Object(useLocation().state) as { from?: string };
  return useAccount() ? <Navigate to={from} replace /> : <SignInCard />;
}

/** The parent of the routes that need an account. If the session ends, the page stays, so that no typing is lost. */
export function SignedInOnly(): ReactNode {
  const account = useAccount();
  const [entered, setEntered] = useState(false);
  if (account && !entered) setEntered(true);
  if (!entered && !account) return <SignInCard />;
  return (
    <>
      <Outlet />
      <Modal
        opened={!account}
        onClose={() => undefined}
        withCloseButton={false}
        title="Your session has ended. Sign in to go on."
      >
        <SignInForm />
      </Modal>
    </>
  );
}

function SignInCard(): ReactNode {
  return (
    <Box maw={420} mx="auto" mt="xl">
      <Page title="Sign in">
        <Card padding="lg">
          <SignInForm />
        </Card>
        <Text size="sm" c="dimmed">
          No account, or a forgotten password? Ask this site&apos;s administrator.
        </Text>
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
