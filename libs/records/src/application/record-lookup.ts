import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  type ParentFacts,
  type RecordQueries,
  type RecordRevision,
  type RecordRights,
  type RequestFacts,
  RequestQueries,
  type Roles,
} from '#contracts';
import { type Caller, Database, denied, Locks, NotFound, type Sql, sql } from '#kernel';
import type { JsonObject } from '#rules';
import { Draft } from '../domain/draft.js';
import { Parent, Placement } from '../domain/parent.js';
import { PublishedRecord } from '../domain/published-record.js';

// As stored, which is compressed.
const MAX_PAGE_BYTES = 1024 * 1024;

/** Finds drafts and records, and knows who may do what with them. */
@Injectable()
export class RecordLookup implements RecordQueries {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly communities: CommunityQueries,
    private readonly requests: RequestQueries,
  ) {}

  async parentOf(recordId: string): Promise<Parent> {
    const [parent] = await this.selectParents(sql`id = (${parentIdOf(recordId)})`);
    if (!parent) throw noSuchRecord(recordId);
    return parent;
  }

  async lock(recordId: string): Promise<Parent> {
    const [found] = await this.db.query<{ parent_id: string }>(parentIdOf(recordId));
    if (!found) throw noSuchRecord(recordId);
    await this.locks.subject(found.parent_id);
    return this.parentOf(recordId);
  }

  async parents(ids: readonly string[]): Promise<Map<string, Parent>> {
    const parents = ids.length === 0 ? [] : await this.selectParents(sql`id = ANY(${ids})`);
    return new Map(parents.map((parent) => [parent.id, parent]));
  }

  draft(recordId: string): Promise<Draft | undefined> {
    return this.db.selectOne(Draft, sql`WHERE id = ${recordId}`);
  }

  published(recordId: string): Promise<PublishedRecord | undefined> {
    return this.db.selectOne(PublishedRecord, sql`WHERE id = ${recordId}`);
  }

  draftsOf(parentId: string): Promise<Draft[]> {
    return this.db.select(Draft, sql`WHERE parent_id = ${parentId} ORDER BY version_index DESC`);
  }

  countIn(communityId: string): Promise<number> {
    return this.db.count(Placement, sql`WHERE community_id = ${communityId}`);
  }

  async latestIn(communityId: string, afterParentId: string, limit: number): Promise<RecordRevision[]> {
    // The inner limits leave the planner no choice but index look-ups, even before it has statistics.
    const rows = await this.db.query<object>(sql`
      SELECT id, parent_id AS "parentId", revision, content_revision AS "contentRevision", title, content, files
      FROM (
        SELECT latest.*, sum(bytes) OVER (ORDER BY placed.parent_id ROWS UNBOUNDED PRECEDING) - bytes AS bytes_before
        FROM (
          SELECT parent_id FROM record_communities WHERE community_id = ${communityId} AND parent_id > ${afterParentId}
          ORDER BY parent_id LIMIT ${limit}
        ) AS placed, LATERAL (
          SELECT id, parent_id, revision, content_revision, title, content, files,
            pg_column_size(content) + pg_column_size(files) AS bytes
          FROM records WHERE parent_id = placed.parent_id AND is_latest LIMIT 1
        ) AS latest
      ) AS page
      WHERE bytes_before < ${MAX_PAGE_BYTES} ORDER BY parent_id`);
    return rows.map((row) => Object.assign(new PublishedRecord(), row));
  }

  async judgedBy({ type, topicId, details }: RequestFacts): Promise<Draft | PublishedRecord> {
    if (type === 'community-submission' || details.subject === 'draft') return this.existingDraft(topicId);
    if (type === 'check-waiver') return this.existingRecord(topicId);
    return this.existingRecord((await this.parentOf(topicId)).latestId ?? topicId);
  }

  async existingDraft(recordId: string): Promise<Draft> {
    const draft = await this.draft(recordId);
    if (!draft) throw new NotFound(`The record "${recordId}" has no draft.`);
    return draft;
  }

  async existingRecord(recordId: string): Promise<PublishedRecord> {
    const record = await this.published(recordId);
    if (!record) throw new NotFound(`There is no published record "${recordId}".`);
    return record;
  }

  async readableDraft(caller: Caller, recordId: string): Promise<{ draft: Draft; parent: Parent }> {
    const parent = await this.parentOf(recordId);
    const draft = await this.existingDraft(recordId);
    if (!(await this.rights(caller, parent)).readsDraft(recordId))
      throw denied(caller, 'You may not read this draft.');
    return { draft, parent };
  }

  async readableRecord(
    caller: Caller,
    recordId: string,
  ): Promise<{ record: PublishedRecord; parent: Parent }> {
    const record = await this.existingRecord(recordId);
    const parent = await this.parentOf(recordId);
    if (!record.isPublic && !(await this.rights(caller, parent)).readRestricted) {
      throw denied(caller, 'This record is restricted.');
    }
    return { record, parent };
  }

  async readableParent(caller: Caller, recordId: string): Promise<Parent> {
    const isPublished = await this.published(recordId);
    return (
      await (isPublished ? this.readableRecord(caller, recordId) : this.readableDraft(caller, recordId))
    ).parent;
  }

  async readableDocument(caller: Caller, recordId: string): Promise<JsonObject> {
    const rights = await this.rights(caller, await this.readableParent(caller, recordId));
    const draft = rights.readsDraft(recordId) ? await this.draft(recordId) : undefined;
    return (draft ?? (await this.existingRecord(recordId))).documentFor(rights);
  }

  async rights(caller: Caller, facts: ParentFacts): Promise<RecordRights> {
    if (caller.admin || caller.id === facts.ownerId)
      return { own: true, edit: true, readsDraft: () => true, readRestricted: true };
    const roles = await this.communities.rolesOf(caller);
    const standing = standingRights(roles, facts);
    if (standing.edit || caller.id === null) return standing;

    const submitted = (await this.requests.pendingOn([facts.id])).filter(
      ({ status }) => status === 'submitted',
    );
    const seen = await this.requests.visibleAmong(caller, submitted);
    const reviews = seen.filter(({ type }) => type === 'community-submission');
    return {
      own: false,
      edit: reviews.some(({ receiverId }) => roles.has('curator', receiverId)),
      readsDraft: (draftId) =>
        seen.some(
          ({ type, topicId, details }) =>
            topicId === draftId && (type === 'community-submission' || details.subject === 'draft'),
        ),
      readRestricted: standing.readRestricted || seen.length > 0,
    };
  }

  private async selectParents(where: Sql): Promise<Parent[]> {
    const rows = await this.db.query<object>(sql`
      SELECT id, owner_id AS "ownerId", latest_id AS "latestId", origin,
        (SELECT coalesce(json_agg(json_build_object('communityId', community_id, 'viaChild', via_child)
           ORDER BY created, via_child, community_id), '[]')
         FROM record_communities WHERE parent_id = record_parents.id) AS placements
      FROM record_parents WHERE ${where}`);
    return rows.map((row) => Object.assign(new Parent(), row));
  }
}

function parentIdOf(recordId: string): Sql {
  return sql`SELECT parent_id FROM drafts WHERE id = ${recordId} UNION ALL SELECT parent_id FROM records WHERE id = ${recordId} LIMIT 1`;
}

function noSuchRecord(recordId: string): NotFound {
  return new NotFound(`There is no record "${recordId}".`);
}

/** The rights that come from owning the record or from its communities, leaving requests aside. */
export function standingRights(roles: Roles, { ownerId, placements }: ParentFacts): RecordRights {
  const own = roles.caller.admin || roles.caller.id === ownerId;
  const edit = own || placements.some(({ communityId }) => roles.has('curator', communityId));
  const reads = placements.some(({ communityId, viaChild }) => !viaChild && roles.has('reader', communityId));
  return { own, edit, readsDraft: () => edit, readRestricted: edit || reads };
}
