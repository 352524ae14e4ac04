import { type Static, Type } from '@sinclair/typebox';
import sql, { join, raw, type Sql } from 'sql-template-tag';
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

/** A row of the statement that counts. `part` is a facet's index, or one of those below. */
interface Tally {
  part: number;
  key: string;
  count: number;
}
const [SCANNED, TOTAL, PAGE] = [-1, -2, -3];

export function passesAll(facets: readonly Facet[]): Sql {
  return allOf(facets.flatMap(({ chosen }) => chosen ?? []));
}

/** The total of `rows` (FROM and WHERE), and what each value of a facet gives beside the other filters. */
export async function countFacets(db: Database, rows: Sql, facets: readonly Facet[]): Promise<Counted> {
  const statement = sql`WITH hits AS (SELECT ${columnsOf(facets)} ${rows}), ${tallies(facets)}`;
  const read = (): Promise<Tally[]> => db.query<Tally>(statement, { search: true, writes: [] });
  return counted(
    facets,
    await reusedIfLarge(db, statement, read, (all) => countsAt(all, SCANNED).get('') ?? 0),
  );
}

/** The same with a page's ids, in one pass. That pays where each hit must be read anyway, to rank it. */
export async function countAndPage(
  db: Database,
  rows: Sql,
  facets: readonly Facet[],
  { columns, window }: { columns: Sql; window: Sql },
): Promise<Counted & { ids: string[] }> {
  const all = await db.query<Tally>(
    sql`WITH hits AS MATERIALIZED (SELECT id, ${columns}, ${columnsOf(facets)} ${rows}), ${tallies(facets)}
      UNION ALL SELECT ${PAGE}, id, place::int
      FROM unnest(ARRAY(SELECT id::text FROM hits WHERE ${fitting(facets)} ${window})) WITH ORDINALITY AS page (id, place)`,
    { search: true, writes: [] },
  );
  const page = [...countsAt(all, PAGE)].sort(([, a], [, b]) => a - b);
  return { ...counted(facets, all), ids: page.map(([id]) => id) };
}

function column(name: 'key' | 'fits', index: number): Sql {
  return raw(`${name}_${String(index)}`);
}

function columnsOf(facets: readonly Facet[]): Sql {
  return join(
    facets.flatMap(({ key, chosen }, index) => [
      sql`${key} AS ${column('key', index)}`,
      ...(chosen ? [sql`${chosen} AS ${column('fits', index)}`] : []),
    ]),
  );
}

function fitting(facets: readonly Facet[], except?: number): Sql {
  return allOf(
    facets.flatMap(({ chosen }, index) => (chosen && index !== except ? column('fits', index) : [])),
  );
}

/** Goes on from a table `hits`. */
function tallies(facets: readonly Facet[]): Sql {
  const keys = join(
    facets.flatMap(({ chosen }, index) => [column('key', index), ...(chosen ? [column('fits', index)] : [])]),
  );
  const ofFacets = facets.map(
    (_, index) => sql`SELECT ${index}, ${column('key', index)}, sum(size)::int FROM groups
      WHERE ${fitting(facets, index)} AND ${column('key', index)} <> '' GROUP BY 2`,
  );
  return sql`groups AS MATERIALIZED (SELECT ${keys}, count(*) AS size FROM hits GROUP BY ${keys})
    SELECT ${SCANNED}::int AS part, '' AS key, coalesce(sum(size), 0)::int AS count FROM groups
    UNION ALL SELECT ${TOTAL}, '', coalesce(sum(size), 0)::int FROM groups WHERE ${fitting(facets)}
    UNION ALL ${join(ofFacets, ' UNION ALL ')}`;
}

function countsAt(all: readonly Tally[], wanted: number): Map<string, number> {
  return new Map(all.filter(({ part }) => part === wanted).map(({ key, count }) => [key, count]));
}

function counted(facets: readonly Facet[], all: readonly Tally[]): Counted {
  return {
    total: countsAt(all, TOTAL).get('') ?? 0,
    aggregations: Object.fromEntries(
      facets.map(({ name, label, buckets }, index) => [
        name,
        { label, buckets: buckets(countsAt(all, index)) },
      ]),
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
