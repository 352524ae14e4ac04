import { Radio, Stack } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props<Value extends string> {
  label: string;
  options: [value: Value, label: string, description?: string][];
  value: Value;
  onChange: (value: Value) => void;
}

/** One of a few options, each with what it means. */
export function Choice<Value extends string>({ label, options, value, onChange }: Props<Value>): ReactNode {
  return (
    <Radio.Group
      label={label}
      value={value}
      onChange={(chosen) => {
        onChange(chosen);
      }}
    >
      <Stack gap="xs" mt={6}>
        {options.map(([option, words, description]) => (
          <Radio key={option} value={option} label={words} description={description} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
