import { useDebouncedValue } from '@mantine/hooks';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import type { Settings } from './settings';

export interface Trial {
  query: UseQueryResult<Schema<'Preview'>>;
  start: () => void;
}

/** The answer always belongs to the settings as they are now. `byItself` asks after each pause in typing. */
export function usePreview(id: string, settings: Settings, byItself: boolean): Trial {
  const { check_id, params, severity, target_type } = settings;
  const body = { check_id, params, severity, target_type };
  const present = JSON.stringify(body);
  const [settled] = useDebouncedValue(present, 600);
  const [asked, setAsked] = useState<string>();
  const query = useQuery({
    queryKey: ['preview', id, present],
    queryFn: ({ signal }) =>
      ask(
        api.POST('/api/communities/{id}/checks/actions/preview', { params: { path: { id } }, body, signal }),
      ),
    enabled: present === asked || (byItself && present === settled),
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  return { query, start: () => (query.isEnabled ? void query.refetch() : setAsked(present)) };
}
