import { Button, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { JsonEditor } from '../json/JsonEditor';
import { Confirm } from '../shared/Confirm';
import { Loaded } from '../shared/Loaded';
import { When } from '../shared/When';
import { readRevisions } from './queries';
import { asJson, changesFrom, type Config, type Settings, settingsOf } from './settings';
import { namesOfChanges } from './wording';

interface Props {
  config: Config;
  /** Absent for those who may only read. */
  onRestore?: (settings: Partial<Settings>) => void;
}

export function History({ config, onRestore }: Props): ReactNode {
  const [shown, setShown] = useState<Config>();
  const query = useQuery({
    queryKey: ['config-revisions', config.id],
    queryFn: () => readRevisions(config),
  });
  return (
    <Loaded query={query}>
      {(revisions) => (
        <>
          <ul className="rows">
            {revisions
              .map((revision, index) => {
                const before = revisions[index - 1];
                const what = before
                  ? `Changed ${namesOfChanges(changesFrom(settingsOf(before), settingsOf(revision)))}`
                  : 'Created';
                return (
                  <li key={revision.revision_id}>
                    <Group justify="space-between" wrap="nowrap">
                      <Text size="sm">
                        <b>Revision {revision.revision_id}</b> · {what} · <When at={revision.updated} />
                      </Text>
                      <Button
                        variant="default"
                        size="xs"
                        flex="none"
                        aria-label={`View revision ${revision.revision_id}`}
                        onClick={() => setShown(revision)}
                      >
                        View
                      </Button>
                    </Group>
                  </li>
                );
              })
              .reverse()}
          </ul>
          {shown && (
            <Confirm
              title={`Revision ${shown.revision_id}`}
              verb={onRestore ? 'Load into the editor' : 'Done'}
              onClose={() => setShown(undefined)}
              onConfirm={() => {
                const { order, ...settings } = settingsOf(shown);
                onRestore?.(settings);
                return Promise.resolve();
              }}
            >
              <JsonEditor label="Its settings" value={asJson(settingsOf(shown))} />
              {onRestore && (
                <Text size="sm">
                  Loading it replaces what is in the editor. It applies only once you save.
                </Text>
              )}
            </Confirm>
          )}
        </>
      )}
    </Loaded>
  );
}
