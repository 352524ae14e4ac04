import { Combobox, Loader, Text, TextInput, useCombobox } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';

const OFFERED = 6;

interface Props<Hit> {
  label: string;
  /** What is looked for; it also tells one `load` from another. */
  noun: string;
  load: (query: { q: string; size: number }) => Promise<{ hits: { hits: Hit[]; total: number } }>;
  exclude?: string[];
  /** Why this one cannot be picked. */
  obstacle?: (hit: Hit) => string | undefined;
  onPick: (hit: Hit) => void;
  children: (hit: Hit) => ReactNode;
}

/** A box that searches as one types, and empties once something is picked. */
export function SearchPicker<Hit extends { id: string }>(props: Props<Hit>): ReactNode {
  const { label, noun, load, exclude = [], obstacle, onPick, children } = props;
  const store = useCombobox();
  const [typed, setTyped] = useState('');
  const [q] = useDebouncedValue(typed.trim(), 200);
  const size = Math.min(OFFERED + exclude.length, 100);
  const { data, error, isFetching } = useQuery({
    queryKey: ['picker', noun, q, size],
    queryFn: () => load({ q, size }),
    placeholderData: keepPreviousData,
  });
  const hits = data?.hits.hits.filter(({ id }) => !exclude.includes(id)) ?? [];
  const open = (): void => {
    store.openDropdown();
  };

  return (
    <Combobox
      store={store}
      shadow="md"
      onOptionSubmit={(id) => {
        const hit = hits.find((one) => one.id === id);
        setTyped('');
        store.closeDropdown();
        store.resetSelectedOption();
        if (hit) onPick(hit);
      }}
    >
      <Combobox.Target withExpandedAttribute>
        <TextInput
          label={label}
          placeholder="Search by name"
          leftSection={<Search size={16} />}
          rightSection={isFetching && <Loader size="xs" />}
          error={error?.message}
          value={typed}
          onChange={(event) => {
            setTyped(event.currentTarget.value);
            store.resetSelectedOption();
            open();
          }}
          onClick={open}
          onBlur={() => {
            store.closeDropdown();
          }}
        />
      </Combobox.Target>
      <Combobox.Dropdown hidden={!data}>
        <Combobox.Options aria-label="Matches">
          {hits.map((hit) => (
            <Combobox.Option key={hit.id} value={hit.id} disabled={obstacle?.(hit) !== undefined}>
              {children(hit)}
              <Text size="xs">{obstacle?.(hit)}</Text>
            </Combobox.Option>
          ))}
        </Combobox.Options>
        {hits.length === 0 && <Combobox.Empty>No {noun} found</Combobox.Empty>}
        {data && data.hits.total > size && <Combobox.Empty>Type to find others</Combobox.Empty>}
      </Combobox.Dropdown>
    </Combobox>
  );
}
