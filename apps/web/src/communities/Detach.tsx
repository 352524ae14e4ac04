import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { notifyDone } from '../shared/notify';
import { textAt } from '../shared/record-fields';
import type { Community } from './use-community';

export function Detach({ parentId, child }: { parentId: string; child: Community }): ReactNode {
  const title = textAt(child, 'metadata.title');

  async function detach(): Promise<void> {
    const path = { id: parentId, child: child.id };
    await ask(api.DELETE('/api/communities/{id}/subcommunities/{child}', { params: { path } }));
    notifyDone(`${title} has been detached.`);
    await refreshAll();
  }

  return (
    <ConfirmButton
      label="Detach"
      row={title}
      title="Detach this subcommunity?"
      verb="Detach subcommunity"
      danger
      onConfirm={detach}
    >
      <Text size="sm">
        <b>{title}</b> goes on by itself. Its present records stay in both communities; new ones no longer go
        into the parent.
      </Text>
    </ConfirmButton>
  );
}
