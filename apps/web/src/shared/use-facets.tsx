import { NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router';
import type { Schema } from '../api/client';

type Facets = Record<string, Schema<'Facet'>>;

interface Faceted<Name extends string> {
  chosen: Partial<Record<Name, string>>;
  isFiltered: boolean;
  inputs: ReactNode;
  /** For the `SearchList`, whose answers have the counts. */
  onShown: (found: { aggregations: Facets } | undefined) => void;
}

/** The facets of the `SearchList` named `list`, each with the words for no choice. Choices live in the address. */
export function useFacets<Name extends string>(list: string, unchosen: Record<Name, string>): Faceted<Name> {
  const [address, setAddress] = useSearchParams();
  const [found, onShown] = useState<{ aggregations: Facets }>();
  const names = Object.keys(unchosen) as Name[];
  const given = names.flatMap((name) => {
    const value = address.get(name);
    return value ? [[name, value] as const] : [];
  });
  const chosen = Object.fromEntries(given) as Partial<Record<Name, string>>;

  const inputs = names.map((name) => {
    const facet = found?.aggregations[name];
    const value = chosen[name] ?? '';
    const options = optionsOf(facet?.buckets ?? []);
    if (value && !options.some((option) => option.value === value)) options.push({ value, label: value });
    return (
      options.length > 0 && (
        <NativeSelect
          key={name}
          flex="1 1 9.5rem"
          maw={{ sm: '13rem' }}
          aria-label={facet?.label ?? unchosen[name]}
          value={value}
          data={[{ value: '', label: unchosen[name] }, ...options]}
          onChange={({ currentTarget }) => {
            const next = new URLSearchParams(address);
            if (currentTarget.value) next.set(name, currentTarget.value);
            else next.delete(name);
            next.delete(`${list}-page`);
            setAddress(next, { replace: true, preventScrollReset: true });
          }}
        />
      )
    );
  });
  return { chosen, isFiltered: given.length > 0, inputs, onShown };
}

function optionsOf(buckets: Schema<'Bucket'>[], indent = ''): { value: string; label: string }[] {
  return buckets.flatMap(({ key, label, doc_count, inner }) => [
    { value: key, label: `${indent}${label} (${doc_count.toLocaleString('en')})` },
    ...optionsOf(inner?.buckets ?? [], '\u2003'),
  ]);
}
