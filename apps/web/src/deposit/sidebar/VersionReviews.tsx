import { Anchor, Card, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../../api/client';
import { StandingIcon } from '../../shared/Severity';

const STATES = {
  needed: ['skipped', 'Has yet to be asked about this content'],
  open: ['pending', 'Is reviewing it'],
  accepted: ['passed', 'Has accepted this content'],
} as const;

export function VersionReviews({
  reviews,
}: {
  reviews: NonNullable<Schema<'Record'>['ui']['version_reviews']>;
}): ReactNode {
  return (
    <Card role="region" aria-label="Reviews of this version">
      <Stack gap="xs">
        <Title order={2} size="h3">
          Reviews of this version
        </Title>
        {reviews.map(({ community, state, request_id }, index) => {
          const [standing, words] = STATES[state];
          const name = community?.metadata.title ?? 'A restricted community';
          return (
            <Group key={index} gap={8} wrap="nowrap" align="flex-start">
              <StandingIcon of={standing} label={words} />
              <Text size="sm" miw={0}>
                {request_id ? (
                  <Anchor component={Link} to={`/requests/${request_id}`} inherit>
                    {name}
                  </Anchor>
                ) : (
                  name
                )}
                <Text component="span" display="block" size="xs" c="dimmed">
                  {words}
                </Text>
              </Text>
            </Group>
          );
        })}
      </Stack>
    </Card>
  );
}
