import { Button } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { useAccount } from '../api/session';
import { Empty } from '../shared/Empty';
import { Page } from '../shared/Page';
import { SearchList } from '../shared/SearchList';
import { useFacets } from '../shared/use-facets';
import { useListFilter } from '../shared/use-list-filter';
import { CommunityRow } from './CommunityRow';

export function BrowsePage(): ReactNode {
  const account = useAccount();
  const [shown, filter] = useListFilter('communities', {
    name: 'show',
    label: 'Show',
    options: { all: 'All communities', mine: 'My communities' },
  });
  const { chosen, isFiltered, inputs, onShown } = useFacets('communities', { type: 'Any type' });
  const mine = account !== null && shown === 'mine';
  return (
    <Page
      title="Communities"
      about="A community collects records and curates them by its own policy."
      actions={
        account && (
          <Button component={Link} to="/communities/new" variant="default" leftSection={<Plus size={16} />}>
            New community
          </Button>
        )
      }
    >
      <SearchList
        name="communities"
        of={[mine, chosen]}
        onShown={onShown}
        searchLabel="Search communities"
        filters={
          <>
            {inputs}
            {account && filter}
          </>
        }
        load={(query) =>
          ask(
            api.GET(mine ? '/api/user/communities' : '/api/communities', {
              params: { query: { ...query, ...chosen } },
            }),
          )
        }
        empty={
          isFiltered ? (
            <Empty title="Nothing fits these filters" />
          ) : (
            <Empty title={mine ? 'You are not a member of any community' : 'No communities yet'}>
              Anyone with an account can start one.
            </Empty>
          )
        }
      >
        {(community) => <CommunityRow community={community} />}
      </SearchList>
    </Page>
  );
}
