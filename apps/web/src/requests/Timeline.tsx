import { Box, Button, Card, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import { Ban, Check, Clock, type LucideIcon, Send, ShieldOff, ThumbsUp, Trash2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useAccount } from '../api/session';
import { Confirm } from '../shared/Confirm';
import { Prose } from '../shared/Prose';
import { When } from '../shared/When';

type Entry = Schema<'TimelineEntry'>;

const EVENTS: Record<string, [words: string, Icon: LucideIcon, color: string]> = {
  submitted: ['submitted this', Send, 'ink'],
  accepted: ['accepted this', Check, 'green'],
  declined: ['declined this', X, 'red'],
  cancelled: ['cancelled this', Ban, 'gray'],
  approved: ['approved this', ThumbsUp, 'green'],
  waived: ['waived a check', ShieldOff, 'yellow'],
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

function Event({ entry: { payload, expanded, created } }: { entry: Entry }): ReactNode {
  const { event = '', reason } = payload;
  const [words, Icon, color] = EVENTS[event] ?? [event, Clock, 'gray'];
  return (
    <Group component="li" wrap="nowrap" align="flex-start" gap="xs" px="sm">
      <ThemeIcon variant="light" color={color} radius="xl">
        <Icon size={15} />
      </ThemeIcon>
      <Box miw={0} pt={4}>
        <Text size="sm">
          <b>{expanded.created_by.name}</b> {words} <When at={created} />
        </Text>
        {reason && (
          <Text size="sm" c="dimmed">
            {reason}
          </Text>
        )}
      </Box>
    </Group>
  );
}

function Comment({ requestId, entry }: { requestId: string; entry: Entry }): ReactNode {
  const { id, payload, expanded, created, revision_id } = entry;
  const own = useAccount()?.id === expanded.created_by.id;
  const [deleting, setDeleting] = useState(false);
  async function retract(): Promise<void> {
    const path = { id: requestId, comment: id };
    await ask(api.DELETE('/api/requests/{id}/comments/{comment}', { params: { path } }));
    await refreshAll();
  }
  return (
    <Card component="li" padding={0}>
      <Group justify="space-between" wrap="nowrap" gap="xs" bg="gray.0" px="md" py={6}>
        <Text size="sm" miw={0}>
          <b>{expanded.created_by.name}</b> commented <When at={created} />
          {revision_id > 1 && ' (edited)'}
        </Text>
        {own && (
          <Button
            variant="subtle"
            flex="none"
            size="compact-xs"
            aria-label="Delete this comment"
            onClick={() => setDeleting(true)}
          >
            Delete
          </Button>
        )}
      </Group>
      <Prose html={payload.content ?? ''} fz="sm" px="md" py="sm" />
      {deleting && (
        <Confirm
          title="Delete your comment?"
          verb="Delete"
          danger
          onConfirm={retract}
          onClose={() => setDeleting(false)}
        >
          <Text size="sm">The timeline will still show that there was one.</Text>
        </Confirm>
      )}
    </Card>
  );
}
