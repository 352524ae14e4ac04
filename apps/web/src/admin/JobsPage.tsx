import { Anchor, Box, Button, Group, SegmentedControl, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { notifyDone, notifyFailure } from '../shared/notify';
import { textAt } from '../shared/record-fields';
import { SearchList } from '../shared/SearchList';
import { When } from '../shared/When';
import { AdminSection } from './AdminSection';

export function JobsPage(): ReactNode {
  const [address, setAddress] = useSearchParams();
  const failed = address.get('show') !== 'waiting';
  return (
    <AdminSection
      title="Jobs"
      about="Work in the background, such as mail and DOIs. A job that has used up its attempts waits here for you."
    >
      <SearchList
        name="jobs"
        of={[failed]}
        searchLabel="Search by name or error"
        filters={
          <SegmentedControl
            aria-label="Which jobs"
            data={[
              { value: 'failed', label: 'Failed' },
              { value: 'waiting', label: 'Waiting' },
            ]}
            value={failed ? 'failed' : 'waiting'}
            onChange={(show) => setAddress({ show }, { replace: true })}
          />
        }
        load={(query) =>
          ask(
            api.GET('/api/admin/jobs', {
              params: { query: { ...query, failed: failed ? 'true' : 'false' } },
            }),
          )
        }
        changing={(job) => !job.failed && !job.recurring}
        empty={<Empty title={failed ? 'No job has failed' : 'No job is waiting'} />}
      >
        {(job) => <JobRow job={job} />}
      </SearchList>
    </AdminSection>
  );
}

function JobRow({ job }: { job: Schema<'Job'> }): ReactNode {
  const { id, name, attempts, last_error, due, created, failed, recurring, payload } = job;
  const retry = useMutation({
    mutationFn: () => ask(api.POST('/api/admin/jobs/{id}/actions/retry', { params: { path: { id } } })),
    onSuccess: () => notifyDone('The job is being tried again.'),
    onError: notifyFailure,
    onSettled: refreshAll,
  });
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Text fw={600}>{name}</Text>
        {last_error && <Text size="sm">{last_error}</Text>}
        <Text size="sm" c="dimmed">
          {recurring ? (
            'Recurring'
          ) : (
            <>
              Added <When at={created} />
            </>
          )}
          {attempts > 0 && ` · ${counted(attempts, 'attempt')}`}
          {due && ` · Due ${new Date(due).toLocaleString()}`}
          {job.lane === 'dois' && (
            <>
              {' · '}
              <Anchor component={Link} to={`/records/${textAt(payload, 'id')}`} inherit underline="always">
                The record
              </Anchor>
            </>
          )}
        </Text>
      </Box>
      {failed && (
        <Button
          size="xs"
          variant="default"
          aria-label={`Try again: ${name}`}
          loading={retry.isPending}
          onClick={() => retry.mutate()}
        >
          Try again
        </Button>
      )}
    </Group>
  );
}
