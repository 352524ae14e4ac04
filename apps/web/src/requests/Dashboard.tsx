import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { api, ask } from '../api/client';
import { useAccount } from '../api/session';
import { Unread } from '../inbox/Unread';
import { MyUploads } from '../records/MyUploads';
import { Welcome } from '../records/Welcome';
import { Page } from '../shared/Page';
import { SearchList } from '../shared/SearchList';
import { Section } from '../shared/Section';
import { RequestRow } from './RequestRow';

export function StartPage(): ReactNode {
  return useAccount() ? <Dashboard /> : <Welcome />;
}

function Dashboard(): ReactNode {
  const [address, setAddress] = useSearchParams();
  const all = address.get('show') === 'all';
  function show(which: string): void {
    const next = new URLSearchParams(address);
    next.set('show', which);
    next.delete('sent-page');
    setAddress(next, { replace: true, preventScrollReset: true });
  }
  return (
    <Page title="Dashboard">
      <Stack gap="xl">
        <Section title="Waiting for me">
          <Requests name="waiting" filter={{ my_turn: 'true', sort: 'oldest' }}>
            No requests are waiting for you.
          </Requests>
        </Section>
        <Unread />
        <Section title="My requests">
          <Group>
            <SegmentedControl
              size="xs"
              aria-label="Which of my requests"
              data={[
                { value: 'open', label: 'Open' },
                { value: 'all', label: 'All' },
              ]}
              value={all ? 'all' : 'open'}
              onChange={show}
            />
          </Group>
          <Requests name="sent" filter={{ mine: 'true', is_open: all ? undefined : 'true' }}>
            {all ? 'You have made no requests yet.' : 'You have no open requests.'}
          </Requests>
        </Section>
        <Section title="My uploads">
          <MyUploads />
        </Section>
      </Stack>
    </Page>
  );
}

interface RequestsProps {
  name: string;
  filter: { mine?: 'true'; my_turn?: 'true'; is_open?: 'true'; sort?: 'oldest' };
  /** What to say if there are none. */
  children: ReactNode;
}

function Requests({ name, filter, children }: RequestsProps): ReactNode {
  return (
    <SearchList
      name={name}
      of={[filter]}
      load={(query) => ask(api.GET('/api/requests', { params: { query: { ...query, ...filter } } }))}
      changing={({ is_open, checks }) => is_open && (checks?.pending ?? 0) > 0}
      empty={
        <Text size="sm" c="dimmed" className="rows" px="md" py="sm">
          {children}
        </Text>
      }
    >
      {(request) => <RequestRow request={request} />}
    </SearchList>
  );
}
