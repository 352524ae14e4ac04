import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import { api, ask, type Schema } from '../api/client';
import { queryClient } from '../api/query-client';
import { notifyFailure } from '../shared/notify';

export const INBOX = 'inbox';

/** The newest unread entries, and how many there are. */
export function useUnread(): UseQueryResult<Schema<'NotificationSearch'>> {
  return useQuery({
    queryKey: ['search', INBOX, 'unread'],
    queryFn: () =>
      ask(api.GET('/api/user/notifications', { params: { query: { is_read: 'false', size: 5 } } })),
    refetchInterval: 30_000,
  });
}

export function markRead(body: Schema<'ReadBody'>): void {
  ask(api.POST('/api/user/notifications/actions/read', { body })).then(
    () => queryClient.invalidateQueries({ queryKey: ['search', INBOX] }),
    notifyFailure,
  );
}

/** Whoever has a request before them has seen its news. */
export function useReadAbout({ id, last_activity_at }: Schema<'Request'>): void {
  useEffect(() => markRead({ request_id: id }), [id, last_activity_at]);
}
