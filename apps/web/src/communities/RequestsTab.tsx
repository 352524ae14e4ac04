import { Checkbox, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { AcceptSeveral, isReady } from '../requests/AcceptSeveral';
import { REQUEST_KINDS, RequestRow } from '../requests/RequestRow';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { useListFilter } from '../shared/use-list-filter';
import { useCommunity } from './use-community';

const LIST = 'queue';
const STATES = {
  submitted: 'Open',
  accepted: 'Accepted',
  declined: 'Declined',
  cancelled: 'Cancelled',
  all: 'Any state',
};
const SORTS = {
  newest: 'Newest first',
  oldest: 'Oldest first',
  newestactivity: 'Latest activity',
  oldestactivity: 'Longest quiet',
};

function withCounts<Key extends string>(
  words: Record<Key, string>,
  facet: Schema<'Facet'> | undefined,
): Record<Key, string> {
  const counted = facet?.buckets.map(({ key, doc_count }) => [
    key,
    `${words[key as Key]} (${doc_count.toLocaleString('en')})`,
  ]);
  return { ...words, ...(Object.fromEntries(counted ?? []) as object) };
}

export function RequestsTab(): ReactNode {
  const { id } = useCommunity();
  const [answer, setAnswer] = useState<Schema<'RequestSearch'>>();
  const [pickedIds, setPickedIds] = useState<string[]>([]);
  const facets = answer?.aggregations;
  const [status, statusFilter] = useListFilter(LIST, { name: 'status', label: 'State', options: STATES });
  const [kind, kindFilter] = useListFilter(LIST, {
    name: 'kind',
    label: 'Kind',
    options: { all: 'Any kind', ...REQUEST_KINDS },
  });
  const [turn, turnFilter] = useListFilter(LIST, {
    name: 'waiting',
    label: 'Waiting on',
    options: {
      all: 'Anyone’s turn',
      ...withCounts({ curators: 'Curators’ turn', submitter: 'Submitter’s turn' }, facets?.waiting_on),
    },
  });
  const [checks, checksFilter] = useListFilter(LIST, {
    name: 'checks',
    label: 'Checks',
    options: {
      all: 'Any checks',
      ...withCounts({ ready: 'Ready', blocked: 'Blocked', pending: 'Pending' }, facets?.checks),
    },
  });
  // Behind a letter, since keys that are numbers would come first.
  const people = facets?.assignee.buckets.map(
    ({ key, label, doc_count }) =>
      [`u${key}`, `${key === 'none' ? 'Unassigned' : label} (${doc_count})`] as const,
  );
  const [assignee, assigneeFilter] = useListFilter<string>(LIST, {
    name: 'assignee',
    label: 'Assignee',
    options: { all: 'Any assignee', ume: 'Assigned to me', ...Object.fromEntries(people ?? []) },
    isOption: (value) => /^u(none|\d+)$/.test(value),
  });
  const [sort, sortFilter] = useListFilter(LIST, { name: 'sort', label: 'Order', options: SORTS });
  const narrowing = {
    type: kind === 'all' ? undefined : kind,
    waiting_on: turn === 'all' ? undefined : turn,
    checks: checks === 'all' ? undefined : checks,
    assignee: assignee === 'all' ? undefined : assignee.slice(1),
  };
  const filters = { ...narrowing, status: status === 'all' ? undefined : status, sort };
  const ready = answer?.hits.hits.filter(isReady) ?? [];
  return (
    <SearchList
      name={LIST}
      of={[id, filters]}
      searchLabel="Search requests"
      filters={
        <Group gap="xs" w="100%">
          {[statusFilter, turnFilter, checksFilter, assigneeFilter, kindFilter, sortFilter]}
          <AcceptSeveral ready={ready} pickedIds={pickedIds} onPick={setPickedIds} />
        </Group>
      }
      load={(query) =>
        ask(
          api.GET('/api/communities/{id}/requests', {
            params: { path: { id }, query: { ...query, ...filters } },
          }),
        )
      }
      onShown={setAnswer}
      changing={({ is_open, checks: summary }) => is_open && summary?.state === 'pending'}
      empty={
        status === 'submitted' && !Object.values(narrowing).some(Boolean) ? (
          <Empty title="Nothing is waiting">
            What is sent to this community or its subcommunities appears here.
          </Empty>
        ) : (
          <Empty title="No such requests">Try other filters.</Empty>
        )
      }
    >
      {(request) => (
        <Group wrap="nowrap" align="flex-start" gap="sm">
          {ready.length > 0 && (
            <Checkbox
              mt={3}
              aria-label={`Select ${request.title || 'Untitled'}`}
              style={{ visibility: isReady(request) ? undefined : 'hidden' }}
              checked={pickedIds.includes(request.id)}
              onChange={({ currentTarget }) =>
                setPickedIds([
                  ...pickedIds.filter((each) => each !== request.id),
                  ...(currentTarget.checked ? [request.id] : []),
                ])
              }
            />
          )}
          <RequestRow request={request} />
        </Group>
      )}
    </SearchList>
  );
}
