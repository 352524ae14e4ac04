import { Anchor, Badge, Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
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

export function RequestRow({ request }: { request: Request }): ReactNode {
  const { created_by, receiver } = request.expanded;
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Anchor component={Link} to={`/requests/${request.id}`} fw={600}>
          {request.title || 'Untitled'}
        </Anchor>
        <Text size="sm" c="dimmed">
          {REQUEST_KINDS[request.type]} #{request.number} by {created_by.name}
          {receiver && ` to ${receiver.metadata.title}`}, <When at={request.created} />
        </Text>
      </Box>
      <Group gap="xs">
        {!request.is_closed && <CheckState summary={request.checks} />}
        <RequestState status={request.status} />
      </Group>
    </Group>
  );
}
