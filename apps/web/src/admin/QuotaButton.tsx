import { Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Account } from '../api/session';
import { ConfirmButton } from '../shared/ConfirmButton';
import { fileSize } from '../shared/format';

const GIGABYTE = 1e9;

interface Props {
  user: Account;
  onSave: (bytes: number | null, done: string) => Promise<void>;
}

export function QuotaButton({ user: { name, quota_size }, onSave }: Props): ReactNode {
  const [gigabytes, setGigabytes] = useState(quota_size === null ? '' : String(quota_size / GIGABYTE));

  function save(): Promise<void> {
    if (gigabytes === '') return onSave(null, `${name} has no quota.`);
    const bytes = Math.round(Number(gigabytes) * GIGABYTE);
    return onSave(bytes, `${name} has a quota of ${fileSize(bytes)}.`);
  }

  return (
    <ConfirmButton
      label="Set quota"
      row={name}
      title={`A quota for ${name}`}
      verb="Save quota"
      onConfirm={save}
    >
      <Text size="sm">
        It limits the files of all their drafts and records together. What they have already stays.
      </Text>
      <TextInput
        label="Quota in GB"
        description="Leave it empty for no quota."
        type="number"
        min={0}
        step="any"
        data-autofocus
        value={gigabytes}
        onChange={(event) => {
          setGigabytes(event.currentTarget.value);
        }}
      />
    </ConfirmButton>
  );
}
