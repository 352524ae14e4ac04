import { Box, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  about?: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function AdminSection({ title, about, actions, children }: Props): ReactNode {
  return (
    <Stack gap="md">
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 20rem">
          <Title order={2}>{title}</Title>
          {about && (
            <Text c="dimmed" size="sm">
              {about}
            </Text>
          )}
        </Box>
        {actions}
      </Group>
      {children}
    </Stack>
  );
}
