import { Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Json } from '#rules';
import type { Vocabulary } from '../../shared/vocabularies';
import { NumberField, TermInput, TermsInput } from '../inputs/inputs';
import { Kept } from '../inputs/Kept';
import { canShow, inWords, type Parameter } from './schema-fields';

interface Props {
  parameter: Parameter;
  /** Names for its values, where they are known. */
  names: Vocabulary | undefined;
  value: Json | undefined;
  /** An emptied input yields undefined, so that the check's own default applies. */
  onChange: (value: Json | undefined) => void;
}

export function ParameterInput({ parameter, names, value, onChange }: Props): ReactNode {
  const { label, description, required, control, options, fallback } = parameter;
  if (!canShow(parameter, value)) return <Kept name={`“${label}”`} />;
  const labelling = { label, description, withAsterisk: required };
  const examples = options.filter((option) => typeof option === 'string');
  const vocabulary = names ?? Object.fromEntries(examples.map((example) => [example, example]));
  const nameOf = (option: Json): string => (typeof option === 'string' && names?.[option]) || inWords(option);
  const items = Array.isArray(value) ? value : [];
  const setItems = (next: Json[]): void => onChange(next.length > 0 ? next : undefined);
  const placeholder =
    typeof fallback === 'string' || typeof fallback === 'number' ? String(fallback) : undefined;

  if (control === 'number')
    return (
      <NumberField
        {...labelling}
        placeholder={placeholder}
        value={value as number | undefined}
        onChange={onChange}
      />
    );
  if (control === 'texts')
    return (
      <TermsInput {...labelling} vocabulary={vocabulary} value={items as string[]} onChange={setItems} />
    );
  if (control === 'choice') {
    const unset = fallback === undefined ? 'Not chosen' : `Default (${nameOf(fallback)})`;
    return (
      <NativeSelect
        {...labelling}
        data={[unset, ...options.map(nameOf)].map((name, index) => ({
          value: String(index - 1),
          label: name,
        }))}
        value={value === undefined ? -1 : options.indexOf(value)}
        onChange={({ currentTarget }) => onChange(options[Number(currentTarget.value)])}
      />
    );
  }
  if (control === 'choices') {
    return (
      <Checkbox.Group
        {...labelling}
        value={items.map((item) => String(options.indexOf(item)))}
        onChange={(indexes) => setItems(indexes.map((index) => options[Number(index)] ?? null))}
      >
        <Group mt="xs">
          {options.map((option, index) => (
            <Checkbox key={index} value={String(index)} label={nameOf(option)} />
          ))}
        </Group>
      </Checkbox.Group>
    );
  }
  const text = { ...labelling, placeholder, value: typeof value === 'string' ? value : '' };
  return Object.keys(vocabulary).length > 0 ? (
    <TermInput {...text} vocabulary={vocabulary} onChange={(next) => onChange(next || undefined)} />
  ) : (
    <TextInput {...text} onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)} />
  );
}
