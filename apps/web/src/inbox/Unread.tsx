import { Anchor, Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { Section } from '../shared/Section';
import { Entry } from './Entry';
import { useUnread } from './use-inbox';

export function InboxLink(): ReactNode {
  const unread = useUnread().data?.unread ?? 0;
  const count = unread > 99 ? '99+' : unread;
  return (
    <NavLink className="site-link" to="/inbox" aria-label={unread > 0 ? `Inbox ${count} unread` : undefined}>
      Inbox{' '}
      {unread > 0 && (
        <Badge component="span" variant="filled" size="sm" ml={6} px={6}>
          {count}
        </Badge>
      )}
    </NavLink>
  );
}

/** What is no request's turn, and so would be missed on the dashboard. */
export function Unread(): ReactNode {
  const news = useUnread().data?.hits.hits.filter(({ request_id }) => request_id === null) ?? [];
  return (
    news.length > 0 && (
      <Section title="About my records">
        <ul className="rows">
          {news.map((entry) => (
            <li key={entry.id}>
              <Entry entry={entry} />
            </li>
          ))}
        </ul>
        <Anchor component={Link} to="/inbox" size="sm">
          Open the inbox
        </Anchor>
      </Section>
    )
  );
}
