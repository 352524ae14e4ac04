import { Anchor, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { Loaded } from '../shared/Loaded';
import { notifyDone } from '../shared/notify';
import { AdminSection } from './AdminSection';

export function DoisPage(): ReactNode {
  const query = useQuery({
    queryKey: ['dois'],
    queryFn: () => ask(api.GET('/api/admin/dois')),
    refetchInterval: 5000,
  });
  return (
    <AdminSection title="DOIs">
      <Loaded query={query}>
        {(state) =>
          state.prefix === null ? (
            <Empty title="No DOIs are given out">
              To register them with DataCite, start the server with IMPRIMATUR_DATACITE_URL, _USER, _PASSWORD
              and _PREFIX.
            </Empty>
          ) : (
            <Standing state={state} />
          )
        }
      </Loaded>
    </AdminSection>
  );
}

function Standing({
  state: { prefix, without_doi, waiting, failed },
}: {
  state: Schema<'DoiState'>;
}): ReactNode {
  const { data: trouble } = useQuery({
    queryKey: ['doi-trouble', waiting],
    queryFn: () =>
      ask(
        api.GET('/api/admin/jobs', {
          params: { query: { lane: 'dois', failed: 'false', sort: 'oldest', size: 1 } },
        }),
      ),
    select: ({ hits }) => hits.hits[0]?.last_error,
    refetchInterval: 5000,
    enabled: waiting > 0,
  });
  const older = counted(without_doi, 'published version');

  async function assign(): Promise<void> {
    await ask(api.POST('/api/admin/dois/actions/assign'));
    notifyDone('They are getting their DOIs.');
    await refreshAll();
  }

  return (
    <Stack gap="sm" align="flex-start">
      <Text>A record with no DOI of its own gets one under {prefix} when it is published.</Text>
      {waiting + failed === 0 && <Text>DataCite is up to date.</Text>}
      {waiting > 0 && (
        <Anchor component={Link} to="../jobs?show=waiting&jobs=register-doi">
          DataCite has yet to hear of {counted(waiting, 'change')}.
        </Anchor>
      )}
      {waiting > 0 && trouble && <Text c="red.8">{trouble}</Text>}
      {failed > 0 && (
        <Anchor component={Link} to="../jobs?jobs=register-doi">
          DataCite has refused {counted(failed, 'change')}.
        </Anchor>
      )}
      {without_doi > 0 && (
        <Group gap="sm">
          <Text>There is no DOI for {older}.</Text>
          <ConfirmButton
            label="Assign DOIs"
            title={`Give DOIs to ${older}?`}
            verb="Assign DOIs"
            onConfirm={assign}
          >
            <Text>
              A registered DOI can never be deleted, and DataCite may charge for it. Those of restricted
              records are registered once they are public. A version is left out while its open edit has a DOI
              of its own.
            </Text>
          </ConfirmButton>
        </Group>
      )}
    </Stack>
  );
}
