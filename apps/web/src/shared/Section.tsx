import { Card, Stack, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  children: ReactNode;
}

export function Section({ title, children }: Props): ReactNode {
  return (
    <Stack component="section" aria-label={title} gap="xs">
      <Title order={2}>{title}</Title>
      {children}
    </Stack>
  );
}

/** A part of a form, in a box of its own. */
export function FormSection({ title, children }: Props): ReactNode {
  return (
    <Card padding="lg">
      <Section title={title}>
        <Stack>{children}</Stack>
      </Section>
    </Card>
  );
}
