import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { REQUEST_KINDS, RequestRow } from '../requests/RequestRow';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { useListFilter } from '../shared/use-list-filter';
import { useCommunity } from './use-community';

const LIST = 'queue';

export function RequestsTab(): ReactNode {
  const { id } = useCommunity();
  const [status, statusFilter] = useListFilter(LIST, {
    name: 'status',
    label: 'State',
    options: {
      submitted: 'Open',
      accepted: 'Accepted',
      declined: 'Declined',
      cancelled: 'Cancelled',
      all: 'Any state',
    },
  });
  const [kind, kindFilter] = useListFilter(LIST, {
    name: 'kind',
    label: 'Kind',
    options: { all: 'Any kind', ...REQUEST_KINDS },
  });
  const [sort, sortFilter] = useListFilter(LIST, {
    name: 'sort',
    label: 'Order',
    options: { newest: 'Newest first', oldest: 'Oldest first' },
  });
  const filters = {
    status: status === 'all' ? undefined : status,
    type: kind === 'all' ? undefined : kind,
    sort,
  };
  return (
    <SearchList
      name={LIST}
      of={[id, filters]}
      searchLabel="Search requests"
      filters={[statusFilter, kindFilter, sortFilter]}
      load={(query) =>
        ask(
          api.GET('/api/communities/{id}/requests', {
            params: { path: { id }, query: { ...query, ...filters } },
          }),
        )
      }
      changing={({ is_open, checks }) => is_open && checks?.state === 'pending'}
      empty={
        status === 'submitted' && kind === 'all' ? (
          <Empty title="Nothing is waiting">
            What is sent to this community or its subcommunities appears here.
          </Empty>
        ) : (
          <Empty title="No such requests">Try another state or kind.</Empty>
        )
      }
    >
      {(request) => <RequestRow request={request} />}
    </SearchList>
  );
}
