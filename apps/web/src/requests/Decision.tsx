import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import type { Checks } from '../checks/runs';
import { asComment, CommentInput } from '../shared/CommentInput';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';
import { draftedComment } from './drafted-comment';
import type { Request } from './load-request';
import { effectOfAccepting, EFFECTS_OF_ENDING, obstacleToAccepting, receiverName } from './request-words';

const ACTIONS = {
  accept: { verb: 'Accept', title: 'Accept this request?', done: 'The request is accepted.' },
  approve: { verb: 'Approve', title: 'Approve this content?', done: 'Your approval is recorded.' },
  'request-changes': {
    verb: 'Request changes',
    title: 'Request changes',
    done: 'The submitter has been asked for changes.',
  },
  resubmit: {
    verb: 'Resubmit',
    title: 'Hand this back to the curators?',
    done: 'The request is resubmitted.',
  },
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
  const held: Partial<Record<Action, boolean>> = {
    accept: obstacle !== undefined,
    approve: changed,
    'request-changes': changed,
  };
  const asks = chosen === 'request-changes';
  const [wishes, setWishes] = useState<string>();
  const text = asks ? (wishes ?? draftedComment(checks)) : message;
  const ends = chosen === 'decline' || chosen === 'cancel';

  async function perform(action: Action): Promise<void> {
    const body = {
      ...(!ends && { revision_id: revisionId }),
      ...(text.trim() && { payload: asComment(text) }),
    };
    try {
      await ask(
        api.POST(`/api/requests/{id}/actions/${action}`, { params: { path: { id: request.id } }, body }),
      );
      setMessage('');
      setWishes(undefined);
      notifyDone(ACTIONS[action].done);
    } finally {
      // A refusal has news too: the gate has brought the runs up to date.
      await refreshAll();
    }
  }

  return (
    <Stack gap="xs" bg="gray.0" p="md">
      <Text size="sm" id={explanation}>
        {request.status === 'created'
          ? 'This has not been submitted yet.'
          : [turnOf(request), obstacle ?? nextStep(request)].join(' ').trim()}
      </Text>
      {offered.length > 0 && (
        <Group gap="xs">
          {'submit' in request.links.actions && request.topic.record && (
            <Button component={Link} to={`/uploads/${request.topic.record}`}>
              Go to the draft
            </Button>
          )}
          {'resubmit' in request.links.actions && request.topic.record && (
            <Button
              component={Link}
              variant="default"
              to={`/${request.type === 'community-submission' ? 'uploads' : 'records'}/${request.topic.record}`}
            >
              Make the changes
            </Button>
          )}
          {offered.map((action) => (
            // Not `disabled`, which would hide the button and its reason from the keyboard.
            <Button
              key={action}
              variant={action === 'accept' || action === 'resubmit' ? 'filled' : 'default'}
              color={action === 'accept' ? 'green' : undefined}
              data-disabled={held[action] || undefined}
              aria-disabled={held[action] ?? false}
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
          wide={asks}
          onConfirm={() => perform(chosen)}
          onClose={() => setChosen(undefined)}
        >
          <Text size="sm">{effectOf(chosen, request)}</Text>
          <CommentInput
            label={asks ? 'What should be changed?' : 'Message (optional)'}
            required={asks}
            data-autofocus
            rows={asks ? 12 : 3}
            value={text}
            onText={asks ? setWishes : setMessage}
          />
        </Confirm>
      )}
    </Stack>
  );
}

function turnOf({ waiting_on, links, expanded }: Request): string {
  if (waiting_on !== 'submitter') return '';
  return 'resubmit' in links.actions
    ? 'The curators have asked for changes. Resubmit when you have made them.'
    : `Changes have been requested, and it is the turn of ${expanded.created_by.name}.`;
}

function nextStep(request: Request): string {
  if (request.waiting_on === 'submitter') return '';
  if ('accept' in request.links.actions) return `If you accept: ${effectOfAccepting(request)}`;
  return `This is waiting for a decision by ${receiverName(request)}.`;
}

function effectOf(action: Action, request: Request): string {
  if (action === 'accept') return effectOfAccepting(request);
  if (action === 'request-changes')
    return 'The request stays open, and waits on the submitter until they resubmit it.';
  if (action === 'resubmit') return 'The curators are told, and see what you have changed.';
  if (action === 'approve')
    return 'Your approval is for the content as it is now. It lapses if the content changes.';
  return EFFECTS_OF_ENDING[request.type];
}
