import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';

/** A filter of the `SearchList` named `list`. It lives in the address; its first option is the default. `isOption` admits one that is still to be loaded. */
export function useListFilter<Value extends string>(
  list: string,
  {
    name,
    label,
    options,
    isOption,
  }: { name: string; label: string; options: Record<Value, string>; isOption?: (value: string) => boolean },
): [value: Value, input: ReactNode] {
  const [address, setAddress] = useSearchParams();
  const values = Object.keys(options) as [Value, ...Value[]];
  const given = address.get(name) as Value | null;
  const value = given !== null && (values.includes(given) || isOption?.(given)) ? given : values[0];
  return [
    value,
    <NativeSelect
      key={name}
      aria-label={label}
      value={value}
      data={values.map((one) => ({ value: one, label: options[one] }))}
      onChange={(event) => {
        const next = new URLSearchParams(address);
        next.set(name, event.currentTarget.value);
        next.delete(`${list}-page`);
        setAddress(next, { replace: true, preventScrollReset: true });
      }}
    />,
  ];
}
