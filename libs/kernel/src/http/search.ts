import { ApiQuery } from '@nestjs/swagger';
import { type TProperties, type TSchema, Type } from '@sinclair/typebox';
import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { BulkyEntity, BulkyRows } from '../database/bulky-rows.js';
import type { Database, EntityClass } from '../database/database.js';
import { together } from '../database/statements.js';
import { Invalid } from '../errors.js';
import { countAndPage, countFacets, type Facet, passesAll } from '../search/facets.js';
import { reusedIfLarge } from '../search/large-counts.js';
import { type Found, PageInParts } from './page-in-parts.js';
import { fromRequest } from './parameters.js';
import { AnyObject } from './responses.js';

export const SORTS = ['newest', 'oldest', 'bestmatch'] as const;
export const SORTS_WITH_UPDATED = [...SORTS, 'updated-desc', 'updated-asc', 'version'] as const;
const DEFAULT_SIZE = 25;
const MAX_SIZE = 1000;
const MAX_PAGE = 1_000_000;
const MAX_QUERY_LENGTH = 1000;

export interface Page<T> {
  hits: T[];
  total: number;
}

export interface SearchView<T> {
  hits: Page<T>;
  aggregations: object;
  sortBy: string;
  links: { self: string; next?: string; prev?: string };
}

/** A route's own filters: the values that each may take, or null for any. `sort` replaces the usual sorts. */
type Filters = Record<string, readonly string[] | null>;

/** InvenioRDM's filters that a route lacks. To ignore one would be to answer another question. */
export function unsupportedFilters(...names: string[]): Filters {
  return Object.fromEntries(names.map((name) => [name, []]));
}

export const BOOLEAN_FILTER = ['true', 'false', '1', '0', 'True', 'False'];

/** `age` and `rank` as `window` takes them. */
interface Listing {
  age: Sql[];
  rank?: Sql;
  facets?: Facet[];
}

/** The `q`, `page`, `size`, `sort` and filters of a search. */
export class Search {
  readonly q: string;
  readonly page: number;
  readonly size: number;
  readonly sort: string;
  private readonly path: string;
  private readonly params: URLSearchParams;

  constructor(url: string, filters: Filters, defaultSort: 'newest' | 'oldest') {
    const split = url.includes('?') ? url.indexOf('?') : url.length;
    this.path = url.slice(0, split);
    this.params = new URLSearchParams(url.slice(split));
    this.q = (this.params.get('q') ?? '').trim().replace(/^\*$/, '');
    if (this.q.length > MAX_QUERY_LENGTH) {
      throw Invalid.field('q', `q may be at most ${String(MAX_QUERY_LENGTH)} characters long.`);
    }
    this.page = this.wholeNumber('page', MAX_PAGE) ?? 1;
    this.size = this.wholeNumber('size', MAX_SIZE) ?? DEFAULT_SIZE;
    const choices: Filters = { sort: SORTS, ...filters };
    for (const [name, allowed] of Object.entries(choices)) {
      if (allowed && this.values(name).some((value) => !allowed.includes(value))) {
        throw Invalid.field(
          name,
          allowed.length > 0
            ? `${name} must be one of: ${allowed.join(', ')}.`
            : `The filter ${name} is not supported here. Name a field in q instead.`,
        );
      }
    }
    this.sort = this.params.get('sort') || (this.q ? 'bestmatch' : defaultSort);
  }

  values(filter: string): string[] {
    return this.params.getAll(filter).filter((value) => value !== '');
  }

  flag(filter: string): boolean | undefined {
    const [value] = this.values(filter);
    return value === undefined ? undefined : ['true', '1'].includes(value.toLowerCase());
  }

  /** ORDER BY, LIMIT and OFFSET. `age` lists the columns that order rows from old to new, without ties. */
  window(age: Sql[], rank?: Sql, limit = this.size): Sql {
    const direction = /^oldest|-asc$/.test(this.sort) ? sql`ASC` : sql`DESC`;
    const order = age.map((column) => sql`${column} ${direction}`);
    if (rank && this.q && this.sort === 'bestmatch') order.unshift(sql`${rank} DESC`);
    return sql`ORDER BY ${order.reduce((left, right) => sql`${left}, ${right}`)}
      LIMIT ${limit} OFFSET ${(this.page - 1) * this.size}`;
  }

  pageOf<T>(all: readonly T[]): Page<T> {
    return { hits: all.slice((this.page - 1) * this.size, this.page * this.size), total: all.length };
  }

  async run<T extends object>(
    db: Database,
    entity: EntityClass<T>,
    where: Sql,
    age: Sql[],
    rank?: Sql,
  ): Promise<Page<T>> {
    const found = await db.select(entity, sql`${where} ${this.window(age, rank, this.size + 1)}`, {
      search: true,
    });
    return this.paged(found, () =>
      reusedIfLarge(db, sql`${entity.name} ${where}`, () => db.count(entity, where), Number),
    );
  }

