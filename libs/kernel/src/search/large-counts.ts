import { LRUCache } from 'lru-cache';
import type { Sql } from 'sql-template-tag';
import type { Database } from '../database/database.js';
import { fingerprint } from '../ids.js';

const LARGE = 5000;
const LARGE_COUNT_LASTS_MS = 10_000;
const MAX_KEPT_CHARACTERS = 5_000_000;

const caches = new WeakMap<Database, LRUCache<string, { counted: unknown }>>();

/** Counting takes as long as there are hits, so a large count is repeated for a few seconds rather than made again. */
export async function reusedIfLarge<T>(
  db: Database,
  { text, values }: Sql,
  count: () => Promise<T>,
  rowsIn: (counted: T) => number,
): Promise<T> {
  const cache =
    caches.get(db) ??
    new LRUCache<string, { counted: unknown }>({
      max: 1000,
      maxSize: MAX_KEPT_CHARACTERS,
      sizeCalculation: (entry) => JSON.stringify(entry).length,
      ttl: LARGE_COUNT_LASTS_MS,
    });
  caches.set(db, cache);
  const key = fingerprint([text, values]);
  const recent = cache.get(key);
  if (recent) return recent.counted as T;
  const counted = await count();
  if (rowsIn(counted) > LARGE) cache.set(key, { counted });
  return counted;
}
