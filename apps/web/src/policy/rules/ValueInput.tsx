import { Group, NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { asId, FORMAT_NAMES, type Json } from '#rules';
import { NumberField, TermInput, TermsInput } from '../inputs/inputs';
import { takes, type Verb } from './clause';
import type { Field } from './fields';

interface Props {
  field: Field;
  verb: Verb;
  value: Json;
  onChange: (value: Json) => void;
}

const TYPES = [
  { value: 'string', label: 'Text', fresh: '' },
  { value: 'number', label: 'Number', fresh: 0 },
  { value: 'boolean', label: 'Yes or no', fresh: true },
];

/** Rules convert nothing, so for a field that is not known here the user says which type the value has. */
export function ValueInput(props: Props): ReactNode {
  const { field, verb, value, onChange } = props;
  const types = TYPES.filter(({ fresh }) => takes(verb, fresh));
  if (field.kind !== 'unknown' || types.length < 2) return <Value {...props} />;
  return (
    <Group gap="xs" grow wrap="nowrap">
      <Value {...props} />
      <NativeSelect
        aria-label="Type of the value"
        data={types.map(({ fresh, ...option }) => option)}
        value={typeof value}
        onChange={({ currentTarget }) => onChange(types[currentTarget.selectedIndex]?.fresh ?? '')}
      />
    </Group>
  );
}

function Value({ field, verb, value, onChange }: Props): ReactNode {
  if (Array.isArray(value))
    return (
      <TermsInput
        aria-label="Values"
        vocabulary={field.values}
        value={value as string[]}
        onChange={onChange}
      />
    );
  if (typeof value === 'number')
    return <NumberField aria-label="Value" value={value} onChange={(number) => onChange(number ?? 0)} />;
  if (typeof value !== 'string') {
    return (
      <NativeSelect
        aria-label="Value"
        data={['Yes', 'No']}
        value={value ? 'Yes' : 'No'}
        onChange={({ currentTarget }) => onChange(currentTarget.value === 'Yes')}
      />
    );
  }
  if (verb === 'is') {
    return (
      <NativeSelect
        aria-label="Value"
        data={Object.entries(FORMAT_NAMES).map(([format, label]) => ({ value: format, label }))}
        value={value}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
      />
    );
  }
  if (field.kind === 'term' && (verb === '==' || verb === '!=')) {
    return (
      <TermInput
        aria-label="Value"
        placeholder="Choose or type"
        vocabulary={field.values}
        value={value}
        onChange={onChange}
      />
    );
  }
  if (field.kind === 'term' && (verb === '^=' || verb === '!^=')) {
    // People type the start of a title, and the rule compares ids.
    const fitting = Object.entries(field.values)
      .filter(([id]) => id.startsWith(value))
      .map(([, name]) => name);
    return (
      <TextInput
        aria-label="Value"
        placeholder="The start of its id"
        description={
          value && (fitting.length > 0 ? `Fits ${fitting.join(', ')}.` : 'Fits none of the usual ids.')
        }
        inputWrapperOrder={['input', 'description']}
        value={value}
        onChange={({ currentTarget }) => onChange(asId(currentTarget.value))}
      />
    );
  }
  return (
    <TextInput
      aria-label="Value"
      placeholder={verb === 'matches' ? 'Regular expression' : field.kind === 'date' ? 'YYYY-MM-DD' : 'Value'}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}
