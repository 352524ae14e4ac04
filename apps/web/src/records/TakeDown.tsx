import { Checkbox, Text, Textarea } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { useAccount } from '../api/session';
import { ConfirmButton } from '../shared/ConfirmButton';

/** For administrators alone. */
export function TakeDown({ record: { id, versions, access } }: { record: Schema<'Record'> }): ReactNode {
  const hasOthers = versions.index > 1 || !versions.is_latest;
  const [{ note, all, cited }, change] = useSetState({ note: '', all: hasOthers, cited: true });
  const queries = useQueryClient();
  if (!useAccount()?.admin) return null;

  async function takeDown(): Promise<void> {
    const body = { note, all_versions: all, citation_text: cited ? undefined : '' };
    await ask(api.DELETE('/api/records/{id}/delete', { params: { path: { id } }, body }));
    // A refresh that fails would leave the record on show.
    await queries.resetQueries({ queryKey: ['record-page'] });
  }

  return (
    <ConfirmButton
      label="Take down"
      title="Take this record down"
      verb="Take it down"
      danger
      onConfirm={takeDown}
    >
      <Text size="sm">
        Its page and its downloads stop working, and its DOI is hidden. Its owner is told. You can restore it
        under Administration.
      </Text>
      <Textarea
        label="Reason"
        description="Anyone who opens its address reads this."
        required
        rows={4}
        resize="vertical"
        maxLength={2000}
        data-autofocus
        value={note}
        onChange={({ currentTarget }) => change({ note: currentTarget.value })}
      />
      {hasOthers && (
        <Checkbox
          label="All its versions"
          description="Otherwise, files that another version has too can still be had there."
          checked={all}
          onChange={({ currentTarget }) => change({ all: currentTarget.checked })}
        />
      )}
      {access.record === 'public' && (
        <Checkbox
          label="Go on showing its title and authors"
          checked={cited}
          onChange={({ currentTarget }) => change({ cited: currentTarget.checked })}
        />
      )}
    </ConfirmButton>
  );
}
