import { Code, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Json } from '#rules';

/** Stands in for what the form has no input for. */
export function Kept({ name = 'This part', value }: { name?: string; value: Json | undefined }): ReactNode {
  return (
    <Paper withBorder p="xs" bg="gray.0" miw={0} flex={1}>
      <Text size="sm">{name} can be changed only in the JSON view.</Text>
      {value !== undefined && (
        <Text lineClamp={2} style={{ overflowWrap: 'anywhere' }}>
          <Code>{JSON.stringify(value)}</Code>
        </Text>
      )}
    </Paper>
  );
}
