import { Button, Group, Text, Textarea } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Confirm } from '../shared/Confirm';
import { notifyDone, notifyFailure } from '../shared/notify';
import type { Run } from './runs';

const CONTROLS = [
  ['retry', 'Retry'],
  ['refresh', 'Refresh'],
  ['cancel', 'Cancel run'],
] as const;
type Control = (typeof CONTROLS)[number][0];

interface Props {
  run: Run;
  origin: string;
  revisionId?: number;
}

export function RunActions({ run, origin, revisionId }: Props): ReactNode {
  // What was on the page when the dialog opened, whatever arrives while it is open.
  const [seen, setSeen] = useState<{ run: Run; revisionId?: number }>();
  const [reason, setReason] = useState('');
  const control = useMutation({
    mutationFn: (action: Control) =>
      ask(api.POST(`/api/check-runs/{run}/actions/${action}`, { params: { path: { run: run.id } } })),
    onError: notifyFailure,
    onSettled: refreshAll,
  });
  const waives = 'waive' in (seen?.run ?? run).links;

  async function send({ run: { id }, revisionId: revision_id }: NonNullable<typeof seen>): Promise<void> {
    const params = { path: { run: id } };
    try {
      if (waives) {
        await ask(api.POST('/api/check-runs/{run}/actions/waive', { params, body: { reason, revision_id } }));
        notifyDone('The check is waived.');
      } else {
        await ask(api.POST('/api/check-runs/{run}/actions/request-waiver', { params, body: { reason } }));
        notifyDone('You have asked for a waiver. Follow it under “My requests” on your dashboard.');
      }
      setReason('');
    } finally {
      await refreshAll();
    }
  }

  return (
    <Group gap="xs">
      {CONTROLS.filter(([action]) => action in run.links).map(([action, label]) => (
        <Button
          key={action}
          variant="default"
          size="xs"
          loading={control.isPending && control.variables === action}
          onClick={() => control.mutate(action)}
        >
          {label}
        </Button>
      ))}
      {(waives || 'request-waiver' in run.links) && (
        <Button variant="default" size="xs" onClick={() => setSeen({ run, revisionId })}>
          {waives ? 'Waive' : 'Request a waiver'}
        </Button>
      )}
      {seen && (
        <Confirm
          title={waives ? `Waive “${run.name}”?` : `Request a waiver of “${run.name}”`}
          verb={waives ? 'Waive' : 'Send request'}
          onConfirm={() => send(seen)}
          onClose={() => setSeen(undefined)}
        >
          <Text size="sm">
            {waives
              ? `${effectOfWaiving(seen.run)} Your name and your reason are recorded.`
              : `Those who look after the checks of ${origin} decide on it. Until then they can read what was checked.`}
          </Text>
          <Textarea
            label="Reason"
            required
            data-autofocus
            rows={3}
            value={reason}
            onChange={(event) => setReason(event.currentTarget.value)}
          />
        </Confirm>
      )}
    </Group>
  );
}

function effectOfWaiving({ status }: Run): string {
  return status === 'done'
    ? 'What this check finds now will no longer block. Anything new that it finds still will.'
    : 'This check has no result. It will no longer block, whatever it comes to, until the content changes.';
}
