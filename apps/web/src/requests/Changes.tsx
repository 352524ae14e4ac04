import { Badge, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { labelIn, LICENCES, RESOURCE_TYPES, type Vocabulary } from '../shared/vocabularies';
import { When } from '../shared/When';

const KINDS = {
  added: ['Added', 'green'],
  removed: ['Removed', 'red'],
  changed: ['Changed', 'yellow'],
  reordered: ['Reordered', 'gray'],
};

const VOCABULARIES: Record<string, Vocabulary | undefined> = {
  'metadata.rights': LICENCES,
  'metadata.resource_type': RESOURCE_TYPES,
};
const titled = (field: string, text?: string): string | undefined =>
  text && labelIn(VOCABULARIES[field] ?? {}, text);

export function Changes({ changes: found }: { changes: Schema<'Changes'> | undefined }): ReactNode {
  if (!found?.since)
    return (
      <Empty title="There is nothing to compare with">
        Changes are shown while a request is open, if what was submitted has been kept.
      </Empty>
    );
  const { since, changes, total } = found;
  const start = since.event === 'submitted' ? 'it was submitted' : 'changes were requested';
  if (total === 0) return <Empty title={`Nothing has changed since ${start}`} />;
  return (
    <Stack gap="xs">
      <Text size="sm" c="dimmed">
        {counted(total, 'change')} since {start} <When at={since.at} />.
        {total > changes.length && ` Only ${changes.length} are listed.`}
      </Text>
      <ul className="rows" aria-label="Changes">
        {changes.map(({ field, label, kind, before, after }, index) => (
          <Stack component="li" key={index} gap={4}>
            <Group gap="xs">
              <Text size="sm" fw={600} miw={0}>
                {label}
              </Text>
              <Badge color={KINDS[kind][1]}>{KINDS[kind][0]}</Badge>
            </Group>
            <Side word={kind === 'changed' ? 'Was' : undefined} colour="red.0" text={titled(field, before)} />
            <Side
              word={kind === 'changed' ? 'Now' : undefined}
              colour="green.0"
              text={titled(field, after)}
            />
          </Stack>
        ))}
      </ul>
    </Stack>
  );
}

function Side({ word, colour, text }: { word?: string; colour: string; text?: string }): ReactNode {
  return (
    text !== undefined && (
      <Text size="sm" bg={colour} px="xs" py={4} bdrs="sm" className="prose-lines">
        {word && <b>{word}: </b>}
        {text}
      </Text>
    )
  );
}
