import { ActionIcon, Button, Group, Stack, Text } from '@mantine/core';
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Json } from '#rules';
import { listAt } from '../../shared/record-fields';
import type { DraftEditor } from '../model/editor';
import { useEditor, useLength } from '../use-deposit';
import { Rows } from './Rows';

function changeList(editor: DraftEditor, path: string, change: (list: Json[]) => Json[]): void {
  const list = change(listAt(editor.state.content, path));
  editor.set(path, list.length > 0 ? list : undefined);
}

interface Props {
  path: string;
  noun: string;
  blank?: Json;
  ordered?: boolean;
  children: (rowPath: string) => ReactNode;
}

export function ListField({ path, noun, blank = {}, ordered, children }: Props): ReactNode {
  const editor = useEditor();
  const length = useLength(path);
  const goTo = (index: number): void => editor.update({ sought: { input: path, row: String(index) } });
  const move = (from: number, to: number): void => {
    changeList(editor, path, (list) => list.toSpliced(from, 1).toSpliced(to, 0, list[from] ?? null));
    goTo(to);
  };
  const add = (): void => {
    changeList(editor, path, (list) => [...list, blank]);
    goTo(length);
  };
  return (
    <Rows
      input={path}
      noun={noun}
      rows={Array.from({ length }, (_, index) => String(index))}
      footer={
        <Group>
          <Button variant="default" size="xs" leftSection={<Plus size={14} />} onClick={add}>
            Add {noun}
          </Button>
        </Group>
      }
    >
      {(row) => {
        const index = Number(row);
        const name = `${noun} ${String(index + 1)}`;
        return (
          <Stack gap="xs" role="group" aria-label={name}>
            <Group gap={4}>
              <Text size="sm" fw={600} tt="capitalize" c="dimmed" mr="auto">
                {name}
              </Text>
              {ordered && index > 0 && (
                <ActionIcon
                  variant="subtle"
                  aria-label={`Move ${name} up`}
                  onClick={() => move(index, index - 1)}
                >
                  <ArrowUp size={16} />
                </ActionIcon>
              )}
              {ordered && index < length - 1 && (
                <ActionIcon
                  variant="subtle"
                  aria-label={`Move ${name} down`}
                  onClick={() => move(index, index + 1)}
                >
                  <ArrowDown size={16} />
                </ActionIcon>
              )}
              <Remove path={path} index={index} name={name} />
            </Group>
            {children(`${path}.${row}`)}
          </Stack>
        );
      }}
    </Rows>
  );
}

function Remove({ path, index, name }: { path: string; index: number; name: string }): ReactNode {
  const editor = useEditor();
  return (
    <ActionIcon
      variant="subtle"
      aria-label={`Remove ${name}`}
      onClick={() => changeList(editor, path, (list) => list.toSpliced(index, 1))}
    >
      <X size={16} />
    </ActionIcon>
  );
}

/** A short list inside a row, such as a creator's affiliations. */
export function InnerList({ path, noun, children }: Pick<Props, 'path' | 'noun' | 'children'>): ReactNode {
  const editor = useEditor();
  const length = useLength(path);
  return (
    <Stack gap={6}>
      {Array.from({ length }, (_, index) => (
        <Group key={index} gap={4} wrap="nowrap" align="flex-end">
          <Stack flex={1} miw={0}>
            {children(`${path}.${String(index)}`)}
          </Stack>
          <Remove path={path} index={index} name={`${noun} ${String(index + 1)}`} />
        </Group>
      ))}
      <Group>
        <Button
          variant="subtle"
          size="compact-sm"
          leftSection={<Plus size={14} />}
          onClick={() => changeList(editor, path, (list) => [...list, {}])}
        >
          Add {noun}
        </Button>
      </Group>
    </Stack>
  );
}
