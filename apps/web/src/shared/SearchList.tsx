import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import { Empty } from './Empty';
import { Loaded } from './Loaded';

const PAGE_SIZE = 10;

interface Answer<Hit> {
  hits: { hits: Hit[]; total: number };
  links: { next?: string };
}

interface Props<Hit, Found> {
  /** Names the list in the address, so that going back finds it as it was. A link may also give `q`. */
  name: string;
  /** Whatever else `load` depends on. */
  of?: unknown[];
  load: (query: { q: string; page: number; size: number }) => Promise<Found & Answer<Hit>>;
  /** Is told each answer that is shown. */
  onShown?: (found: Found | undefined) => void;
  /** Adds a search box with this label. */
  searchLabel?: string;
  filters?: ReactNode;
  empty: ReactNode;
  /** Reads the list again every few seconds while this holds for one of its hits. */
  changing?: (hit: Hit) => boolean;
  children: (hit: Hit) => ReactNode;
}

/** A paged list of one of the API's searches. */
export function SearchList<Hit extends { id: string }, Found = unknown>(props: Props<Hit, Found>): ReactNode {
  const { name, of = [], load, onShown, searchLabel, filters, empty, changing, children } = props;
  const [address, setAddress] = useSearchParams();
  const [typed, setTyped] = useState(address.get(name) ?? address.get('q') ?? '');
  const [q] = useDebouncedValue(typed, 250);
  const page = Math.max(1, Number.parseInt(address.get(`${name}-page`) ?? '') || 1);
  const query = useQuery({
    queryKey: ['search', name, ...of, q, page],
    queryFn: () => load({ q, page, size: PAGE_SIZE }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (changing && state.data?.hits.hits.some(changing) ? 3000 : false),
  });

  useEffect(() => onShown?.(query.data), [onShown, query.data]);

  function show(text: string, number: number): void {
    setTyped(text);
    const next = new URLSearchParams(address);
    next.delete('q');
    for (const [key, value] of [
      [name, text],
      [`${name}-page`, number > 1 ? String(number) : ''],
    ] as const) {
      if (value) next.set(key, value);
      else next.delete(key);
    }
    setAddress(next, { replace: true, preventScrollReset: true });
  }

  return (
    <Stack gap="sm">
      {(searchLabel ?? filters) && (
        <Group gap="xs">
          {searchLabel && (
            <TextInput
              type="search"
              flex="1 1 14rem"
              aria-label={searchLabel}
              placeholder={searchLabel}
              leftSection={<Search size={16} />}
              value={typed}
              onChange={(event) => {
                show(event.currentTarget.value, 1);
              }}
            />
          )}
          {filters}
        </Group>
      )}
      <Loaded query={query}>
        {({ hits: { hits, total }, links }) => {
          if (hits.length === 0 && page > 1) {
            return (
              <Empty
                title="Nothing on this page"
                action={
                  <Button
                    variant="default"
                    onClick={() => {
                      show(typed, 1);
                    }}
                  >
                    Go to the first page
                  </Button>
                }
              />
            );
          }
          if (hits.length === 0)
            return q ? <Empty title={`Nothing matches “${q}”`}>Try fewer or other words.</Empty> : empty;
          const first = (page - 1) * PAGE_SIZE + 1;
          return (
            <>
              <ul className="rows">
                {hits.map((hit) => (
                  <li key={hit.id}>{children(hit)}</li>
                ))}
              </ul>
              {(page > 1 || links.next) && (
                <Group justify="space-between">
                  <Text size="sm" c="dimmed" role="status">
                    {first}–{first + hits.length - 1} of {total.toLocaleString('en')}
                  </Text>
                  <Group gap="xs">
                    <Button
                      variant="default"
                      size="xs"
                      disabled={page === 1}
                      onClick={() => {
                        show(typed, page - 1);
                      }}
                    >
                      Previous
                    </Button>
                    <Button
                      variant="default"
                      size="xs"
                      disabled={!links.next}
                      onClick={() => {
                        show(typed, page + 1);
                      }}
                    >
                      Next
                    </Button>
                  </Group>
                </Group>
              )}
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}
