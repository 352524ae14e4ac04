import { Badge, Button, FileInput, Group, Stack, Text, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Failure } from '../shared/Failure';
import { Loaded } from '../shared/Loaded';
import { notifyDone } from '../shared/notify';
import { Words } from './PolicyInWords';
import type { Policy } from './queries';
import { RemarkList } from './RemarkList';
import { remarksFrom } from './remarks';
import type { Settings } from './settings';
import { usePreview } from './use-preview';
import { WithPolicy } from './WithPolicy';
import { nameOfConfig, previewSentence } from './wording';

type Step = Schema<'PolicyImport'>['steps'][number];

const ACTIONS = {
  add: ['Added', 'green'],
  change: ['Changed', 'yellow'],
  remove: ['Deleted', 'red'],
  keep: ['Unchanged', 'gray'],
};

export function ImportPage(): ReactNode {
  return (
    <WithPolicy>
      {(policy, { id, slug }) => <Import id={id} list={`/communities/${slug}/checks`} policy={policy} />}
    </WithPolicy>
  );
}

function Import({ id, list, policy }: { id: string; list: string; policy: Policy }): ReactNode {
  const navigate = useNavigate();
  const params = { path: { id } };
  const [file, setFile] = useState<string>();
  const plan = useQuery({
    queryKey: ['policy-import', id, file],
    enabled: file !== undefined,
    queryFn: () =>
      ask(api.POST('/api/communities/{id}/policy/actions/preview', { params, body: { file: file ?? '' } })),
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  const reading = useMutation({ mutationFn: async (chosen: File | null) => setFile(await chosen?.text()) });
  const apply = useMutation({
    mutationFn: (based_on: string) =>
      ask(
        api.POST('/api/communities/{id}/policy/actions/import', {
          params,
          body: { file: file ?? '', based_on },
        }),
      ),
    onSuccess: async () => {
      notifyDone('The policy is imported.');
      await navigate(list);
    },
    onSettled: refreshAll,
  });
  return (
    <Stack maw={860}>
      <div>
        <Title order={2}>Import a policy</Title>
        <Text c="dimmed" size="sm">
          The file’s checks replace those of this community. You see what would change before anything does.
        </Text>
      </div>
      <FileInput
        label="Policy file"
        description="YAML or JSON, as exported here or written for the command line."
        placeholder="Choose a file"
        error={reading.error?.message}
        onChange={reading.mutate}
      />
      {file !== undefined && (
        <Loaded query={plan}>
          {({ steps, based_on }) => (
            <>
              <ul className="rows" aria-label="What would change">
                {steps.map((step, index) => (
                  <PlannedStep
                    key={index}
                    id={id}
                    step={step}
                    name={nameOfConfig(step.config, policy.checks)}
                  />
                ))}
              </ul>
              {apply.error && <Failure error={apply.error} title="Nothing was imported" />}
              <Group gap="xs">
                <Button
                  disabled={steps.every(({ action }) => action === 'keep')}
                  loading={apply.isPending}
                  onClick={() => apply.mutate(based_on)}
                >
                  Make these changes
                </Button>
                <Button variant="default" component={Link} to={list}>
                  Back to all checks
                </Button>
              </Group>
            </>
          )}
        </Loaded>
      )}
    </Stack>
  );
}

function PlannedStep({
  id,
  step: { action, config, requirements, warnings },
  name,
}: {
  id: string;
  step: Step;
  name: string;
}): ReactNode {
  const { query, start } = usePreview(id, config as Settings, false);
  const tried =
    query.data && (query.data.skipped ?? previewSentence('It', query.data.failed ?? 0, query.data));
  return (
    <Stack component="li" gap="xs">
      <Group gap="xs">
        <Text fw={600} miw={0}>
          {name}
        </Text>
        <Badge color={ACTIONS[action][1]}>{ACTIONS[action][0]}</Badge>
        {!config.enabled && <Badge color="gray">Off</Badge>}
        {(action === 'add' || action === 'change') && (
          <Button variant="default" size="compact-xs" ml="auto" loading={query.isFetching} onClick={start}>
            Try it on your records
          </Button>
        )}
      </Group>
      {requirements.map((each, index) => (
        <Words
          key={index}
          requirement={{
            ...each,
            title: `${each.severity === 'error' ? 'Required' : 'Advised'}: ${each.title}`,
          }}
        />
      ))}
      <RemarkList remarks={remarksFrom(warnings, 'warning')} />
      {(tried ?? query.error) && (
        <Text size="sm" role="status">
          {tried ?? query.error?.message}
        </Text>
      )}
    </Stack>
  );
}
