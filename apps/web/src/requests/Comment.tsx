import { Button, Card, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useAccount } from '../api/session';
import { CommentInput } from '../shared/CommentInput';
import { Confirm } from '../shared/Confirm';
import { Prose } from '../shared/Prose';
import { When } from '../shared/When';

export function Comment({
  requestId,
  entry,
}: {
  requestId: string;
  entry: Schema<'TimelineEntry'>;
}): ReactNode {
  const { id, payload, expanded, created, revision_id, permissions } = entry;
  const own = useAccount()?.id === expanded.created_by.id;
  const [deleting, setDeleting] = useState(false);
  const [edited, setEdited] = useState<string>();
  const params = { path: { id: requestId, comment: id } };
  // One that came as HTML is edited as HTML, so that nothing of it is lost.
  const format = payload.markdown === undefined && /[<&]/.test(payload.content ?? '') ? 'html' : 'markdown';
  const action = (word: string, onClick: () => void): ReactNode => (
    <Button variant="subtle" size="compact-xs" aria-label={`${word} this comment`} onClick={onClick}>
      {word}
    </Button>
  );
  return (
    <Card component="li" padding={0}>
      <Group justify="space-between" wrap="nowrap" gap="xs" bg="gray.0" px="md" py={6}>
        <Text size="sm" miw={0}>
          <b>{expanded.created_by.name}</b> commented <When at={created} />
          {revision_id > 1 && ' (edited)'}
        </Text>
        <Group gap={0} wrap="nowrap" flex="none">
          {own && action('Edit', () => setEdited(payload.markdown ?? payload.content))}
          {permissions.can_delete_comment && action('Delete', () => setDeleting(true))}
        </Group>
      </Group>
      <Prose html={payload.content ?? ''} fz="sm" px="md" py="sm" />
      {edited !== undefined && (
        <Confirm
          title="Edit your comment"
          verb="Save"
          wide
          onConfirm={() =>
            ask(
              api.PUT('/api/requests/{id}/comments/{comment}', {
                params,
                body: { payload: { content: edited, format } },
              }),
            ).then(refreshAll)
          }
          onClose={() => setEdited(undefined)}
        >
          <CommentInput
            label="Comment"
            required
            data-autofocus
            rows={8}
            value={edited}
            onText={setEdited}
            {...(format === 'html' && { description: 'This comment is written in HTML.' })}
          />
        </Confirm>
      )}
      {deleting && (
        <Confirm
          title={own ? 'Delete your comment?' : `Delete this comment by ${expanded.created_by.name}?`}
          verb="Delete"
          danger
          onConfirm={() =>
            ask(api.DELETE('/api/requests/{id}/comments/{comment}', { params })).then(refreshAll)
          }
          onClose={() => setDeleting(false)}
        >
          <Text size="sm">
            The timeline will still show that there was one{!own && ', and that you deleted it'}.
          </Text>
        </Confirm>
      )}
    </Card>
  );
}
