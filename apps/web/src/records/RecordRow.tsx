import { Anchor, Badge, Box, Group, Text } from '@mantine/core';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
import { creatorName, listAt, textAt, titleOf } from '../shared/record-fields';
import { labelIn, RESOURCE_TYPES } from '../shared/vocabularies';

const NAMES_SHOWN = 3;

/** A draft or a record in a list, with `children` at its right. */
export function RecordRow({
  record,
  children,
}: {
  record: Schema<'Record'>;
  children?: ReactNode;
}): ReactNode {
  const creators = listAt(record, 'metadata.creators');
  const names =
    creators.slice(0, NAMES_SHOWN).map(creatorName).join(', ') +
    (creators.length > NAMES_SHOWN ? ' and others' : '');
  const facts = [
    names,
    labelIn(RESOURCE_TYPES, textAt(record, 'metadata.resource_type.id')),
    textAt(record, 'metadata.publication_date'),
  ];
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Anchor component={Link} to={`/${record.is_draft ? 'uploads' : 'records'}/${record.id}`} fw={600}>
          {titleOf(record)}
        </Anchor>
        <Text size="sm" c="dimmed">
          {facts.filter(Boolean).join(' · ')}
        </Text>
      </Box>
      <Group gap="xs">
        {record.access.record !== 'public' && (
          <Badge color="gray" leftSection={<Lock size={12} />}>
            Restricted
          </Badge>
        )}
        {children}
      </Group>
    </Group>
  );
}
