import { Anchor, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, type Schema } from '../api/client';
import { useAccount } from '../api/session';
import { Page } from '../shared/Page';
import { When } from '../shared/When';
import { FactList } from './FactList';
import type { Fact } from './record-facts';

export function Tombstone({ id, tombstone }: { id: string; tombstone: Schema<'Tombstone'> }): ReactNode {
  const { note, citation_text, removal_date } = tombstone;
  const { data: other } = useQuery({
    queryKey: ['other-version', id],
    queryFn: async () =>
      (await api.GET('/api/records/{id}/versions/latest', { params: { path: { id } } })).data?.id ?? null,
  });
  const facts: Fact[] = [
    ['Reason', note.split('\n').filter(Boolean)],
    ['It was', [citation_text].filter(Boolean)],
  ];
  return (
    <Page
      title="This record has been taken down"
      about={
        <>
          Taken down <When at={removal_date} />
        </>
      }
    >
      <FactList facts={facts.filter(([, lines]) => lines.length > 0)} />
      {other && (
        <Text>
          <Anchor component={Link} to={`/records/${other}`}>
            Another version is still available.
          </Anchor>
        </Text>
      )}
      {useAccount()?.admin && (
        <Text>
          <Anchor component={Link} to={`/admin/takedowns?q=${id}`}>
            Restore or purge it
          </Anchor>
        </Text>
      )}
    </Page>
  );
}
