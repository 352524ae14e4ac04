import { Anchor, Badge, Box, Group, Text, Textarea } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { notifyDone } from '../shared/notify';
import { SearchList } from '../shared/SearchList';
import { When } from '../shared/When';
import { AdminSection } from './AdminSection';

export function TakedownsPage(): ReactNode {
  return (
    <AdminSection
      title="Takedowns"
      about="A version that has been taken down can be restored, until you purge it."
    >
      <SearchList
        name="takedowns"
        searchLabel="Search by id, title or note"
        load={(query) => ask(api.GET('/api/admin/takedowns', { params: { query } }))}
        empty={<Empty title="Nothing has been taken down">To take a record down, open its page.</Empty>}
      >
        {(takedown) => <TakedownRow takedown={takedown} />}
      </SearchList>
    </AdminSection>
  );
}

function TakedownRow({ takedown }: { takedown: Schema<'Takedown'> }): ReactNode {
  const { id, title, version_index, tombstone, purged, shares_files_with } = takedown;
  const name = `${title || 'Untitled'}, version ${String(version_index)}`;
  const params = { path: { id } };

  async function done(call: Promise<unknown>, message: string): Promise<void> {
    await call;
    notifyDone(message);
    await refreshAll();
  }

  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Anchor component={Link} to={`/records/${id}`} fw={600}>
          {name}
        </Anchor>
        {tombstone.note && <Text size="sm">{tombstone.note}</Text>}
        <Text size="sm" c="dimmed">
          {id} · Taken down <When at={tombstone.removal_date} />
        </Text>
        {shares_files_with.length > 0 && (
          <Text size="sm" c="red.8">
            Some of its files can still be had from other versions:
            {shares_files_with.map((other) => (
              <Fragment key={other}>
                {' '}
                <Anchor component={Link} to={`/records/${other}`} inherit underline="always">
                  {other}
                </Anchor>
              </Fragment>
            ))}
          </Text>
        )}
      </Box>
      <Group gap="xs">
        <Reword id={id} name={name} tombstone={tombstone} />
        {purged ? (
          <Badge color="gray">Purged</Badge>
        ) : (
          <>
            <ConfirmButton
              label="Restore"
              row={name}
              title={`Restore “${name}”?`}
              verb="Restore"
              onConfirm={() => done(ask(api.POST('/api/records/{id}/restore', { params })), 'It is back.')}
            >
              <Text>It comes back as it was, with its files and its DOI.</Text>
            </ConfirmButton>
            <ConfirmButton
              label="Purge"
              row={name}
              title={`Purge “${name}”?`}
              verb="Purge for good"
              danger
              onConfirm={() =>
                done(
                  ask(api.POST('/api/admin/takedowns/{id}/actions/purge', { params })),
                  'It has been purged.',
                )
              }
            >
              <Text>
                Its metadata and files are deleted, and it can never be restored. A file that another version
                has too stays until that is purged. The tombstone stays as it is worded, and can still be
                changed.
              </Text>
            </ConfirmButton>
          </>
        )}
      </Group>
    </Group>
  );
}

function Reword({
  id,
  name,
  tombstone,
}: {
  id: string;
  name: string;
  tombstone: Schema<'Tombstone'>;
}): ReactNode {
  const [body, change] = useSetState({ note: tombstone.note, citation_text: tombstone.citation_text });
  const input = (key: keyof typeof body, label: string): ReactNode => (
    <Textarea
      label={label}
      rows={4}
      resize="vertical"
      maxLength={2000}
      value={body[key]}
      onChange={({ currentTarget }) => change({ [key]: currentTarget.value })}
    />
  );
  return (
    <ConfirmButton
      label="Reword"
      row={name}
      title="What its address says to everyone"
      verb="Save"
      onConfirm={() =>
        ask(api.PUT('/api/admin/takedowns/{id}', { params: { path: { id } }, body })).then(refreshAll)
      }
    >
      {input('note', 'Reason')}
      {input('citation_text', 'What it was')}
    </ConfirmButton>
  );
}
