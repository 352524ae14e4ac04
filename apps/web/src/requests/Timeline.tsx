import { Box, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import {
  Ban,
  Check,
  Clock,
  type LucideIcon,
  Pencil,
  Send,
  ShieldOff,
  Square,
  SquareCheck,
  ThumbsUp,
  Trash2,
  Undo2,
  UserRound,
  X,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { When } from '../shared/When';
import { Comment } from './Comment';

type Entry = Schema<'TimelineEntry'>;

const EVENTS: Record<string, [words: string, Icon: LucideIcon, color: string]> = {
  submitted: ['submitted this', Send, 'ink'],
  accepted: ['accepted this', Check, 'green'],
  declined: ['declined this', X, 'red'],
  cancelled: ['cancelled this', Ban, 'gray'],
  approved: ['approved this', ThumbsUp, 'green'],
  waived: ['waived a check', ShieldOff, 'yellow'],
  changes_requested: ['requested changes', Undo2, 'yellow'],
  resubmitted: ['resubmitted this', Send, 'ink'],
  edited: ['edited the content', Pencil, 'gray'],
  assigned: ['assigned this', UserRound, 'gray'],
  unassigned: ['took the assignment off', UserRound, 'gray'],
  ticked: ['ticked an item', SquareCheck, 'green'],
  unticked: ['took a tick back', Square, 'gray'],
  not_published: ['held the version back', Clock, 'gray'],
  held: ['kept this open', Clock, 'gray'],
  comment_deleted: ['wrote a comment, since deleted,', Trash2, 'gray'],
};

export function Timeline({ requestId, entries }: { requestId: string; entries: Entry[] }): ReactNode {
  if (entries.length === 0) return null;
  return (
    <Stack component="ol" aria-label="Timeline" gap="sm" m={0} p={0}>
      {entries.map((entry) =>
        entry.type === 'C' ? (
          <Comment key={entry.id} requestId={requestId} entry={entry} />
        ) : (
          <Event key={entry.id} entry={entry} />
        ),
      )}
    </Stack>
  );
}

function Event({ entry: { payload, expanded, created, updated } }: { entry: Entry }): ReactNode {
  const { event = '', reason } = payload;
  const [words, Icon, color] = EVENTS[event] ?? [event, Clock, 'gray'];
  return (
    <Group component="li" wrap="nowrap" align="flex-start" gap="xs" px="sm">
      <ThemeIcon variant="light" color={color} radius="xl">
        <Icon size={15} />
      </ThemeIcon>
      <Box miw={0} pt={4}>
        <Text size="sm">
          <b>{expanded.created_by.name}</b> {words}{' '}
          {event === 'assigned' && (
            <>to {reason === expanded.created_by.name ? 'themselves' : <b>{reason}</b>} </>
          )}
          <When at={event === 'edited' ? updated : created} />
        </Text>
        {reason && event !== 'assigned' && (
          <Text size="sm" c="dimmed">
            {reason}
          </Text>
        )}
      </Box>
    </Group>
  );
}
