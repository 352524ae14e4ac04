import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { RecordList } from '../records/RecordList';
import { RecordRow } from '../records/RecordRow';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { notifyDone } from '../shared/notify';
import { titleOf } from '../shared/record-fields';
import { useCommunity } from './use-community';

export function RecordsTab(): ReactNode {
  const { id, ui } = useCommunity();
  return (
    <RecordList
      name="community-records"
      of={[id]}
      searchLabel="Search this community's records"
      load={(query) => ask(api.GET('/api/communities/{id}/records', { params: { path: { id }, query } }))}
      empty={<Empty title="No records yet">Records appear here once they have been accepted.</Empty>}
    >
      {(record) => (
        <RecordRow record={record}>{ui.permissions.can_curate && <Remove record={record} />}</RecordRow>
      )}
    </RecordList>
  );
}

function Remove({ record }: { record: Schema<'Record'> }): ReactNode {
  const { id } = useCommunity();

  async function remove(): Promise<void> {
    const body = { records: [{ id: record.id }] };
    const { errors } = await ask(
      api.DELETE('/api/communities/{id}/records', { params: { path: { id } }, body }),
    );
    // A refusal of one record comes in an answer of 200.
    if (errors[0]) throw new Error(errors[0].message);
    notifyDone('The record has been removed from the community.');
    await refreshAll();
  }

  return (
    <ConfirmButton
      label="Remove"
      row={titleOf(record)}
      title="Remove this record?"
      verb="Remove record"
      danger
      onConfirm={remove}
    >
      <Text size="sm">
        <b>{titleOf(record)}</b> leaves this community, with all its versions. It stays published, and its
        owner can ask to add it again.
      </Text>
    </ConfirmButton>
  );
}
