import {
  ActionIcon,
  Anchor,
  Button,
  Checkbox,
  FileButton,
  Group,
  Progress,
  Stack,
  Text,
} from '@mantine/core';
import { Trash2, Upload } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { valueAt } from '#rules';
import { api, ask, type Schema } from '../../api/client';
import { Confirm } from '../../shared/Confirm';
import { fileSize } from '../../shared/format';
import { StandingBadge } from '../../shared/Severity';
import { Rows } from '../fields/Rows';
import { Section } from '../fields/Section';
import { mayEdit } from '../model/editor';
import { useDeposit, useEditor, useSaving } from '../use-deposit';
import { type Transfer, useUploads } from '../use-uploads';

export function Files(): ReactNode {
  const files = useDeposit((deposit) => deposit.files);
  const published = useDeposit(({ draft }) => draft?.is_published === true);
  const changeable = useDeposit(mayEdit) && !published;
  const byKey = new Map(files.map((file) => [file.key, file]));
  return (
    <Section
      id="files"
      about={published ? 'Published files do not change. For other files, make a new version.' : undefined}
    >
      <Rows input="files" noun="file" rows={[...byKey.keys()]} footer={changeable && <AddFiles />}>
        {(key) => <FileRow file={byKey.get(key) as Schema<'File'>} changeable={changeable} />}
      </Rows>
    </Section>
  );
}

function FileRow({ file, changeable }: { file: Schema<'File'>; changeable: boolean }): ReactNode {
  const editor = useEditor();
  const [deleting, setDeleting] = useState(false);
  const { key, status, size = 0, transfer } = file;
  const sent = Math.floor((100 * (transfer.received?.length ?? 0)) / (transfer.parts ?? 1));
  async function remove(): Promise<void> {
    const path = { ...editor.address.params.path, key };
    await ask(api.DELETE('/api/records/{id}/draft/files/{key}', { params: { path } }));
    await editor.refresh();
  }
  return (
    <Group gap="xs" wrap="nowrap">
      <Text size="sm" flex={1} miw={0}>
        {status === 'completed' ? (
          <Anchor
            href={file.file_id === undefined ? file.links.original : new URL(file.links.content).pathname}
            inherit
          >
            {key}
          </Anchor>
        ) : (
          key
        )}
      </Text>
      {status === 'completed' ? (
        <Text size="sm" c="dimmed">
          {fileSize(size)}
        </Text>
      ) : (
        <StandingBadge of="pending">{sent > 0 ? `${String(sent)}% sent` : 'Unfinished'}</StandingBadge>
      )}
      {changeable && (
        <ActionIcon variant="subtle" aria-label={`Delete ${key}`} onClick={() => setDeleting(true)}>
          <Trash2 size={16} />
        </ActionIcon>
      )}
      {deleting && (
        <Confirm
          title="Delete this file?"
          verb="Delete file"
          danger
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          <Text size="sm">“{key}” will be removed from this draft.</Text>
        </Confirm>
      )}
    </Group>
  );
}

function AddFiles(): ReactNode {
  const editor = useEditor();
  const { transfers, add, dismiss } = useUploads();
  const enabled = useDeposit(({ content }) => valueAt(content, 'files.enabled') !== false);
  const isEmpty = useDeposit(({ files }) => files.length === 0) && transfers.length === 0;
  const isNewVersion = useDeposit(({ draft }) => draft?.status === 'new_version_draft');
  const reset = useRef<() => void>(null);
  const takeOver = useSaving(async () => {
    await editor.save();
    await ask(api.POST('/api/records/{id}/draft/actions/files-import', editor.address));
    await editor.refresh();
  });
  return (
    <>
      {transfers.map((transfer) => (
        <TransferRow
          key={transfer.id}
          transfer={transfer}
          onDismiss={() => dismiss(transfer)}
          onRetry={() => {
            dismiss(transfer);
            add([transfer.file]);
          }}
        />
      ))}
      {enabled && (
        <Group
          className="deposit-drop"
          justify="center"
          gap="sm"
          onDragOver={(event) => event.preventDefault()}
          onDrop={(event) => {
            event.preventDefault();
            add([...event.dataTransfer.files]);
          }}
        >
          <Text size="sm" c="dimmed">
            Drop files here, or
          </Text>
          <FileButton
            multiple
            onChange={add}
            resetRef={reset}
            inputProps={{ 'aria-label': 'Files to upload' }}
          >
            {({ onClick }) => (
              <Button
                variant="default"
                leftSection={<Upload size={16} />}
                onClick={() => {
                  // A file input stays silent when the same file is chosen again.
                  reset.current?.();
                  onClick();
                }}
              >
                Choose files
              </Button>
            )}
          </FileButton>
          {isNewVersion && (
            <Button variant="default" loading={takeOver.isPending} onClick={() => takeOver.mutate()}>
              Import the previous files
            </Button>
          )}
        </Group>
      )}
      {(isEmpty || !enabled) && (
        <Checkbox
          label="This record has no files"
          checked={!enabled}
          onChange={({ target }) => editor.set('files.enabled', !target.checked)}
        />
      )}
    </>
  );
}

interface TransferProps {
  transfer: Transfer;
  onDismiss: () => void;
  onRetry: () => void;
}

function TransferRow({ transfer: { file, share, failure }, onDismiss, onRetry }: TransferProps): ReactNode {
  return (
    <Stack gap={4}>
      <Group gap="xs" wrap="nowrap">
        <Text size="sm" flex={1} miw={0}>
          {file.name} ·{' '}
          {failure ? 'not uploaded' : `${String(Math.floor(share * 100))}% of ${fileSize(file.size)}`}
        </Text>
        {failure && (
          <Button size="compact-sm" variant="default" onClick={onRetry}>
            Try again
          </Button>
        )}
        <Button size="compact-sm" variant="subtle" onClick={onDismiss}>
          {failure ? 'Dismiss' : 'Cancel'}
        </Button>
      </Group>
      {failure ? (
        <Text size="sm" c="red.7" role="alert">
          {failure}
        </Text>
      ) : (
        <Progress value={share * 100} aria-label={`Upload of ${file.name}`} />
      )}
    </Stack>
  );
}
