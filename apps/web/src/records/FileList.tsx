import { Anchor, Box, Button, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Download, ExternalLink, File } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { counted, fileSize } from '../shared/format';
import { Loaded } from '../shared/Loaded';
import { FilePreview } from './FilePreview';

export function FileList({ record }: { record: Schema<'Record'> }): ReactNode {
  const { id, is_draft, files, revision_id } = record;
  const [shown, setShown] = useState<string>();
  const isListed = files.count > 0 && files.entries !== undefined;
  const query = useQuery({
    queryKey: ['files', id, is_draft, revision_id],
    enabled: isListed,
    // A revision's files do not change, and after an accept the draft is gone.
    staleTime: 'static',
    queryFn: () =>
      ask(
        api.GET(is_draft ? '/api/records/{id}/draft/files' : '/api/records/{id}/files', {
          params: { path: { id } },
        }),
      ),
  });
  if (!isListed) {
    return (
      <Text size="sm" c="dimmed">
        {files.count === 0
          ? 'There are no files.'
          : `You do not have access to its ${counted(files.count, 'file')}.`}
      </Text>
    );
  }
  return (
    <Loaded query={query}>
      {({ entries }) => (
        <>
          <ul className="rows" aria-label="Files">
            {entries
              .filter(({ status }) => status === 'completed')
              .map((file) => (
                <Group component="li" key={file.key} wrap="nowrap" gap="xs" py="xs">
                  <Name file={file} />
                  <Text size="sm" c="dimmed" flex="none" ml="auto">
                    {file.size !== undefined && fileSize(file.size)}
                  </Text>
                  {file.links.preview && (
                    <Button
                      variant="default"
                      size="compact-xs"
                      flex="none"
                      aria-label={`View ${file.key}`}
                      onClick={() => setShown(file.key)}
                    >
                      View
                    </Button>
                  )}
                </Group>
              ))}
          </ul>
          {record.links.archive && files.count > 1 && (
            <Group>
              <Button
                component="a"
                href={new URL(record.links.archive).pathname}
                download
                variant="default"
                size="xs"
                leftSection={<Download size={14} />}
              >
                Download all ({fileSize(files.total_bytes)})
              </Button>
            </Group>
          )}
          {entries.some(({ file_id }) => file_id === undefined) && record.imported && (
            <Text size="sm" c="dimmed">
              This record was imported, and its files are in the original repository.
            </Text>
          )}
          {shown !== undefined && (
            <FilePreview record={record} name={shown} onClose={() => setShown(undefined)} />
          )}
        </>
      )}
    </Loaded>
  );
}

function Name({ file: { key, file_id, checksum, links } }: { file: Schema<'File'> }): ReactNode {
  const href = file_id === undefined ? links.original : new URL(links.content).pathname;
  const Icon = file_id === undefined ? (href ? ExternalLink : File) : Download;
  return (
    <>
      <Icon size={16} style={{ flex: 'none' }} />
      <Box miw={0}>
        {href ? (
          <Anchor href={href} download={file_id !== undefined} rel="noreferrer" size="sm">
            {key}
          </Anchor>
        ) : (
          <Text size="sm">{key}</Text>
        )}
        <Text size="xs" c="dimmed" ff="monospace">
          {checksum}
        </Text>
      </Box>
    </>
  );
}
