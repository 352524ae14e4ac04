import { NativeSelect, Stack, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { isObject, valueAt } from '#rules';
import { textAt } from '../../shared/record-fields';
import type { Vocabulary } from '../../shared/vocabularies';
import { placeOf } from '../model/places';
import { useDeposit, useEditor } from '../use-deposit';
import { Field, useMarks } from './Field';

interface TextProps {
  path: string;
  label?: string;
  description?: string;
  placeholder?: string;
  type?: 'date';
  required?: boolean;
  long?: boolean;
  /** Stored by language, like an award's title. */
  translated?: boolean;
  onTyped?: (text: string) => void;
}

export function TextAt({
  path,
  label = placeOf(path).label,
  long,
  translated,
  onTyped,
  ...rest
}: TextProps): ReactNode {
  const editor = useEditor();
  const marks = useMarks();
  const target = useDeposit(({ content }) => {
    const value = valueAt(content, path);
    if (isObject(value)) return `${path}.${'en' in value ? 'en' : (Object.keys(value)[0] ?? 'en')}`;
    return translated && value === undefined ? `${path}.en` : path;
  });
  const props = {
    ...rest,
    ...marks,
    label,
    value: useDeposit(({ content }) => textAt(content, target)),
    onChange: ({ target: { value } }: { target: { value: string } }) => {
      editor.set(target, value || undefined);
      onTyped?.(value);
    },
  };
  return long ? <Textarea {...props} rows={5} resize="vertical" /> : <TextInput {...props} />;
}

export function TextField(props: TextProps): ReactNode {
  return (
    <Field input={props.path}>
      <TextAt {...props} />
    </Field>
  );
}

interface ChoiceProps {
  path: string;
  label?: string;
  options: Vocabulary;
  disabled?: boolean;
  onChosen?: (value: string) => void;
}

/** A value that is none of the options is offered too, so that it is not lost. */
export function ChoiceAt({
  path,
  label = placeOf(path).label,
  options,
  disabled,
  onChosen,
}: ChoiceProps): ReactNode {
  const editor = useEditor();
  const value = useDeposit(({ content }) => textAt(content, path));
  const all = Object.hasOwn(options, value) ? options : { [value]: value || 'Choose…', ...options };
  return (
    <NativeSelect
      {...useMarks()}
      label={label}
      disabled={disabled}
      value={value}
      data={Object.entries(all).map(([id, name]) => ({ value: id, label: name }))}
      onChange={({ target }) => {
        editor.set(path, target.value || undefined);
        onChosen?.(target.value);
      }}
    />
  );
}

/** A choice replaces the whole entry, whose title belonged to the former id. */
export function TermAt({ path, ...props }: Pick<ChoiceProps, 'path' | 'label' | 'options'>): ReactNode {
  const editor = useEditor();
  return (
    <ChoiceAt {...props} path={`${path}.id`} onChosen={(id) => editor.set(path, id ? { id } : undefined)} />
  );
}

const ANOTHER = '*';

interface EntryProps {
  path: string;
  label: string;
  vocabulary: Vocabulary;
  required?: boolean;
  /** The inputs for an entry that is not in the vocabulary. */
  children: ReactNode;
}

/** A choice replaces the whole entry, whose title and link belonged to the former id. */
export function EntryAt({ path, label, vocabulary, required, children }: EntryProps): ReactNode {
  const editor = useEditor();
  const [typing, setTyping] = useState(false);
  const id = useDeposit(({ content }) => textAt(content, `${path}.id`));
  const isGiven = useDeposit(({ content }) => Object.keys(valueAt(content, path) ?? {}).length > 0);
  const [editing, setEditing] = useState(false);
  const isListed = Object.hasOwn(vocabulary, id);
  // The inputs must not vanish while "image" is on its way to "image-photo".
  const isOther = editing || (!isListed && (typing || isGiven));
  return (
    <Stack gap="xs">
      <NativeSelect
        {...useMarks()}
        label={label}
        required={required}
        value={isOther ? ANOTHER : id}
        data={Object.entries({ '': 'Choose…', ...vocabulary, [ANOTHER]: 'Not in this list…' }).map(
          ([value, name]) => ({ value, label: name }),
        )}
        onChange={({ target: { value } }) => {
          setTyping(value === ANOTHER);
          editor.set(path, value === '' || value === ANOTHER ? undefined : { id: value });
        }}
      />
      {isOther && (
        <Stack gap="xs" onFocus={() => setEditing(true)} onBlur={() => setEditing(false)}>
          {children}
        </Stack>
      )}
    </Stack>
  );
}
