import { Alert, Anchor, Badge, Button, Grid, Group, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { History, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import { doiUrl } from '#rules';
import { api, ApiError, ask, type Schema } from '../api/client';
import { entriesOf } from '../api/load-vocabularies';
import { RunList } from '../checks/RunList';
import { Loaded } from '../shared/Loaded';
import { notifyFailure } from '../shared/notify';
import { Page } from '../shared/Page';
import { Prose } from '../shared/Prose';
import { listAt, textAt, titleOf } from '../shared/record-fields';
import { Section } from '../shared/Section';
import { When } from '../shared/When';
import { labelIn, LICENCES, RESOURCE_TYPES } from '../shared/vocabularies';
import { Authors } from './Authors';
import { Citation } from './Citation';
import { FactList } from './FactList';
import { FileList } from './FileList';
import { HandOver } from './HandOver';
import { factsOf } from './record-facts';
import { RecordCommunities } from './RecordCommunities';
import { RecordStanding, useRecordChecks } from './RecordStanding';
import { TakeDown } from './TakeDown';
import { Tombstone } from './Tombstone';
import { Versions } from './Versions';

const IN_THE_HEAD = ['Creators', 'Type', 'Publication date', 'DOI'];

interface Props {
  record: Schema<'Record'>;
}

export function RecordPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['record-page', id],
    queryFn: () => ask(api.GET('/api/records/{id}', { params: { path: { id } } })),
  });
  const tombstone = query.error instanceof ApiError && query.error.tombstone;
  if (tombstone) return <Tombstone id={id} tombstone={tombstone} />;
  return (
    <Loaded query={query} page="Record">
      {(record) => <PublishedRecord key={id} record={record} />}
    </Loaded>
  );
}

function PublishedRecord({ record }: Props): ReactNode {
  const { data: checks } = useRecordChecks(record.id);
  // Only the usual ones are known from the start.
  const { data: licences } = useQuery({
    queryKey: ['all-licences'],
    queryFn: () => entriesOf('licenses', 'all'),
    enabled: listAt(record, 'metadata.rights').some(
      (entry) => textAt(entry, 'id') && !Object.hasOwn(LICENCES, textAt(entry, 'id')),
    ),
    staleTime: Infinity,
  });
  const creators = listAt(record, 'metadata.creators');
  const description = textAt(record, 'metadata.description');
  return (
    <Page
      title={titleOf(record)}
      about={<About record={record} />}
      actions={
        <>
          <Revise record={record} />
          <HandOver record={record} />
          <TakeDown record={record} />
        </>
      }
    >
      {!record.versions.is_latest && (
        <Alert color="yellow" role="note" icon={<History size={20} />}>
          <Text size="sm">
            This is not the latest version.{' '}
            <Anchor href="#versions" inherit underline="always">
              See all versions
            </Anchor>
            .
          </Text>
        </Alert>
      )}
      <Grid gap="xl">
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          <Stack gap="xl">
            {creators.length > 0 && <Authors creators={creators} />}
            {description && <Prose html={description} />}
            <Section title="Files">
              <FileList record={record} />
            </Section>
            <Section title="Details">
              <FactList facts={factsOf(record, licences).filter(([label]) => !IN_THE_HEAD.includes(label))} />
            </Section>
            {record.ui.permissions.can_edit && checks && checks.hits.length > 0 && (
              <Section title="Results of the checks">
                <RunList checks={checks} revisionId={record.revision_id} />
              </Section>
            )}
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }} miw={0}>
          <Stack gap="xl">
            <Citation record={record} />
            <RecordCommunities record={record} />
            <RecordStanding id={record.id} />
            <Versions id={record.id} sharedDoi={record.links.parent_doi} />
          </Stack>
        </Grid.Col>
      </Grid>
    </Page>
  );
}

function About({ record }: Props): ReactNode {
  const { versions, access, imported, updated } = record;
  const type =
    textAt(record, 'metadata.resource_type.title') ||
    labelIn(RESOURCE_TYPES, textAt(record, 'metadata.resource_type.id'));
  const [date, doi] = [
    textAt(record, 'metadata.publication_date'),
    doiUrl(textAt(record, 'pids.doi.identifier')),
  ];
  return (
    <Group gap="4px 1rem">
      {type && <Badge>{type}</Badge>}
      {date && <span>Published {date}</span>}
      {doi && (
        <Anchor href={doi} rel="noreferrer" inherit underline="always">
          {doi}
        </Anchor>
      )}
      <span>
        Version {versions.index}, last changed <When at={updated} />
      </span>
      {access.record !== 'public' && (
        <Badge color="gray" leftSection={<Lock size={12} />}>
          Restricted
        </Badge>
      )}
      {imported && <Badge color="gray">Imported</Badge>}
    </Group>
  );
}

function Revise({ record: { id, ui } }: Props): ReactNode {
  const navigate = useNavigate();
  const begin = useMutation({
    mutationFn: (what: 'draft' | 'versions') =>
      ask(api.POST(`/api/records/{id}/${what}`, { params: { path: { id } } })),
    onSuccess: (draft) => navigate(`/uploads/${draft.id}`),
    onError: notifyFailure,
  });
  const button = (what: 'draft' | 'versions', label: string): ReactNode => (
    <Button
      variant="default"
      loading={begin.isPending && begin.variables === what}
      onClick={() => begin.mutate(what)}
    >
      {label}
    </Button>
  );
  return (
    <>
      {ui.permissions.can_edit && button('draft', 'Edit')}
      {ui.permissions.can_manage && button('versions', 'New version')}
    </>
  );
}
