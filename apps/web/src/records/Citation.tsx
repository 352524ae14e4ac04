import { Anchor, Button, CopyButton, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { Loaded } from '../shared/Loaded';
import { Section } from '../shared/Section';

const EXPORTS = { bibtex: 'BibTeX', csl: 'CSL JSON', 'datacite-json': 'DataCite JSON', 'json-ld': 'JSON-LD' };

export function Citation({ record: { id, revision_id } }: { record: Schema<'Record'> }): ReactNode {
  const query = useQuery({
    queryKey: ['citation', id, revision_id],
    queryFn: () =>
      ask(
        api.GET('/api/records/{id}', {
          params: { path: { id } },
          headers: { accept: 'text/x-bibliography' },
          parseAs: 'text',
        }),
      ),
  });
  return (
    <Section title="Cite">
      <Loaded query={query}>
        {(citation) => (
          <>
            <Text size="sm">{citation}</Text>
            <Group>
              <CopyButton value={citation}>
                {({ copied, copy }) => (
                  <Button variant="default" size="xs" onClick={copy}>
                    {copied ? 'Copied' : 'Copy the citation'}
                  </Button>
                )}
              </CopyButton>
            </Group>
          </>
        )}
      </Loaded>
      <Group gap="sm" role="group" aria-label="Export">
        {Object.entries(EXPORTS).map(([name, label]) => (
          <Anchor key={name} href={`/records/${id}/export/${name}`} size="sm" download>
            {label}
          </Anchor>
        ))}
      </Group>
    </Section>
  );
}
