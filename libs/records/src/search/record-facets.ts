import { generalType, RESOURCE_TYPES } from '#interchange';
import {
  type Bucket,
  type Facet,
  Invalid,
  keywordOf,
  regrouped,
  type Search,
  someOf,
  type Span,
  spanOf,
  spanOfRange,
  type Sql,
  sql,
  topBuckets,
} from '#kernel';
import { publishedWithin } from './record-fields.js';
import { readsFiles, type Sight } from './sight.js';

export const ACCESS_STATUSES = new Map(
  Object.entries({
    open: 'Open',
    embargoed: 'Embargoed',
    restricted: 'Restricted',
    'metadata-only': 'Metadata only',
  }),
);
const MAX_YEARS = 50;

export function recordFacets(search: Search, sight: Sight): Facet[] {
  const given = (name: string): string[] => search.values(name).map(keywordOf);
  return [
    resourceTypes(given('resource_type')),
    accessStatuses(given('access_status')),
    fileTypes(given('file_type'), sight),
    publicationDates(search.values('publication_date')),
  ];
}

function anyGiven(values: string[], condition: (value: string) => Sql): Sql | undefined {
  return values.length > 0 ? someOf(values.map(condition)) : undefined;
}

/** `publication` has all its kinds, and `publication::publication-article` is one of them. */
function resourceTypes(values: string[]): Facet {
  const chosen = values.map((value) => value.replace(/^.*(::|[+ ]inner:)/s, ''));
  const labelOf = (id: string): string => RESOURCE_TYPES.get(id) ?? id;
  const withKinds = (bucket: Bucket, counts: Map<string, number>): Bucket => {
    const isKind = (id: string): boolean => id !== bucket.key && generalType(id) === bucket.key;
    const buckets = topBuckets(
      new Map([...counts].filter(([id]) => isKind(id))),
      chosen.filter(isKind),
      labelOf,
    );
    return { ...bucket, is_selected: chosen.includes(bucket.key), inner: { buckets } };
  };
  return {
    name: 'resource_type',
    label: 'Resource type',
    key: sql`resource_type`,
    chosen: anyGiven(chosen, (id) =>
      id.includes('-') ? sql`resource_type = ${id}` : sql`split_part(resource_type, '-', 1) = ${id}`,
    ),
    buckets: (counts) =>
      topBuckets(
        regrouped(counts, (id) => [generalType(id)]),
        chosen.map(generalType),
        labelOf,
      ).map((bucket) => withKinds(bucket, counts)),
  };
}

function accessStatuses(chosen: string[]): Facet {
  return {
    name: 'access_status',
    label: 'Access',
    key: sql`status_of_access`,
    chosen: anyGiven(chosen, (status) => sql`status_of_access = ${status}`),
    buckets: (counts) => topBuckets(counts, chosen, (key) => ACCESS_STATUSES.get(key) ?? key),
  };
}

function fileTypes(chosen: string[], sight: Sight): Facet {
  const key = sql`CASE WHEN file_types <> '' AND ${readsFiles(sight)} THEN file_types END`;
  return {
    name: 'file_type',
    label: 'File type',
    key,
    chosen: chosen.length > 0 ? sql`string_to_array(${key}, '/') && ${chosen}::text[]` : undefined,
    buckets: (counts) =>
      topBuckets(
        regrouped(counts, (types) => types.split('/')),
        chosen,
        (type) => type.toUpperCase(),
      ),
  };
}

/** A year counts the records whose date touches it, as its filter finds them. */
function publicationDates(chosen: string[]): Facet {
  const buckets = (counts: Map<string, number>): Bucket[] => {
    const spans = [...counts].map(([years, count]) => ({ years: years.split('/').map(Number), count }));
    const named = chosen.filter((value) => /^\d{4}$/.test(value)).map(Number);
    const latest = [...new Set(spans.flatMap(({ years }) => years))]
      .filter((year) => year > 0 && year < 9999)
      .sort((a, b) => b - a)
      .slice(0, MAX_YEARS);
    return [...new Set([...latest, ...named])]
      .sort((a, b) => b - a)
      .map((year) => {
        const key = String(year).padStart(4, '0');
        const touching = spans.filter(({ years: [first = 0, last = 0] }) => first <= year && year <= last);
        const doc_count = touching.reduce((sum, { count }) => sum + count, 0);
        return { key, label: key, doc_count, is_selected: named.includes(year) };
      });
  };
  return {
    name: 'publication_date',
    label: 'Publication year',
    key: sql`published_years`,
    chosen: anyGiven(chosen, (value) => publishedWithin(spanIn(value))),
    buckets,
  };
}

/** A date, or InvenioRDM's `2020..2024`, in which a round bracket leaves that end out. */
function spanIn(value: string): Span {
  const [range, opening, from, to, closing] = /^([[(]?)([\d-]*)\.\.([\d-]*)([\])]?)$/.exec(value) ?? [];
  const span = range
    ? spanOfRange({
        op: 'range',
        from: from ? { text: from, isIncluded: opening !== '(' } : undefined,
        to: to ? { text: to, isIncluded: closing !== ')' } : undefined,
      })
    : spanOf(value);
  if (span && span.from < span.to) return span;
  throw Invalid.field(
    'publication_date',
    'publication_date must be a date or a range, such as 2024, 2020..2024 or 2024-05..',
  );
}
