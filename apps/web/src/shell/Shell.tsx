import { Anchor, Box, Button, Container, Group, Menu, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ChevronDown, Upload, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from 'react-router';
import { type Account, signOut, useSession } from '../api/session';
import { InboxLink } from '../inbox/Unread';
import { Loaded } from '../shared/Loaded';
import { notifyFailure } from '../shared/notify';
import icon from './icon.svg';

export function Shell(): ReactNode {
  const session = useSession();
  const account = session.data;
  return (
    <>
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <header className="site-header">
        <Container size="xl" py="xs" className="site-bar">
          <Anchor component={Link} to="/" underline="never" c="inherit" fw={700} fz="lg">
            <Group gap={8} component="span" wrap="nowrap">
              <img src={icon} alt="" width={28} height={28} />
              Imprimatur
            </Group>
          </Anchor>
          <Group gap={2} component="nav" aria-label="Site">
            {account && (
              <NavLink className="site-link" to="/" end>
                Dashboard
              </NavLink>
            )}
            {account && <InboxLink />}
            <NavLink className="site-link" to="/records" end>
              Records
            </NavLink>
            <NavLink className="site-link" to="/communities">
              Communities
            </NavLink>
          </Group>
          <Group gap="xs" wrap="nowrap" justify="flex-end">
            {account ? <AccountControls account={account} /> : session.isSuccess && <SignInButton />}
          </Group>
        </Container>
      </header>
      <Container component="main" id="content" tabIndex={-1} size="xl" py="lg" mih="75vh">
        <Loaded query={session}>{() => <Outlet />}</Loaded>
      </Container>
      <Box component="footer" ta="center" py="lg">
        <Text size="sm" c="dimmed">
          Imprimatur ·{' '}
          <Anchor href="/api/docs" inherit>
            API reference
          </Anchor>
        </Text>
      </Box>
      <ScrollRestoration getKey={({ pathname }) => pathname} />
    </>
  );
}

function SignInButton(): ReactNode {
  const { pathname, search, hash } = useLocation();
  if (pathname === '/sign-in') return null;
  return (
    <Button component={Link} to="/sign-in" state={{ from: pathname + search + hash }}>
      Sign in
    </Button>
  );
}

function AccountControls({ account }: { account: Account }): ReactNode {
  const leave = useMutation({ mutationFn: signOut, onError: notifyFailure });
  return (
    <>
      <Button component={Link} to="/uploads/new" aria-label="New upload" px="sm" flex="none">
        <Upload size={16} />
        <Box component="span" visibleFrom="sm" ml="xs">
          New upload
        </Box>
      </Button>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button
            variant="default"
            px="sm"
            maw={240}
            aria-label={account.name}
            rightSection={<ChevronDown size={16} />}
          >
            <Box component="span" hiddenFrom="sm" lh={0}>
              <UserRound size={16} />
            </Box>
            <Text span inherit truncate lh="md" visibleFrom="sm">
              {account.name}
            </Text>
          </Button>
        </Menu.Target>
        <Menu.Dropdown maw={280}>
          <Menu.Label>Signed in as {account.name}</Menu.Label>
          <Menu.Item component={Link} to="/account">
            Account and tokens
          </Menu.Item>
          {account.admin && (
            <Menu.Item component={Link} to="/admin/users">
              Administration
            </Menu.Item>
          )}
          <Menu.Item
            onClick={() => {
              leave.mutate();
            }}
          >
            Sign out
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
