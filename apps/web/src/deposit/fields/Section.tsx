import { Card, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Counts } from '../findings/Counts';
import { type SectionId, SECTIONS } from '../model/places';
import { useDeposit, useDestination } from '../use-deposit';

export function Section({
  id,
  about,
  children,
}: {
  id: SectionId;
  about?: string;
  children: ReactNode;
}): ReactNode {
  const findings = useDeposit((deposit) => deposit.findings).filter(({ place }) => place.section === id);
  const ref = useDestination(`section-${id}`);
  return (
    <Card ref={ref} id={`section-${id}`} tabIndex={-1} role="region" aria-label={SECTIONS[id]}>
      <Group gap="xs">
        <Title order={2} size="h3">
          {SECTIONS[id]}
        </Title>
        <Counts findings={findings} />
      </Group>
      {about && (
        <Text size="sm" c="dimmed">
          {about}
        </Text>
      )}
      <Stack gap="sm" mt="sm">
        {children}
      </Stack>
    </Card>
  );
}
