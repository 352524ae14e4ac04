import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import type { paths } from '../api/schema';
import { Empty } from '../shared/Empty';
import { SearchList } from '../shared/SearchList';
import { useFacets } from '../shared/use-facets';

type Query = NonNullable<paths['/api/records']['get']['parameters']['query']>;

interface Props {
  name: string;
  of?: unknown[];
  searchLabel: string;
  load: (query: Query) => Promise<Schema<'RecordSearch'>>;
  empty: ReactNode;
  changing?: (record: Schema<'Record'>) => boolean;
  children: (record: Schema<'Record'>) => ReactNode;
}

const UNCHOSEN = {
  resource_type: 'Any type',
  access_status: 'Any access',
  file_type: 'Any file type',
  publication_date: 'Any year',
};

/** A search of records, with its facets. */
export function RecordList({ of = [], load, empty, ...list }: Props): ReactNode {
  const { chosen, isFiltered, inputs, onShown } = useFacets(list.name, UNCHOSEN);
  return (
    <SearchList
      {...list}
      of={[...of, chosen]}
      load={(query) => load({ ...query, ...(chosen as Query) })}
      onShown={onShown}
      filters={inputs}
      empty={isFiltered ? <Empty title="Nothing fits these filters" /> : empty}
    />
  );
}
