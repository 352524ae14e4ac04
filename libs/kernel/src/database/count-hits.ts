import { LRUCache } from 'lru-cache';
import type { Sql } from 'sql-template-tag';
import { fingerprint } from '../ids.js';
import type { Database, EntityClass } from './database.js';

const LARGE = 5000;
const LARGE_COUNT_LASTS_MS = 10_000;

const largeCounts = new WeakMap<Database, LRUCache<string, number>>();

/** Counting takes as long as there are hits, so a large count is repeated for a few seconds rather than made again. */
export async function countHits(db: Database, entity: EntityClass<object>, where: Sql): Promise<number> {
  const counts =
    largeCounts.get(db) ?? new LRUCache<string, number>({ max: 1000, ttl: LARGE_COUNT_LASTS_MS });
  largeCounts.set(db, counts);
  const key = fingerprint([entity.name, where.text, where.values]);
  const recent = counts.get(key);
  if (recent !== undefined) return recent;
  const count = await db.count(entity, where);
  if (count > LARGE) counts.set(key, count);
  return count;
}
