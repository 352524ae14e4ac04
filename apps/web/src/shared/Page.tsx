import { Box, Group, Stack, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** Under the title: state, author, date. */
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, about, actions, children }: Props): ReactNode {
  useDocumentTitle(`${title} · Imprimatur`);
  return (
    <Stack gap="md">
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 20rem" miw={0}>
          <Title order={1}>{title}</Title>
          {about && (
            <Box mt={6} c="dimmed" fz="sm">
              {about}
            </Box>
          )}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}
