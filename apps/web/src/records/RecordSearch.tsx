import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { Empty } from '../shared/Empty';
import { Page } from '../shared/Page';
import { RecordList } from './RecordList';
import { RecordRow } from './RecordRow';

export function RecordSearch(): ReactNode {
  return (
    <Page title="Records">
      <PublishedRecords />
    </Page>
  );
}

export function PublishedRecords(): ReactNode {
  return (
    <RecordList
      name="records"
      searchLabel="Search records"
      load={(query) => ask(api.GET('/api/records', { params: { query } }))}
      empty={<Empty title="No records yet">Records appear here once they are published.</Empty>}
    >
      {(record) => <RecordRow record={record} />}
    </RecordList>
  );
}
