import { Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** Stands in for what the form has no input for. */
export function Kept({ name = 'This part' }: { name?: string }): ReactNode {
  return (
    <Paper withBorder p="xs" bg="gray.0" miw={0} flex={1}>
      <Text size="sm">{name} can be changed only in the JSON view.</Text>
    </Paper>
  );
}
