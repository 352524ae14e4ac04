import { Anchor, Badge, Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
import { counted } from '../shared/format';
import { CheckState } from '../shared/Severity';
import { When } from '../shared/When';

type Request = Schema<'Request'>;

export const REQUEST_KINDS: Record<Request['type'], string> = {
  'community-submission': 'Submission',
  'community-inclusion': 'Inclusion',
  subcommunity: 'Subcommunity',
  'check-waiver': 'Waiver',
};

const STATES: Record<Request['status'], [word: string, color: string]> = {
  created: ['Not submitted', 'gray'],
  submitted: ['Open', 'ink'],
  accepted: ['Accepted', 'green'],
  declined: ['Declined', 'red'],
  cancelled: ['Cancelled', 'gray'],
};

export function RequestState({ status }: Pick<Request, 'status'>): ReactNode {
  const [word, color] = STATES[status];
  return (
    <Badge component="span" color={color} variant="filled">
      {word}
    </Badge>
  );
}

export function kindOf({ type, is_new_version }: Request): string {
  return is_new_version ? 'New version' : REQUEST_KINDS[type];
}

export function Turn({ request: { waiting_on, links } }: { request: Request }): ReactNode {
  if (!waiting_on) return null;
  const words =
    waiting_on === 'curators'
      ? 'Waiting on curators'
      : 'resubmit' in links.actions
        ? 'Changes requested'
        : 'Waiting on submitter';
  return (
    <Badge component="span" color={waiting_on === 'curators' ? 'ink' : 'yellow'}>
      {words}
    </Badge>
  );
}

export function RequestRow({ request }: { request: Request }): ReactNode {
  const { created_by, receiver, assignee } = request.expanded;
  return (
    <Group justify="space-between" gap="xs" flex={1} miw={0}>
      <Box flex="1 1 16rem" miw={0}>
        <Anchor component={Link} to={`/requests/${request.id}`} fw={600}>
          {request.title || 'Untitled'}
        </Anchor>
        <Text size="sm" c="dimmed">
          {kindOf(request)} #{request.number} by {created_by.name}
          {receiver && ` to ${receiver.metadata.title}`},{' '}
          <When at={request.submitted_at ?? request.created} />
        </Text>
        <Text size="xs" c="dimmed">
          {assignee && `Assigned to ${assignee.name} · `}
          {request.comment_count > 0 && `${counted(request.comment_count, 'comment')} · `}
          Last activity <When at={request.last_activity_at} />
        </Text>
      </Box>
      <Group gap="xs">
        {!request.is_closed && <CheckState summary={request.checks} />}
        {request.is_open ? <Turn request={request} /> : <RequestState status={request.status} />}
      </Group>
    </Group>
  );
}
