import { Alert, Button, Checkbox, Group, List, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Confirm } from '../shared/Confirm';
import { counted } from '../shared/format';
import { notifyDone } from '../shared/notify';
import type { Request } from './load-request';

export function isReady({ checks_state, waiting_on, links }: Request): boolean {
  return checks_state === 'ready' && waiting_on === 'curators' && 'accept' in links.actions;
}

interface Props {
  /** Those on the page that can be accepted. */
  ready: Request[];
  pickedIds: string[];
  onPick: (ids: string[]) => void;
}

export function AcceptSeveral({ ready, pickedIds, onPick }: Props): ReactNode {
  // As they were when the dialog opened.
  const [asked, setAsked] = useState<Request[]>();
  const [refusals, setRefusals] = useState<string[]>([]);
  const picked = ready.filter(({ id }) => pickedIds.includes(id));

  async function accept(requests: Request[]): Promise<void> {
    const body = { requests: requests.map(({ id }) => ({ id })) };
    const { processed, errors } = await ask(api.POST('/api/requests/actions/accept', { body }));
    setRefusals(
      errors.map(
        ({ request_id, message }) =>
          `${requests.find(({ id }) => id === request_id)?.title ?? ''}: ${message}`,
      ),
    );
    if (processed.length > 0)
      notifyDone(`${counted(processed.length, 'request is', 'requests are')} accepted.`);
    onPick([]);
    await refreshAll();
  }

  return (
    <>
      {ready.length > 0 && (
        <Group w="100%" justify="space-between" gap="xs" pl="md" mih={30}>
          <Checkbox
            label={`Select the ${ready.length === 1 ? 'one that is' : `${ready.length} that are`} ready`}
            checked={picked.length === ready.length}
            indeterminate={picked.length > 0 && picked.length < ready.length}
            onChange={({ currentTarget }) => onPick(currentTarget.checked ? ready.map(({ id }) => id) : [])}
          />
          {picked.length > 0 && (
            <Button size="xs" color="green" onClick={() => setAsked(picked)}>
              Accept {counted(picked.length, 'request')}
            </Button>
          )}
        </Group>
      )}
      {refusals.length > 0 && (
        <Alert
          w="100%"
          color="red"
          title={`${counted(refusals.length, 'request was', 'requests were')} not accepted`}
          withCloseButton
          closeButtonLabel="Close"
          onClose={() => setRefusals([])}
        >
          {refusals.map((refusal, index) => (
            <Text key={index} size="sm">
              {refusal}
            </Text>
          ))}
        </Alert>
      )}
      {asked && (
        <Confirm
          title={`Accept ${counted(asked.length, 'request')}?`}
          verb="Accept"
          onConfirm={() => accept(asked)}
          onClose={() => setAsked(undefined)}
        >
          <Text size="sm">
            Each is checked once more, as it is now. Accepting a submission publishes it, for good.
          </Text>
          <List size="sm">
            {asked.map(({ id, title }) => (
              <List.Item key={id}>{title || 'Untitled'}</List.Item>
            ))}
          </List>
        </Confirm>
      )}
    </>
  );
}
