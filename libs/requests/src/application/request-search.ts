import { Injectable } from '@nestjs/common';
import { CommunityQueries, PeopleQueries, READINESS, type Readiness, type Turn, TURNS } from '#contracts';
import {
  allOf,
  type BulkyEntity,
  BulkyRows,
  conditionOf,
  contains,
  Database,
  type Found,
  Invalid,
  isPlain,
  isSerial,
  namesNoField,
  parseQuery,
  type Query,
  type Search,
  type SignedIn,
  type Sql,
  sql,
  withinPatience,
} from '#kernel';
import { Request } from '../domain/request.js';
import { REQUEST_ROOTS, requestFields } from './request-fields.js';
import { RequestLookup } from './request-lookup.js';

const REQUESTS: BulkyEntity<Request> = { entity: Request, shapes: { details: {}, waitingDirect: {} } };
const OPEN = sql`status = 'submitted'`;

export const FACETS = ['waiting_on', 'checks', 'assignee'] as const;
export type Facet = (typeof FACETS)[number];

/** For each filter, how many open requests each of its values would give beside the other filters. */
export type Counts = Record<Facet, { key: string; count: number; isSelected: boolean }[]>;

interface Queue {
  found: Found<Request>;
  counts: Counts;
}

/** Open requests that the filters cannot tell apart. */
interface Group {
  waiting_on: Turn;
  checks: Readiness | null;
  assignee: string;
  count: number;
}

@Injectable()
export class RequestSearch {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly lookup: RequestLookup,
    private readonly people: PeopleQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** The requests within `scope` that the caller may see. */
  find(caller: SignedIn, search: Search, scope: Sql = sql`true`): Promise<Queue> {
    return withinPatience(this.db, search.q, () => this.findWithCounts(caller, search, scope));
  }

  private async findWithCounts(caller: SignedIn, search: Search, scope: Sql): Promise<Queue> {
    const chosen = {
      waiting_on: search.values('waiting_on'),
      checks: search.values('checks'),
      assignee: assigneesIn(search, caller),
    };
    const query = parseQuery(search.q, REQUEST_ROOTS);
    const others = allOf([
      scope,
      await this.seenBy(caller),
      ...filtersOf(search, caller, await this.turnOf(caller)),
      await this.matching(caller, search.q, query),
    ]);
    const found = await search.find(this.db, this.rows, REQUESTS, {
      where: allOf([others, ...triageBy(chosen)]),
      visible: sql`true`,
      age: [search.sort.endsWith('activity') ? sql`last_activity` : sql`dated`, sql`number`],
      rank: sql`(number = ${numberIn(search.q)}::bigint) IS TRUE DESC, ${contains(sql`title`, search.q)}`,
    });
    const groups = await this.db.query<Group>(
      sql`SELECT waiting_on, readiness AS checks, coalesce(assignee_id::text, 'none') AS assignee, count(*)::int AS count
        FROM requests WHERE ${OPEN} AND ${others} GROUP BY waiting_on, readiness, assignee_id`,
      { search: true },
    );
    return { found, counts: countsOf(groups, chosen) };
  }

  private async seenBy(caller: SignedIn): Promise<Sql> {
    const { curated, approved } = await this.lookup.overseenBy(caller);
    const received = caller.admin
      ? sql`true`
      : sql`receiver_id = ANY(${[...curated, ...approved]})
          AND (receiver_id = ANY(${curated}) OR type IN ('community-submission', 'community-inclusion'))`;
    return sql`(creator_id = ${caller.id} OR (was_submitted AND ${received}))`;
  }

  /** Those who only oversee a request, as a parent's curators do, are called while it may wait for their tick or approval. */
  private async turnOf(caller: SignedIn): Promise<Sql> {
    const own = (await this.communities.rolesOf(caller)).communitiesAs('curator');
    const decides = caller.admin ? sql`true` : sql`receiver_id = ANY(${own})`;
    return sql`${OPEN} AND CASE WHEN waiting_on = 'submitter' THEN creator_id = ${caller.id}
      WHEN ${decides} THEN coalesce(assignee_id = ${caller.id}, creator_id <> ${caller.id})
      ELSE creator_id <> ${caller.id} AND (readiness = 'pending') IS TRUE END`;
  }

  private async matching(caller: SignedIn, q: string, query: Query): Promise<Sql> {
    if (q === '') return sql`true`;
    const numbered = sql`number = ${numberIn(q)}::bigint`;
    if (q.startsWith('#') && numberIn(q) !== null) return numbered;
    const matches = await conditionOf(
      query,
      requestFields(await this.communities.rolesOf(caller), this.communities),
    );
    if (!isPlain(query))
      return namesNoField(query) ? sql`(${matches} OR ${contains(sql`title`, q)})` : matches;
    return sql`(${numbered} OR creator_id = ANY(${await this.people.idsNamed(q)}) OR ${contains(sql`title`, q)}
      OR ${matches})`;
  }
}

function numberIn(q: string): string | null {
  const digits = q.replace(/^#\s*/, '');
  return isSerial(digits) ? digits : null;
}

function assigneesIn(search: Search, caller: SignedIn): string[] {
  return search.values('assignee').map((value) => {
    if (value === 'none' || isSerial(value)) return value;
    if (value === 'me') return caller.id;
    throw Invalid.field('assignee', `assignee must be a user's id, "me" or "none".`);
  });
}

function filtersOf(search: Search, { id }: SignedIn, forMe: Sql): Sql[] {
  const [states, types] = [search.values('status'), search.values('type')];
  const flags: [string, Sql, Sql][] = [
    ['is_open', OPEN, sql`status <> 'submitted'`],
    ['mine', sql`creator_id = ${id}`, sql`creator_id <> ${id}`],
    ['my_turn', forMe, sql`NOT (${forMe})`],
  ];
  return [
    ...(states.length > 0 ? [sql`status = ANY(${states})`] : []),
    ...(types.length > 0 ? [sql`type = ANY(${types})`] : []),
    ...flags.flatMap(([name, yes, no]) =>
      search.flag(name) === undefined ? [] : search.flag(name) ? yes : no,
    ),
  ];
}

function triageBy({ waiting_on, checks, assignee }: Record<Facet, string[]>): Sql[] {
  const assigned = sql`assignee_id = ANY(${assignee.filter(isSerial)})`;
  return [
    ...(waiting_on.length > 0 ? [OPEN, sql`waiting_on = ANY(${waiting_on})`] : []),
    ...(checks.length > 0 ? [OPEN, sql`readiness = ANY(${checks})`] : []),
    ...(assignee.length === 0
      ? []
      : [assignee.includes('none') ? sql`(assignee_id IS NULL OR ${assigned})` : assigned]),
  ];
}

function countsOf(groups: Group[], chosen: Record<Facet, string[]>): Counts {
  const of = (facet: Facet, keys: readonly string[]): Counts[Facet] => {
    const counts = new Map(keys.map((key) => [key, 0]));
    for (const group of groups) {
      const key = group[facet];
      const fits = (other: Facet): boolean =>
        other === facet || chosen[other].length === 0 || chosen[other].includes(group[other] ?? '');
      if (key !== null && FACETS.every(fits)) counts.set(key, (counts.get(key) ?? 0) + group.count);
    }
    return [...counts].map(([key, count]) => ({ key, count, isSelected: chosen[facet].includes(key) }));
  };
  return {
    waiting_on: of('waiting_on', TURNS),
    checks: of('checks', READINESS),
    assignee: of('assignee', ['none']),
  };
}
