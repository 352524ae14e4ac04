import { type Static, Type } from '@sinclair/typebox';
import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import type { Database } from '../database/database.js';
import { allOf } from './conditions.js';
import { reusedIfLarge } from './large-counts.js';

const bucket = {
  key: Type.String(),
  label: Type.String(),
  doc_count: Type.Integer(),
  is_selected: Type.Boolean(),
};
const BucketView = Type.Object(
  { ...bucket, inner: Type.Optional(Type.Object({ buckets: Type.Array(Type.Object(bucket)) })) },
  { title: 'Bucket' },
);
export type Bucket = Static<typeof BucketView>;

export const FacetView = Type.Object(
  { label: Type.String(), buckets: Type.Array(BucketView) },
  { title: 'Facet' },
);
export type FacetView = Static<typeof FacetView>;

const MAX_BUCKETS = 20;

/** A filter whose values are counted. */
export interface Facet {
  name: string;
  label: string;
  /** The text that rows are grouped by. */
  key: Sql;
  /** Undefined if the filter is not given. */
  chosen: Sql | undefined;
  buckets: (counts: Map<string, number>) => Bucket[];
}

export interface Counted {
  total: number;
  aggregations: Record<string, FacetView>;
}

export function passesAll(facets: readonly Facet[]): Sql {
  return allOf(facets.flatMap(({ chosen }) => chosen ?? []));
}

/** In one pass over `rows` (FROM and WHERE): the total, and what each value of a facet gives beside the other filters. */
export async function countFacets(db: Database, rows: Sql, facets: readonly Facet[]): Promise<Counted> {
  const at = (name: string, index: number): Sql => raw(`${name}_${String(index)}`);
  const fitting = (except?: number): Sql =>
    allOf(facets.flatMap(({ chosen }, index) => (chosen && index !== except ? at('fits', index) : [])));
  const columns = facets.flatMap(({ key, chosen }, index) => [
    sql`${key} AS ${at('key', index)}`,
    ...(chosen ? [sql`${chosen} AS ${at('fits', index)}`] : []),
  ]);
  const statement = sql`
    WITH groups AS MATERIALIZED (
      SELECT ${join(columns)}, count(*) AS size ${rows} GROUP BY ${raw(columns.map((_, index) => index + 1).join())}
    )
    SELECT -1 AS facet, '' AS key, coalesce(sum(size) FILTER (WHERE ${fitting()}), 0)::int AS count,
      coalesce(sum(size), 0)::int AS scanned FROM groups
    ${facets.reduce(
      (
        before,
        _,
        index,
      ) => sql`${before} UNION ALL SELECT ${raw(String(index))}, ${at('key', index)}, sum(size)::int, 0
        FROM groups WHERE ${fitting(index)} AND ${at('key', index)} <> '' GROUP BY 2`,
      empty,
    )}`;
  const counts = await reusedIfLarge(
    db,
    statement,
    () =>
      db.query<{ facet: number; key: string; count: number; scanned: number }>(statement, {
        search: true,
        writes: [],
      }),
    (found) => found.find(({ facet }) => facet < 0)?.scanned ?? 0,
  );
  const of = (index: number): Map<string, number> =>
    new Map(counts.filter(({ facet }) => facet === index).map(({ key, count }) => [key, count]));
  return {
    total: of(-1).get('') ?? 0,
    aggregations: Object.fromEntries(
      facets.map(({ name, label, buckets }, index) => [name, { label, buckets: buckets(of(index)) }]),
    ),
  };
}

/** The largest, and those that are chosen, even if they have no hit. */
export function topBuckets(
  counts: ReadonlyMap<string, number>,
  chosen: readonly string[],
  labelOf: (key: string) => string,
  limit = MAX_BUCKETS,
): Bucket[] {
  return [...new Set([...counts.keys(), ...chosen])]
    .map((key) => ({ key, doc_count: counts.get(key) ?? 0, is_selected: chosen.includes(key) }))
    .sort((a, b) => b.doc_count - a.doc_count || (a.key < b.key ? -1 : 1))
    .filter(({ is_selected }, index) => is_selected || index < limit)
    .map((each) => ({ ...each, label: labelOf(each.key) }));
}

/** Counts each group under all the keys that it stands for. */
export function regrouped(
  counts: ReadonlyMap<string, number>,
  keysOf: (key: string) => string[],
): Map<string, number> {
  const sums = new Map<string, number>();
  for (const [group, count] of counts)
    for (const key of keysOf(group)) sums.set(key, (sums.get(key) ?? 0) + count);
  return sums;
}
