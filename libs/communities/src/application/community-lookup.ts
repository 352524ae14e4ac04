import { Injectable } from '@nestjs/common';
import { type CommunityFacts, type CommunityQueries, type Role, Roles, ROLES } from '#contracts';
import {
  type Caller,
  contains,
  Database,
  isUuid,
  NotFound,
  type Page,
  type Search,
  searchQuery,
  searchVector,
  type Sql,
  sql,
} from '#kernel';
import { type JsonObject } from '#rules';
import { Community } from '../domain/community.js';

@Injectable()
export class CommunityLookup implements CommunityQueries {
  constructor(private readonly db: Database) {}

  async get(reference: string): Promise<Community> {
    const where = isUuid(reference)
      ? sql`WHERE id = ${reference}`
      : sql`WHERE slug = ${reference.toLowerCase()}`;
    const community = await this.db.selectOne(Community, where);
    if (!community) throw new NotFound(`There is no community "${reference}".`);
    return community;
  }

  async withParents(ids: readonly string[]): Promise<Map<string, CommunityFacts>> {
    if (ids.length === 0) return new Map();
    const communities = await this.db.query<CommunityFacts>(
      sql`
      SELECT id, slug, title, parent_id AS "parentId", visibility, review_policy AS "reviewPolicy",
        submission_policy AS "submissionPolicy", auto_accept AS "autoAccept"
      FROM communities
      WHERE id = ANY(${ids}::uuid[] || ARRAY(SELECT parent_id FROM communities WHERE id = ANY(${ids})))`,
      { repeatable: true },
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
            { repeatable: true },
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
    const community = await this.get(id);
    return { revision: community.revision, document: community.settings() };
  }

  async standardReply(id: string, action: 'accept' | 'decline'): Promise<string | undefined> {
    const { acceptReply, declineReply } = await this.get(id);
    return (action === 'accept' ? acceptReply : declineReply) || undefined;
  }

  /** The communities within `scope` that the caller sees. */
  search(roles: Roles, search: Search, scope: Sql = sql`true`): Promise<Page<Community>> {
    const text = searchVector(sql`title`, sql`left(coalesce(metadata ->> 'description', ''), 10000)`);
    const matches = search.q
      ? sql`(${contains(sql`title || ' ' || slug`, search.q)} OR ${text} @@ ${searchQuery(search.q)})`
      : sql`true`;
    const where = sql`WHERE ${scope} AND ${matches}
      AND (visibility = 'public' OR ${roles.caller.admin} OR id = ANY(${roles.communitiesAs('reader')}))`;
    return search.run(
      this.db,
      Community,
      where,
      [sql`created`, sql`id`],
      sql`ts_rank(${text}, ${searchQuery(search.q)})`,
    );
  }
}
