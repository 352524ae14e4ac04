import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { CommunityQueries, type RecordRights, RequestQueries, type Roles } from '#contracts';
import {
  BulkyRows,
  type Caller,
  conditionOf,
  Database,
  type Found,
  isPlain,
  isTitle,
  keywordOf,
  namesNoField,
  parseQuery,
  type Part,
  type Query,
  type Search,
  SearchIndex,
  type SignedIn,
  type Sql,
  sql,
  titleRank,
  wantedTerms,
  withinPatience,
} from '#kernel';
import { placedIn } from '../application/fitness.js';
import { DRAFTS, RECORDS } from '../application/stored-revisions.js';
import type { PublishedRecord } from '../domain/published-record.js';
import type { Revision } from '../domain/revision.js';
import { recordFacets } from './record-facets.js';
import { RECORD_ROOTS, recordFields, type Searcher } from './record-fields.js';
import { doiOf, INDEXED_DRAFTS, INDEXED_RECORDS } from './record-index.js';
import { FULL_SIGHT, latestFor, type Sight, sightOf } from './sight.js';

const AGE = [sql`created`, sql`id`];
const SEARCHED = sql`id, parent_id, version_index, revision, created, updated, title, search, search_values, title_search, doi,
  resource_type, status_of_access, has_open_files, file_types, published_from, published_to, published_years`;

/** The rows to search, named `records`. */
interface Shelf extends Pick<Searcher, 'sight' | 'isDraft' | 'isPublished'> {
  /** FROM and WHERE for all that the caller may read. */
  readable: Sql;
  wanted: Sql;
  age: Sql[];
}

