import { Card, Stack, Text } from '@mantine/core';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';

export function Empty({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <Card padding="xl" bg="gray.0">
      <Stack align="center" gap={6} ta="center">
        <Inbox size={28} color="var(--mantine-color-dimmed)" />
        <Text fw={600}>{title}</Text>
        {children && (
          <Text size="sm" c="dimmed" maw={480} mb={action ? 'xs' : 0}>
            {children}
          </Text>
        )}
        {action}
      </Stack>
    </Card>
  );
}
