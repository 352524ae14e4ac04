import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useAccount } from '../api/session';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';
import { SearchPicker } from '../shared/SearchPicker';

/** For administrators alone. */
export function HandOver({ record: { id, parent } }: { record: Schema<'Record'> }): ReactNode {
  const [asking, setAsking] = useState(false);
  const [heir, setHeir] = useState<Schema<'Account'>>();
  if (!useAccount()?.admin) return null;

  async function handOver(): Promise<void> {
    if (!heir) throw new Error('Pick a person from the list first.');
    await ask(
      api.PUT('/api/admin/records/{id}/owner', { params: { path: { id } }, body: { user: heir.id } }),
    );
    notifyDone(`${heir.name} now owns this record.`);
    await refreshAll();
  }

  return (
    <>
      <Button variant="default" onClick={() => setAsking(true)}>
        Hand over
      </Button>
      {asking && (
        <Confirm
          title="Hand this record to another owner"
          verb="Hand it over"
          onConfirm={handOver}
          onClose={() => setAsking(false)}
        >
          <SearchPicker<Schema<'Account'>>
            label="New owner"
            noun="user"
            load={(query) => ask(api.GET('/api/admin/users', { params: { query } }))}
            obstacle={(user) =>
              user.id === parent.access.owned_by.user
                ? 'Owns it already'
                : user.active
                  ? undefined
                  : 'Deactivated'
            }
            onPick={setHeir}
          >
            {({ name, email }) => [name, email].filter(Boolean).join(' · ')}
          </SearchPicker>
          <Text size="sm" role="status">
            {heir ? <b>{heir.name}</b> : 'They'} will get all its versions, drafts and requests. The former
            owner keeps no rights in it.
          </Text>
        </Confirm>
      )}
    </>
  );
}
