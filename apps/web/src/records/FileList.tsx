import { Anchor, Group, Text } from '@mantine/core';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { counted, fileSize } from '../shared/format';

export function FileList({ record: { id, is_draft, files } }: { record: Schema<'Record'> }): ReactNode {
  if (files.count === 0 || !files.entries) {
    return (
      <Text size="sm" c="dimmed">
        {files.count === 0
          ? 'There are no files.'
          : `You do not have access to its ${counted(files.count, 'file')}.`}
      </Text>
    );
  }
  const folder = `/api/records/${id}${is_draft ? '/draft' : ''}/files`;
  return (
    <ul className="rows" aria-label="Files">
      {Object.entries(files.entries).map(([key, { size }]) => (
        <Group component="li" key={key} wrap="nowrap" gap="xs" py="xs">
          <Download size={16} />
          <Anchor href={`${folder}/${encodeURIComponent(key)}/content`} download size="sm" miw={0}>
            {key}
          </Anchor>
          <Text size="sm" c="dimmed" flex="none" ml="auto">
            {typeof size === 'number' && fileSize(size)}
          </Text>
        </Group>
      ))}
    </ul>
  );
}
