import { Alert, Button, Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { isObject, type Json } from '#rules';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';
import { both, memberAt, onlyIn } from './model/merge';
import { placeOf } from './model/places';
import { useDeposit, useEditor } from './use-deposit';

const LONGEST_SHOWN = 2000;

/** Fields that someone else saved while they were being changed here. */
export function Clashes(): ReactNode {
  const editor = useEditor();
  const any = useDeposit(({ clashes }) => clashes.length > 0);
  const choosing = useDeposit((deposit) => deposit.choosing);
  return (
    <>
      {any && (
        <Alert color="yellow" title="Someone else has changed the same fields as you">
          <Button variant="default" size="xs" onClick={() => editor.update({ choosing: true })}>
            Choose what to keep
          </Button>
        </Alert>
      )}
      {choosing && <Choices />}
    </>
  );
}

function Choices(): ReactNode {
  const editor = useEditor();
  const clashes = useDeposit((deposit) => deposit.clashes);
  const content = useDeposit((deposit) => deposit.content);
  const [chosen, setChosen] = useState<Record<string, string>>({});

  async function settle(): Promise<void> {
    for (const { keys, theirs } of clashes) {
      const choice = chosen[keys.join('.')];
      if (choice === 'theirs') editor.set(keys, theirs);
      if (choice === 'both') editor.set(keys, both(memberAt(content, keys), theirs));
    }
    editor.update({ clashes: [] });
    setChosen({});
    await editor.save();
    notifyDone('Draft saved.');
  }

  return (
    <Confirm
      title="Someone else saved this draft meanwhile"
      verb="Save with these choices"
      onConfirm={settle}
      onClose={() => editor.update({ choosing: false })}
    >
      <Text size="sm">
        Your changes and theirs have been combined, except where you both changed the same field.
      </Text>
      {clashes.map(({ keys, theirs }) => {
        const path = keys.join('.');
        const mine = memberAt(content, keys);
        return (
          <Radio.Group
            key={path}
            label={placeOf(path).label}
            value={chosen[path] ?? null}
            onChange={(choice) => setChosen({ ...chosen, [path]: choice })}
          >
            <Stack gap="xs" mt={6}>
              <Radio required value="mine" label="Keep mine" description={difference(mine, theirs)} />
              <Radio required value="theirs" label="Keep theirs" description={difference(theirs, mine)} />
              {both(mine, theirs) !== undefined && (
                <Radio required value="both" label="Keep both" description="Theirs, followed by mine" />
              )}
            </Stack>
          </Radio.Group>
        );
      })}
    </Confirm>
  );
}

function difference(value: Json | undefined, other: Json | undefined): string {
  let text = inWords(value) || '(empty)';
  if (Array.isArray(value) && Array.isArray(other)) {
    const own = onlyIn(value, other);
    text = `${String(value.length)} in the list${own.length > 0 ? `, with ${inWords(own)}` : ''}`;
  }
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

function inWords(value: Json | undefined): string {
  if (Array.isArray(value)) return value.map(inWords).join('; ');
  if (!isObject(value)) return String(value ?? '');
  return Object.entries(value)
    .flatMap(([key, member]) => (key === 'type' ? [] : inWords(member)))
    .join(' ');
}
