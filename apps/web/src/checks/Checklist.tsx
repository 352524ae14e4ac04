import { Checkbox, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { notifyFailure } from '../shared/notify';
import { When } from '../shared/When';
import type { Run } from './runs';

interface Props {
  run: Run;
  /** Given to someone who may tick: the request, and the revision that they have before them. */
  ticking?: { requestId: string; revisionId?: number };
}

export function Checklist({ run, ticking }: Props): ReactNode {
  const { mutate, isPending, variables } = useMutation({
    mutationFn: ({ item, action }: { item: string; action: 'tick' | 'untick' }) =>
      ask(
        api.POST(`/api/requests/{id}/actions/${action}`, {
          params: { path: { id: ticking?.requestId ?? '' } },
          body: { item, config_id: run.config_id, revision_id: ticking?.revisionId },
        }),
      ),
    onError: notifyFailure,
    onSettled: refreshAll,
  });
  if (!run.checklist) return null;
  return (
    <Stack gap="xs" px="md" py="xs">
      {run.checklist.map(({ id, text, user, ticked_at }) => (
        <Checkbox
          key={id}
          label={text}
          description={
            user &&
            ticked_at && (
              <>
                Ticked by {user.name} <When at={ticked_at} />
              </>
            )
          }
          checked={isPending && variables.item === id ? variables.action === 'tick' : user !== null}
          // Not `disabled`, which would make the text too faint to read.
          aria-disabled={!ticking}
          onChange={({ currentTarget }) =>
            ticking && mutate({ item: id, action: currentTarget.checked ? 'tick' : 'untick' })
          }
        />
      ))}
    </Stack>
  );
}
