import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { JsonEditor } from '../json/JsonEditor';
import { asJson, changesFrom, type Settings } from './settings';
import { namesOfChanges } from './wording';

interface Props {
  /** What both sides started from. */
  base: Settings;
  mine: Settings;
  theirs: Settings;
  /** Absent while the work cannot be saved. */
  onSave?: () => void;
  onDiscard: () => void;
}

export function ConflictNotice({ base, mine, theirs, onSave, onDiscard }: Props): ReactNode {
  const [myChanges, theirChanges] = [changesFrom(base, mine), changesFrom(base, theirs)];
  const overlap = Object.fromEntries(Object.entries(theirChanges).filter(([key]) => key in myChanges));
  return (
    <Alert color="yellow" icon={<TriangleAlert size={20} />} title="Someone else has changed this check">
      <Stack gap="xs">
        <Text size="sm">
          Your work is still here, but not saved. They changed {namesOfChanges(theirChanges)}.{' '}
          {Object.keys(overlap).length > 0
            ? `If you save, your version of ${namesOfChanges(overlap)} replaces theirs, which stays in the history.`
            : 'If you save, both their changes and yours are kept.'}
        </Text>
        {theirChanges.params && <JsonEditor label="Their version" value={asJson(theirChanges.params)} />}
        <Group gap="xs">
          <Button size="xs" disabled={!onSave} onClick={onSave}>
            Save my changes
          </Button>
          <Button size="xs" variant="default" onClick={onDiscard}>
            Discard mine and load theirs
          </Button>
        </Group>
      </Stack>
    </Alert>
  );
}
