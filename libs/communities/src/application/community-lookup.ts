import { Injectable } from '@nestjs/common';
import { type CommunityFacts, type CommunityQueries, type Role, Roles, ROLES } from '#contracts';
import {
  type BulkyEntity,
  BulkyRows,
  type Caller,
  Database,
  indexedField,
  isUuid,
  NotFound,
  type Sql,
  sql,
  type Test,
} from '#kernel';
import { type JsonObject } from '#rules';
import { Community, type CommunityBrief, OUTLINES } from '../domain/community.js';

export const COMMUNITIES: BulkyEntity<Community> = { entity: Community, shapes: OUTLINES };
const FACTS = sql`id, slug, title, parent_id AS "parentId", visibility, review_policy AS "reviewPolicy",
  submission_policy AS "submissionPolicy", auto_accept AS "autoAccept", reviews_versions AS "reviewsVersions"`;

@Injectable()
export class CommunityLookup implements CommunityQueries {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
  ) {}

  async get(reference: string): Promise<CommunityBrief> {
    const [facts] = await this.db.query<CommunityBrief>(
      sql`SELECT ${FACTS}, revision, allows_children AS "allowsChildren", requires_award AS "requiresAward"
      FROM communities WHERE ${named(reference)}`,
    );
    if (!facts) throw noSuchCommunity(reference);
    return facts;
  }

  /** With its metadata, which may be large. */
  async whole(reference: string): Promise<Community> {
    const community = await this.rows.one(COMMUNITIES, named(reference));
    if (!community) throw noSuchCommunity(reference);
    return community;
  }

  async withParents(ids: readonly string[]): Promise<Map<string, CommunityFacts>> {
    if (ids.length === 0) return new Map();
    const communities = await this.db.query<CommunityFacts>(
      sql`
      SELECT ${FACTS} FROM communities
      WHERE id = ANY(${ids}::uuid[] || ARRAY(SELECT parent_id FROM communities WHERE id = ANY(${ids})))`,
      { reads: ['communities'] },
    );
    return new Map(communities.map((community) => [community.id, community]));
  }

  async childrenOf(ids: readonly string[]): Promise<string[]> {
    if (ids.length === 0) return [];
    const children = await this.db.query<{ id: string }>(
      sql`SELECT id FROM communities WHERE parent_id = ANY(${ids})`,
    );
    return children.map(({ id }) => id);
  }

  async rolesOf(caller: Caller): Promise<Roles> {
    const memberships =
      caller.id === null
        ? []
        : await this.db.query<{ community_id: string; role: Role }>(
            sql`SELECT community_id, role FROM community_members WHERE user_id = ${caller.id}`,
            { reads: ['community_members'] },
          );
    return new Roles(caller, new Map(memberships.map(({ community_id, role }) => [community_id, role])));
  }

  async membersOf(ids: readonly string[], role: Role): Promise<string[]> {
    const members = await this.db.query<{ user_id: string }>(sql`
      SELECT DISTINCT user_id FROM community_members
      WHERE community_id = ANY(${ids}) AND role = ANY(${ROLES.slice(ROLES.indexOf(role))})`);
    return members.map(({ user_id }) => user_id);
  }

  async revisionOf(id: string): Promise<{ revision: number; document: JsonObject }> {
    const community = await this.whole(id);
    return { revision: community.revision, document: community.settings() };
  }

  async standardReply(id: string, action: 'accept' | 'decline'): Promise<string | undefined> {
    const [row] = await this.db.query<{ reply: string }>(
      sql`SELECT ${action === 'accept' ? sql`accept_reply` : sql`decline_reply`} AS reply FROM communities WHERE id = ${id}`,
    );
    return row?.reply || undefined;
  }

  async hiddenFrom(roles: Roles): Promise<string[]> {
    const hidden = await this.db.query<{ id: string }>(
      sql`SELECT id FROM communities WHERE NOT ${seenBy(roles)}`,
    );
    return hidden.map(({ id }) => id);
  }

  async withTitle(roles: Roles, test: Test): Promise<string[]> {
    const fits = await indexedField('metadata.title', true)(test, 'title');
    const found = await this.db.query<{ id: string }>(
      sql`SELECT id FROM communities WHERE ${seenBy(roles)} AND ${fits}`,
      { search: true },
    );
    return found.map(({ id }) => id);
  }
}

/** `Roles.sees`, in SQL. */
export function seenBy(roles: Roles): Sql {
  return sql`(visibility = 'public' OR ${roles.caller.admin} OR id = ANY(${roles.communitiesAs('reader')}))`;
}

function named(reference: string): Sql {
  return isUuid(reference) ? sql`id = ${reference}` : sql`slug = ${reference.toLowerCase()}`;
}

function noSuchCommunity(reference: string): NotFound {
  return new NotFound(`There is no community "${reference}".`);
}
