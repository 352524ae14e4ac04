import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { StandingIcon } from '../shared/Severity';
import type { Remark } from './remarks';

export function RemarkList({ remarks }: { remarks: Remark[] }): ReactNode {
  if (remarks.length === 0) return null;
  return (
    <Stack gap={2} aria-live="polite">
      {remarks.map(({ message, severity }, index) => (
        <Group key={index} gap={6} wrap="nowrap" align="flex-start">
          <StandingIcon of={severity} />
          <Text size="sm" miw={0} c={severity === 'error' ? 'red.7' : 'yellow.7'}>
            {message}
          </Text>
        </Group>
      ))}
    </Stack>
  );
}