@Injectable()
export class RecordSearch implements OnApplicationBootstrap {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly index: SearchIndex,
    private readonly communities: CommunityQueries,
    private readonly requests: RequestQueries,
  ) {}

  /** After an upgrade. Nothing is served before, as a search would miss records. */
  onApplicationBootstrap(): Promise<void> {
    return this.index.catchUp(INDEXED_RECORDS);
  }

  async all(caller: Caller, search: Search): Promise<Found<PublishedRecord>> {
    const roles = await this.communities.rolesOf(caller);
    const sight = sightOf(roles);
    return this.published(roles, search, sight, versionsWanted(search, sight));
  }

  async inCommunity(caller: Caller, reference: string, search: Search): Promise<Found<PublishedRecord>> {
    const community = await this.communities.get(reference);
    const roles = await this.communities.rolesOf(caller);
    roles.requireSight(community);
    const sight = sightOf(roles);
    return this.published(
      roles,
      search,
      sight,
      sql`${placedIn([community.id])} AND ${versionsWanted(search, sight)}`,
    );
  }

  async versions(
    caller: Caller,
    parentId: string,
    rights: RecordRights,
    search: Search,
  ): Promise<Found<PublishedRecord>> {
    const roles = await this.communities.rolesOf(caller);
    const sight = sightOf(roles);
    // A request may show them this record beside what their roles do.
    const restricted = rights.readRestricted
      ? sql`(parent_id = ${parentId} OR ${sight.restricted})`
      : sight.restricted;
    return this.published(roles, search, { ...sight, restricted }, sql`parent_id = ${parentId}`, [
      sql`version_index`,
    ]);
  }

  /** The caller's drafts, and their records that have no draft. Drafts are indexed here, which spares each save the work. */
  async own(caller: SignedIn, search: Search): Promise<Found<Revision>> {
    const owned = sql`parent_id IN (SELECT id FROM record_parents WHERE owner_id = ${caller.id})`;
    await this.index.catchUp(INDEXED_DRAFTS, owned);
    const isPublished = search.flag('is_published');
    const found = await this.find(await this.communities.rolesOf(caller), search, {
      readable: sql`FROM (
          SELECT ${SEARCHED}, true AS is_draft, is_edit AS is_published,
            is_edit AND EXISTS (SELECT FROM record_parents AS p WHERE p.id = parent_id AND latest_id = drafts.id) AS is_latest
          FROM drafts WHERE ${owned}
          UNION ALL
          SELECT ${SEARCHED}, false, true, is_latest FROM records
          WHERE ${owned} AND NOT EXISTS (SELECT FROM drafts WHERE drafts.id = records.id)
        ) AS records WHERE true`,
      wanted: sql`${search.flag('allversions') ? sql`true` : sql`(is_draft OR is_latest)`}
        AND ${isPublished === undefined ? sql`true` : sql`is_published = ${isPublished}`}`,
      sight: FULL_SIGHT,
      isDraft: sql`is_draft`,
      isPublished: sql`is_published`,
      age: AGE,
    });
    return { ...found, load: (ids) => this.draftsOrRecords(ids) };
  }

  /** Those of these drafts whose DOI another record has, which the caller may read. */
  async withTakenDoi(roles: Roles, drafts: readonly Revision[]): Promise<Set<string>> {
    const named = drafts.filter((draft) => doiOf(draft) !== null);
    if (named.length === 0) return new Set();
    const taken = await this.db.query<{ id: string }>(
      sql`SELECT id FROM unnest((SELECT ${named.map(({ id }) => id)}::text[]), (SELECT ${named.map(doiOf)}::text[])) AS draft (id, doi)
        WHERE (SELECT true FROM records WHERE records.doi = draft.doi AND records.id <> draft.id
          AND (is_public OR ${sightOf(roles).restricted}) LIMIT 1)`,
      { writes: [] },
    );
    return new Set(taken.map(({ id }) => id));
  }

  private async published(
    roles: Roles,
    search: Search,
    sight: Sight,
    wanted: Sql,
    age = AGE,
  ): Promise<Found<PublishedRecord>> {
    const visible = sql`(is_public OR ${sight.restricted})`;
    const readable = sql`FROM records WHERE ${visible}`;
    const shelf = { readable, wanted, sight, isDraft: sql`false`, isPublished: sql`true`, age };
    return {
      ...(await this.find(roles, search, shelf)),
      load: (ids) => this.rows.leading(RECORDS, ids, visible),
    };
  }

  private async find(roles: Roles, search: Search, shelf: Shelf): Promise<Omit<Found<never>, 'load'>> {
    const { readable, wanted, sight, isDraft, isPublished } = shelf;
    const query = parseQuery(search.q, RECORD_ROOTS);
    const facets = recordFacets(search, sight);
    const someHas = async (condition: Sql): Promise<boolean> =>
      (await this.db.query(sql`SELECT ${readable} AND ${condition} LIMIT 1`, { search: true })).length > 0;
    const fields = recordFields({
      roles,
      communities: this.communities,
      requests: this.requests,
      sight,
      isDraft,
      isPublished,
      someHas,
    });
    return withinPatience(this.db, search.q, async () => {
      // Asked first, since with it in the condition PostgreSQL would fetch every hit's words again.
      const mayBeTitle = namesNoField(query) && !isPlain(query) && (await someHas(isTitle(search.q)));
      const isPasted = mayBeTitle ? isTitle(search.q) : sql`false`;
      const rows = sql`${readable} AND ${wanted} AND (${await conditionOf(query, fields)} OR ${isPasted})`;
      return search.idsIn(this.db, rows, { age: orderOf(search) ?? shelf.age, rank: rankBy(query), facets });
    });
  }

  private async draftsOrRecords(ids: readonly string[]): Promise<Part<Revision>> {
    const drafts = await this.rows.leading(DRAFTS, ids);
    const byId = new Map<string, Revision>(drafts.rows.map((draft) => [draft.id, draft]));
    const others = ids.slice(0, drafts.settled).filter((id) => !byId.has(id));
    const records = await this.rows.leading(RECORDS, others);
    for (const record of records.rows) byId.set(record.id, record);
    const unsettled = others[records.settled];
    const settled = unsettled === undefined ? drafts.settled : ids.indexOf(unsettled);
    return { rows: ids.slice(0, settled).flatMap((id) => byId.get(id) ?? []), settled };
  }
}

function versionsWanted(search: Search, sight: Sight): Sql {
  return search.flag('allversions') ? sql`true` : latestFor(sight);
}

function orderOf({ sort }: Search): Sql[] | undefined {
  if (sort === 'version') return [sql`version_index`, ...AGE];
  return sort.startsWith('updated') ? [sql`updated`, sql`id`] : undefined;
}

/** The record that has a DOI comes before those that cite it. */
function rankBy(query: Query): Sql | undefined {
  const dois = wantedTerms(query)
    .map(({ text }) => keywordOf(text))
    .filter((text) => text.startsWith('10.'));
  const rank = titleRank(query);
  return rank && dois.length > 0 ? sql`((doi = ANY(${dois})) IS TRUE)::int + ${rank}` : rank;
}
