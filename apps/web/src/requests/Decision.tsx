import { Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import type { Checks } from '../checks/runs';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';
import { typedAsHtml } from '../shared/Prose';
import type { Request } from './load-request';
import { effectOfAccepting, EFFECTS_OF_ENDING, obstacleToAccepting, receiverName } from './request-words';

const ACTIONS = {
  accept: { verb: 'Accept', title: 'Accept this request?', done: 'The request is accepted.' },
  approve: { verb: 'Approve', title: 'Approve this content?', done: 'Your approval is recorded.' },
  decline: { verb: 'Decline', title: 'Decline this request?', done: 'The request is declined.' },
  cancel: { verb: 'Cancel request', title: 'Cancel this request?', done: 'The request is cancelled.' },
};
type Action = keyof typeof ACTIONS;

interface Props {
  request: Request;
  checks: Checks;
  revisionId?: number;
  changed: boolean;
}

export function Decision({ request, checks, revisionId, changed }: Props): ReactNode {
  const [chosen, setChosen] = useState<Action>();
  const [message, setMessage] = useState('');
  const explanation = useId();
  const offered = (Object.keys(ACTIONS) as Action[]).filter((action) => action in request.links.actions);
  const obstacle = changed
    ? 'The content has changed. Choose “Show the new content” above before you decide.'
    : obstacleToAccepting(request, checks);
  const held = { accept: obstacle !== undefined, approve: changed, decline: false, cancel: false };
  const ends = chosen === 'decline' || chosen === 'cancel';

  async function perform(action: Action): Promise<void> {
    const body = {
      ...(!ends && { revision_id: revisionId }),
      ...(message.trim() && { payload: { content: typedAsHtml(message) } }),
    };
    try {
      await ask(
        api.POST(`/api/requests/{id}/actions/${action}`, { params: { path: { id: request.id } }, body }),
      );
      setMessage('');
      notifyDone(ACTIONS[action].done);
    } finally {
      // A refusal has news too: the gate has brought the runs up to date.
      await refreshAll();
    }
  }

  return (
    <Stack gap="xs" bg="gray.0" p="md">
      <Text size="sm" id={explanation}>
        {request.status === 'created' ? 'This has not been submitted yet.' : (obstacle ?? nextStep(request))}
      </Text>
      {offered.length > 0 && (
        <Group gap="xs">
          {'submit' in request.links.actions && request.topic.record && (
            <Button component={Link} to={`/uploads/${request.topic.record}`}>
              Go to the draft
            </Button>
          )}
          {offered.map((action) => (
            // Not `disabled`, which would hide the button and its reason from the keyboard.
            <Button
              key={action}
              variant={action === 'accept' ? 'filled' : 'default'}
              color="green"
              data-disabled={held[action] || undefined}
              aria-disabled={held[action]}
              aria-describedby={held[action] ? explanation : undefined}
              onClick={held[action] ? undefined : () => setChosen(action)}
            >
              {ACTIONS[action].verb}
            </Button>
          ))}
        </Group>
      )}
      {chosen && (
        <Confirm
          title={ACTIONS[chosen].title}
          verb={ACTIONS[chosen].verb}
          danger={ends}
          onConfirm={() => perform(chosen)}
          onClose={() => setChosen(undefined)}
        >
          <Text size="sm">{effectOf(chosen, request)}</Text>
          <Textarea
            label="Message (optional)"
            data-autofocus
            rows={3}
            value={message}
            onChange={(event) => setMessage(event.currentTarget.value)}
          />
        </Confirm>
      )}
    </Stack>
  );
}

function nextStep(request: Request): string {
  if ('accept' in request.links.actions) return `If you accept: ${effectOfAccepting(request)}`;
  return `This is waiting for a decision by ${receiverName(request)}.`;
}

function effectOf(action: Action, request: Request): string {
  if (action === 'accept') return effectOfAccepting(request);
  if (action === 'approve')
    return 'Your approval is for the content as it is now. It lapses if the content changes.';
  return EFFECTS_OF_ENDING[request.type];
}
