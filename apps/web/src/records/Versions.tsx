import { Anchor, Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { textAt } from '../shared/record-fields';
import { SearchList } from '../shared/SearchList';
import { Section } from '../shared/Section';

export function Versions({ id, sharedDoi }: { id: string; sharedDoi?: string }): ReactNode {
  return (
    <div id="versions">
      <Section title="Versions">
        <SearchList
          name="versions"
          of={[id]}
          load={(query) => ask(api.GET('/api/records/{id}/versions', { params: { path: { id }, query } }))}
          empty={null}
        >
          {(version) => (
            <Group gap="xs">
              {version.id === id ? (
                <Text size="sm" fw={600} aria-current="page">
                  Version {version.versions.index}
                </Text>
              ) : (
                <Anchor component={Link} to={`/records/${version.id}`} size="sm">
                  Version {version.versions.index}
                </Anchor>
              )}
              {version.versions.is_latest && <Badge>Latest</Badge>}
              <Text size="sm" c="dimmed" ml="auto">
                {textAt(version, 'metadata.publication_date')}
              </Text>
            </Group>
          )}
        </SearchList>
        {sharedDoi && (
          <Text size="sm">
            To cite all versions, use{' '}
            <Anchor href={sharedDoi} rel="noreferrer" inherit underline="always">
              {sharedDoi}
            </Anchor>
            , which leads to the latest.
          </Text>
        )}
      </Section>
    </div>
  );
}
