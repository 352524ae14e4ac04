import { Autocomplete, TagsInput, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Vocabulary } from '../../shared/vocabularies';
import { naming } from './naming';

export interface Labelling {
  label?: string;
  'aria-label'?: string;
  description?: string;
  placeholder?: string;
  withAsterisk?: boolean;
}

interface Props<Value> extends Labelling {
  vocabulary: Vocabulary;
  value: Value;
  onChange: (value: Value) => void;
}

/** Suggests names and yields their ids, but takes any text. */
export function TermInput({ vocabulary, value, onChange, ...labelling }: Props<string>): ReactNode {
  // An id must not turn into its name while a longer one is being typed.
  const [typed, setTyped] = useState<string>();
  const { nameOf, idOf, matching } = naming(vocabulary);
  const text = typed !== undefined && idOf(typed) === value ? typed : nameOf(value);
  return (
    <Autocomplete
      {...labelling}
      value={text}
      data={matching(text)}
      filter={({ options }) => options}
      comboboxProps={{ keepMounted: false }}
      onChange={(next) => {
        setTyped(next);
        if (idOf(next) !== value) onChange(idOf(next));
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

export function TermsInput({ vocabulary, value, onChange, ...labelling }: Props<string[]>): ReactNode {
  const { names, nameOf, idOf } = naming(vocabulary);
  return (
    <TagsInput
      placeholder="Type, then press Enter"
      {...labelling}
      value={value.map(nameOf)}
      data={names}
      splitChars={[]}
      comboboxProps={{ keepMounted: false }}
      onChange={(texts) =>
        onChange(texts.map((text) => value.find((id) => nameOf(id) === text) ?? idOf(text)))
      }
    />
  );
}

interface NumberProps extends Labelling {
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

export function NumberField({ value, onChange, ...labelling }: NumberProps): ReactNode {
  // "0.0" is on its way to "0.05", and an emptied input to another number.
  const [typed, setTyped] = useState<string>();
  return (
    <TextInput
      {...labelling}
      type="number"
      step="any"
      value={typed ?? value ?? ''}
      onChange={({ currentTarget: { value: text, valueAsNumber } }) => {
        setTyped(text);
        onChange(Number.isFinite(valueAsNumber) ? valueAsNumber : undefined);
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
