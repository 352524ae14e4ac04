import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { Empty } from '../shared/Empty';
import { Page } from '../shared/Page';
import { SearchList } from '../shared/SearchList';
import { useListFilter } from '../shared/use-list-filter';
import { Entry } from './Entry';
import { INBOX, markRead, useUnread } from './use-inbox';

export function InboxPage(): ReactNode {
  const unread = useUnread().data?.unread ?? 0;
  const [show, filter] = useListFilter(INBOX, {
    name: 'show',
    label: 'Show',
    options: { all: 'Everything', unread: 'Unread' },
  });
  return (
    <Page
      title="Inbox"
      actions={
        unread > 0 && (
          <Button variant="default" onClick={() => markRead({})}>
            Mark all as read
          </Button>
        )
      }
    >
      <SearchList
        name={INBOX}
        of={[show, unread]}
        searchLabel="Search by title"
        filters={filter}
        load={(query) =>
          ask(
            api.GET('/api/user/notifications', {
              params: { query: { ...query, is_read: show === 'unread' ? 'false' : undefined } },
            }),
          )
        }
        empty={<Empty title="Nothing new">You hear here of submissions, comments and decisions.</Empty>}
      >
        {(entry) => <Entry entry={entry} />}
      </SearchList>
    </Page>
  );
}
