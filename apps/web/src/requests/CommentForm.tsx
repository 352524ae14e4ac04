import { Button, Group, Stack } from '@mantine/core';
import { useSessionStorage, useWindowEvent } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useAccount } from '../api/session';
import { asComment, CommentInput } from '../shared/CommentInput';
import { Failure } from '../shared/Failure';

export function CommentForm({ requestId: id }: { requestId: string }): ReactNode {
  const [author] = useState(useAccount()?.id ?? '');
  // Kept by the browser's tab, so that a look at the checks or the draft costs no typing.
  const [text, setText] = useSessionStorage({
    key: `comment:${author}:${id}`,
    defaultValue: '',
    getInitialValueInEffect: false,
  });
  useWindowEvent('beforeunload', (event) => {
    if (text.trim()) event.preventDefault();
  });
  const post = useMutation({
    mutationFn: async () => {
      const body = { payload: asComment(text) };
      await ask(api.POST('/api/requests/{id}/comments', { params: { path: { id } }, body }));
      setText('');
    },
    onSuccess: refreshAll,
  });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        post.mutate();
      }}
    >
      <Stack gap="xs">
        <CommentInput label="Add a comment" readOnly={post.isPending} value={text} onText={setText} />
        {post.error && <Failure error={post.error} title="Your comment was not sent" />}
        <Group justify="flex-end">
          <Button type="submit" disabled={!text.trim()} loading={post.isPending}>
            Comment
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
