import { Card, NativeSelect, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useAccount } from '../api/session';
import { notifyFailure } from '../shared/notify';
import type { Request } from './load-request';

export function Assignee({ request }: { request: Request }): ReactNode {
  const { assignee } = request.expanded;
  const account = useAccount();
  const id = request.receiver.community;
  const mayAssign = request.links.assignee !== undefined;
  const curators = useQuery({
    queryKey: ['curators', id],
    enabled: mayAssign && id !== undefined,
    queryFn: async () => {
      const params = { path: { id: id ?? '' } };
      const lists = await Promise.all(
        (['curator', 'manager', 'owner'] as const).map((role) =>
          ask(
            api.GET('/api/communities/{id}/members', { params: { ...params, query: { role, size: 1000 } } }),
          ),
        ),
      );
      return lists.flatMap(({ hits }) => hits.hits.map(({ member }) => member));
    },
  });
  const assign = useMutation({
    mutationFn: (user: string) =>
      ask(
        api.PUT('/api/requests/{id}/assignee', {
          params: { path: { id: request.id } },
          body: { user: user || null },
        }),
      ),
    onError: notifyFailure,
    onSettled: refreshAll,
  });
  if (!mayAssign)
    return (
      assignee && (
        <Card>
          <Text size="sm">
            Assigned to <b>{assignee.name}</b>
          </Text>
        </Card>
      )
    );
  const people = [
    account,
    assignee,
    ...(curators.data ?? []).toSorted((a, b) => a.name.localeCompare(b.name)),
  ];
  const names = new Map(people.flatMap((person) => (person ? [[person.id, person.name] as const] : [])));
  return (
    <Card>
      <NativeSelect
        label="Assignee"
        error={curators.error?.message}
        data={[
          { value: '', label: 'Nobody' },
          ...[...names].map(([value, name]) => ({
            value,
            label: value === account?.id ? `${name} (you)` : name,
          })),
        ]}
        value={assign.isPending ? assign.variables : (assignee?.id ?? '')}
        onChange={({ currentTarget }) => assign.mutate(currentTarget.value)}
      />
    </Card>
  );
}
