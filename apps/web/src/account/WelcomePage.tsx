import { Anchor, Box, Button, Card, Stack, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { enter, useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { Loaded } from '../shared/Loaded';
import { Page } from '../shared/Page';
import { NewPassword } from './NewPassword';

/** Where an invitation or a password reset leads. */
export function WelcomePage(): ReactNode {
  const secret = useLocation().hash.slice(1) || 'none';
  const query = useQuery({
    queryKey: ['offer', secret],
    staleTime: 'static',
    queryFn: () => ask(api.POST('/api/links/actions/read', { body: { secret } })),
  });
  return (
    <Box maw={460} mx="auto" mt="xl">
      <Loaded query={query} page="Your link">
        {(offer) => <Offer offer={offer} secret={secret} />}
      </Loaded>
    </Box>
  );
}

function Offer({ offer, secret }: { offer: Schema<'Offer'>; secret: string }): ReactNode {
  const { purpose, email, sender, community } = offer;
  const account = useAccount();
  const navigate = useNavigate();
  const isReset = purpose === 'password-reset';
  const use = useMutation({
    mutationFn: (typed: object) => ask(api.POST('/api/links/actions/use', { body: { ...typed, secret } })),
    onSuccess: async (now) => {
      enter(now);
      await navigate(community ? `/communities/${community.id}` : '/', { replace: true });
      await refreshAll();
    },
  });
  const place = community ? `“${community.title}”, with the role ${community.role}` : 'this site';
  return (
    <Page
      title={isReset ? 'Set a new password' : 'You are invited'}
      about={isReset ? email : `${sender ?? 'Someone'} invites you to ${place}.`}
    >
      <Card padding="lg">
        <form
          onSubmit={(event) => {
            event.preventDefault();
            use.mutate(Object.fromEntries(new FormData(event.currentTarget)));
          }}
        >
          <Stack>
            {use.error && <Failure error={use.error} title="That did not work" />}
            {!isReset && (
              <Text size="sm">
                {account ? `You are signed in as ${account.name}.` : `Make an account for ${email}.`}
              </Text>
            )}
            {!isReset && !account && (
              <TextInput name="name" label="Your name" required maxLength={200} autoComplete="name" />
            )}
            {(isReset || !account) && <NewPassword name="password" label="New password" required />}
            <Button type="submit" loading={use.isPending}>
              {isReset ? 'Save password' : 'Accept the invitation'}
            </Button>
          </Stack>
        </form>
      </Card>
      {community && !account && (
        <Text size="sm" c="dimmed">
          Have an account already, or another way to sign in?{' '}
          <Anchor
            component={Link}
            to="/sign-in"
            state={{ from: `/welcome#${secret}` }}
            inherit
            underline="always"
          >
            Sign in first
          </Anchor>
          .
        </Text>
      )}
    </Page>
  );
}