  /** Like `run`, for rows that may be too large to load together. `visible` is asked again as each is loaded. */
  async find<T extends { id: string }>(
    db: Database,
    rows: BulkyRows,
    kind: BulkyEntity<T>,
    { where, visible, ...order }: { where: Sql; visible: Sql } & Listing,
  ): Promise<Found<T>> {
    const found = await this.idsIn(db, sql`FROM ${rows.tableOf(kind)} WHERE ${where} AND ${visible}`, order);
    return { ...found, load: (ids) => rows.leading(kind, ids, visible) };
  }

  /** The page's ids among `rows`, which are a FROM and a WHERE. */
  async idsIn(db: Database, rows: Sql, { age, rank, facets }: Listing): Promise<Omit<Found<never>, 'load'>> {
    if (facets && rank && this.sort === 'bestmatch') {
      const named = age.map((_, index) => raw(`age_${String(index)}`));
      return countAndPage(db, rows, facets, {
        columns: join([
          sql`${rank} AS rank`,
          ...age.map((column, index) => sql`${column} AS ${named[index]}`),
        ]),
        window: this.window(named, sql`rank`),
      });
    }
    const [found, counted] = await together(
      db.query<{ id: string }>(
        sql`SELECT id ${rows} AND ${passesAll(facets ?? [])} ${this.window(age, rank, this.size + 1)}`,
        { search: true },
      ),
      facets && countFacets(db, rows, facets),
    );
    const { hits, total } = await this.paged(found, async () => counted?.total ?? countRows(db, rows));
    return { ids: hits.map(({ id }) => id), total, aggregations: counted?.aggregations };
  }

  answerInParts<T, View>(
    publicUrl: string,
    { ids, total, load, aggregations = {} }: Found<T>,
    present: (hits: T[]) => Promise<View[]>,
    more: object = {},
  ): PageInParts<View> {
    return new PageInParts(
      { ...this.answer(publicUrl, [], total), aggregations, ...more },
      {
        ids,
        load: async (wanted) => {
          const { rows, settled } = await load(wanted);
          return { rows: await present(rows), settled };
        },
      },
    );
  }

  answer<T>(publicUrl: string, hits: T[], total: number): SearchView<T> {
    const link = (page: number): string => {
      const params = new URLSearchParams(this.params);
      params.set('page', String(page));
      params.set('size', String(this.size));
      params.set('sort', this.sort);
      return `${publicUrl}${this.path}?${params.toString()}`;
    };
    return {
      hits: { hits, total },
      aggregations: {},
      sortBy: this.sort,
      links: {
        self: link(this.page),
        ...(this.page > 1 && { prev: link(this.page - 1) }),
        ...(this.page * this.size < total && { next: link(this.page + 1) }),
      },
    };
  }

  /** `found` may hold one more than the page, which tells that there is a next whatever the count says. */
  private async paged<T>(found: T[], count: () => Promise<number>): Promise<Page<T>> {
    const skipped = (this.page - 1) * this.size;
    if (found.length === 0)
      return { hits: [], total: this.page === 1 ? 0 : Math.min(await count(), skipped) };
    if (found.length <= this.size) return { hits: found, total: skipped + found.length };
    return { hits: found.slice(0, this.size), total: Math.max(skipped + found.length, await count()) };
  }

  private wholeNumber(name: string, max: number): number | undefined {
    const [value] = this.values(name);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= max) return Number(value);
    throw Invalid.field(name, `${name} must be a whole number from 1 to ${String(max)}.`);
  }
}

function countRows(db: Database, rows: Sql): Promise<number> {
  const statement = sql`SELECT count(*)::int AS total ${rows}`;
  const count = async (): Promise<number> =>
    (await db.query<{ total: number }>(statement, { search: true, writes: [] }))[0]?.total ?? 0;
  return reusedIfLarge(db, statement, count, Number);
}

export function SearchParams(
  filters: Filters = {},
  defaultSort: 'newest' | 'oldest' = 'newest',
): ParameterDecorator {
  const described: Filters = { q: null, sort: SORTS, ...filters };
  return fromRequest(
    (request) => new Search(request.url, filters, defaultSort),
    ...['page', 'size'].map((name) => ApiQuery({ name, required: false, type: Number })),
    ...Object.entries(described)
      .filter(([, choices]) => choices?.length !== 0)
      .map(([name, choices]) =>
        ApiQuery({ name, required: false, type: String, ...(choices && { enum: [...choices] }) }),
      ),
  );
}

export function SearchOf(hit: TSchema, more: TProperties = {}): TSchema {
  const link = Type.String();
  return Type.Object(
    {
      hits: Type.Object({ hits: Type.Array(hit), total: Type.Integer() }),
      aggregations: AnyObject,
      sortBy: Type.String(),
      links: Type.Object({ self: link, next: Type.Optional(link), prev: Type.Optional(link) }),
      ...more,
    },
    { title: `${hit.title ?? ''}Search` },
  );
}
