import { Box, Group, Modal, Stack, Table, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { useReturnFocus } from '../shared/Confirm';
import { counted, fileSize } from '../shared/format';
import { Loaded } from '../shared/Loaded';
import { Prose } from '../shared/Prose';

type Preview = Required<Schema<'FilePreview'>>;

export function FilePreview({
  record: { id, is_draft, revision_id },
  name,
  onClose,
}: {
  record: Schema<'Record'>;
  name: string;
  onClose: () => void;
}): ReactNode {
  const query = useQuery({
    queryKey: ['file-preview', id, is_draft, revision_id, name],
    queryFn: () =>
      ask(
        api.GET(
          is_draft ? '/api/records/{id}/draft/files/{key}/preview' : '/api/records/{id}/files/{key}/preview',
          { params: { path: { id, key: name } } },
        ),
      ),
  });
  useReturnFocus();
  return (
    <Modal opened onClose={onClose} title={name} size="xl" returnFocus={false}>
      <Loaded query={query}>
        {({ readme, sheets = [], members, members_total = 0, unread }) => (
          <Stack>
            {members && <Members members={members} total={members_total} />}
            {readme && members && <Title order={3}>{readme.name}</Title>}
            {readme &&
              (readme.html ? (
                <Prose html={readme.html} fz="sm" />
              ) : (
                <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
                  {readme.text.trim() || 'It is empty.'}
                </Text>
              ))}
            {sheets.map((sheet, index) => (
              <Sheet key={index} sheet={sheet} />
            ))}
            {unread && (
              <Text size="sm" c="dimmed">
                Not all of it can be shown: {unread}.
              </Text>
            )}
          </Stack>
        )}
      </Loaded>
    </Modal>
  );
}

function Members({ members, total }: { members: Preview['members']; total: number }): ReactNode {
  return (
    <>
      <Text size="sm" c="dimmed">
        It holds {counted(total, 'file')}
        {total > members.length && `, of which these are the first ${members.length}`}.
      </Text>
      {members.length > 0 && (
        <Box
          component="ul"
          className="rows"
          aria-label="Members"
          mah={360}
          tabIndex={0}
          style={{ overflowY: 'auto' }}
        >
          {members.map(({ name, size }, index) => (
            <Group component="li" key={index} justify="space-between" wrap="nowrap" py={4}>
              <Text size="sm" miw={0}>
                {name}
              </Text>
              <Text size="sm" c="dimmed" flex="none">
                {size !== undefined && fileSize(size)}
              </Text>
            </Group>
          ))}
        </Box>
      )}
    </>
  );
}

function Sheet({ sheet: { name, rows, is_cut } }: { sheet: Preview['sheets'][number] }): ReactNode {
  const width = Math.max(0, ...rows.map(({ length }) => length));
  return (
    <Stack gap={6}>
      {name && <Title order={3}>{name}</Title>}
      {rows.length === 0 ? (
        <Text size="sm">It is empty.</Text>
      ) : (
        <Box
          role="region"
          aria-label={`First rows${name ? ` of ${name}` : ''}`}
          tabIndex={0}
          style={{ overflowX: 'auto' }}
        >
          <Table withTableBorder withColumnBorders striped fz="sm" style={{ whiteSpace: 'nowrap' }}>
            <Table.Tbody>
              {rows.map((cells, row) => (
                <Table.Tr key={row} fw={row === 0 ? 600 : undefined}>
                  {Array.from({ length: width }, (_, column) => (
                    <Table.Td key={column}>{cells[column]}</Table.Td>
                  ))}
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
        </Box>
      )}
      {is_cut && (
        <Text size="sm" c="dimmed">
          Only its beginning is shown.
        </Text>
      )}
    </Stack>
  );
}
