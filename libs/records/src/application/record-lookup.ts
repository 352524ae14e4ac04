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
import {
  BulkyRows,
  type Caller,
  Database,
  denied,
  Locks,
  NotFound,
  Settings,
  type Sql,
  sql,
  together,
} from '#kernel';
import type { JsonObject } from '#rules';
import { mintDoi } from '../domain/doi.js';
import type { Draft } from '../domain/draft.js';
import { Parent, Placement } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { Takedown } from '../domain/takedown.js';
import { onlyWithdraws } from '../domain/withdrawal.js';
import { DRAFTS, RECORDS } from './stored-revisions.js';

const HAS_A_VERSION = sql`parent_id NOT IN (SELECT id FROM record_parents WHERE is_taken_down)`;

/** Finds drafts and records, and knows who may do what with them. */
@Injectable()
export class RecordLookup implements RecordQueries {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly locks: Locks,
    private readonly settings: Settings,
    private readonly communities: CommunityQueries,
    private readonly requests: RequestQueries,
  ) {}

  async parentOf(recordId: string): Promise<Parent> {
    const [parent] = await this.selectParents(sql`id = (${parentIdOf(recordId)})`);
    if (!parent) throw await this.orTakenDown(recordId, noSuchRecord);
    return parent;
  }

  async lock(recordId: string): Promise<Parent> {
    const [found, parent] = await together(
      this.locks.subjectFoundBy(parentIdOf(recordId)),
      this.parentOf(recordId),
    );
    if (!found) throw noSuchRecord(recordId);
    return parent;
  }

  async lockEvenIfTakenDown(recordId: string): Promise<Parent> {
    const parentId = anyParentIdOf(recordId);
    const found = await this.locks.subjectFoundBy(parentId);
    const [parent] = found ? await this.selectParents(sql`id = (${parentId})`) : [];
    if (!parent) throw noSuchRecord(recordId);
    return parent;
  }

  takedown(recordId: string): Promise<Takedown | undefined> {
    return this.db.selectOne(Takedown, sql`WHERE id = ${recordId}`);
  }

  takenDownSince(time: Date): Promise<{ id: string; parentId: string }[]> {
    return this.db.query(
      sql`SELECT id, parent_id AS "parentId" FROM record_takedowns WHERE removed >= ${time}`,
    );
  }

  async parents(ids: readonly string[]): Promise<Map<string, Parent>> {
    const parents = ids.length === 0 ? [] : await this.selectParents(sql`id = ANY(${ids})`);
    return new Map(parents.map((parent) => [parent.id, parent]));
  }

  async draft(recordId: string): Promise<Draft | undefined> {
    const draft = await this.rows.one(DRAFTS, sql`id = ${recordId}`);
    return draft && this.withDueDoi(draft);
  }

  /** The draft of a new version. */
  async nextDraft(parentId: string): Promise<Draft | undefined> {
    const draft = await this.rows.one(DRAFTS, sql`parent_id = ${parentId} AND NOT is_edit`);
    return draft && this.withDueDoi(draft);
  }

  /** An edit gets one only in place of its own: about versions that never had one, the operator decides. */
  async withDueDoi(draft: Draft): Promise<Draft> {
    const { dataCite } = this.settings;
    if (!dataCite) return draft;
    const hadOne = async (): Promise<boolean> =>
      (
        await this.db.query(sql`SELECT FROM records WHERE id = ${draft.id} AND doi IS NOT NULL`, {
          writes: [],
        })
      ).length > 0;
    if (!draft.isEdit || (await hadOne())) draft.dueDoi = mintDoi(dataCite.prefix, draft.id);
    return draft;
  }

  published(recordId: string): Promise<PublishedRecord | undefined> {
    return this.rows.one(RECORDS, sql`id = ${recordId}`);
  }

  async draftIdsOf(parentId: string): Promise<string[]> {
    const drafts = await this.db.query<{ id: string }>(
      sql`SELECT id FROM drafts WHERE parent_id = ${parentId} ORDER BY version_index DESC`,
    );
    return drafts.map(({ id }) => id);
  }

  async latestAmong(ids: readonly string[]): Promise<{ id: string; revision: number; parent: Parent }[]> {
    const latest = await this.db.query<{ id: string; revision: number; parentId: string }>(
      sql`SELECT id, revision, parent_id AS "parentId" FROM records WHERE id = ANY(${ids}) AND is_latest`,
    );
    const parents = await this.parents(latest.map(({ parentId }) => parentId));
    return latest.flatMap(({ parentId, ...record }) => {
      const parent = parents.get(parentId);
      return parent ? { ...record, parent } : [];
    });
  }

  async onlyWithdraws(draftId: string): Promise<boolean> {
    const published = await this.published(draftId);
    const draft = published && (await this.draft(draftId));
    return published !== undefined && draft !== undefined && onlyWithdraws(published, draft);
  }

  countIn(communityId: string): Promise<number> {
    return this.db.count(Placement, sql`WHERE community_id = ${communityId} AND ${HAS_A_VERSION}`);
  }

  async latestIn(communityId: string, afterParentId: string, limit: number): Promise<RecordRevision[]> {
    // The inner limits leave the planner no choice but index look-ups, even before it has statistics.
    const latest = await this.db.query<{ id: string }>(sql`
      SELECT latest.id FROM (
        SELECT parent_id FROM record_communities WHERE community_id = ${communityId} AND parent_id > ${afterParentId}
          AND ${HAS_A_VERSION}
        ORDER BY parent_id LIMIT ${limit}
      ) AS placed, LATERAL (SELECT id FROM records WHERE parent_id = placed.parent_id AND is_latest LIMIT 1) AS latest
      ORDER BY placed.parent_id`);
    const ids = latest.map(({ id }) => id);
    return (await this.rows.leading(RECORDS, ids)).rows;
  }

  async judgedBy({ type, topicId, details }: RequestFacts): Promise<Draft | PublishedRecord> {
    if (type === 'community-submission' || details.subject === 'draft') return this.existingDraft(topicId);
    if (type === 'check-waiver') return this.existingRecord(topicId);
    return this.existingRecord((await this.parentOf(topicId)).latestId ?? topicId);
  }

  async existingDraft(recordId: string): Promise<Draft> {
    const draft = await this.draft(recordId);
    if (!draft) throw await this.orTakenDown(recordId, noSuchDraft);
    return draft;
  }

  async existingRecord(recordId: string): Promise<PublishedRecord> {
    const record = await this.published(recordId);
    if (!record) throw await this.orTakenDown(recordId, noPublishedRecord);
    return record;
  }

  async readableDraft(caller: Caller, recordId: string): Promise<{ draft: Draft; parent: Parent }> {
    const parent = await this.parentOf(recordId);
    await this.requireReadsDraft(caller, recordId, parent);
    return { draft: await this.existingDraft(recordId), parent };
  }

  async readableRecord(
    caller: Caller,
    recordId: string,
  ): Promise<{ record: PublishedRecord; parent: Parent }> {
    return this.ifReadable(caller, await this.existingRecord(recordId));
  }

  /** A parent's id leads to the latest version that the caller may read. */
  async readableVersion(caller: Caller, id: string): Promise<{ record: PublishedRecord; parent: Parent }> {
    const record = await this.published(id);
    if (record) return this.ifReadable(caller, record);
    const parent = (await this.parents([id])).get(id);
    if (!parent?.latestId) throw await this.orTakenDown(id, noPublishedRecord);
    if (parent.isTakenDown) throw await this.orTakenDown(parent.latestId, () => noPublishedRecord(id));
    const [standIn] = (await this.rights(caller, parent)).readRestricted
      ? []
      : await this.db.query<{ id: string }>(
          sql`SELECT id FROM records WHERE parent_id = ${id} AND stands_in`,
        );
    return this.readableRecord(caller, standIn?.id ?? parent.latestId);
  }

  /** By the id of a version or of the parent. */
  async readableLatest(caller: Caller, id: string): Promise<{ record: PublishedRecord; parent: Parent }> {
    const [parent] = await this.selectParents(sql`id = (${anyParentIdOf(id)})`);
    return this.readableVersion(caller, parent?.latestId && !parent.isTakenDown ? parent.id : id);
  }

  /** Loads no content. */
  async readableParent(caller: Caller, recordId: string): Promise<Parent> {
    const parent = await this.parentOf(recordId);
    const [record] = await this.db.query<Pick<PublishedRecord, 'isPublic'>>(
      sql`SELECT is_public AS "isPublic" FROM records WHERE id = ${recordId}`,
    );
    await (record
      ? this.requireReadsRecord(caller, record, parent)
      : this.requireReadsDraft(caller, recordId, parent));
    return parent;
  }

  async readableDocument(caller: Caller, recordId: string): Promise<JsonObject> {
    const rights = await this.rights(caller, await this.readableParent(caller, recordId));
    const draft = rights.readsDraft(recordId) ? await this.draft(recordId) : undefined;
    return (draft ?? (await this.existingRecord(recordId))).documentToTryFor(rights);
  }

  async draftsReadSince(roles: Roles, parentId: string): Promise<Date | undefined> {
    const [placed] = await this.db.query<{ since: Date | null }>(sql`
      SELECT min(created) AS since FROM record_communities
      WHERE parent_id = ${parentId} AND community_id = ANY(${roles.communitiesAs('curator')})`);
    if (placed?.since) return placed.since;
    const seen = await this.requests.visibleAmong(roles.caller, await this.requests.pendingOn([parentId]));
    return this.requests.lastSubmitOf(seen.map(({ id }) => id));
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

  private async orTakenDown(recordId: string, unknown: (id: string) => NotFound): Promise<Error> {
    return (await this.takedown(recordId))?.refusal(unknown(recordId)) ?? unknown(recordId);
  }

  private async ifReadable(
    caller: Caller,
    record: PublishedRecord,
  ): Promise<{ record: PublishedRecord; parent: Parent }> {
    const parent = await this.parentOf(record.id);
    await this.requireReadsRecord(caller, record, parent);
    return { record, parent };
  }

  private async requireReadsDraft(caller: Caller, recordId: string, parent: Parent): Promise<void> {
    if ((await this.rights(caller, parent)).readsDraft(recordId)) return;
    if (!(await this.draftIdsOf(parent.id)).includes(recordId)) throw noSuchDraft(recordId);
    throw denied(caller, 'You may not read this draft.');
  }

  private async requireReadsRecord(
    caller: Caller,
    { isPublic }: Pick<PublishedRecord, 'isPublic'>,
    parent: Parent,
  ): Promise<void> {
    if (!isPublic && !(await this.rights(caller, parent)).readRestricted)
      throw denied(caller, 'This record is restricted.');
  }

  private async selectParents(where: Sql): Promise<Parent[]> {
    const rows = await this.db.query<object>(
      sql`
      SELECT id, owner_id AS "ownerId", latest_id AS "latestId", origin, doi, is_taken_down AS "isTakenDown",
        EXISTS (SELECT FROM drafts WHERE parent_id = record_parents.id AND NOT is_edit) AS "hasNextDraft",
        (SELECT coalesce(json_agg(json_build_object('communityId', community_id, 'viaChild', via_child)
           ORDER BY created, via_child, community_id), '[]')
         FROM record_communities WHERE parent_id = record_parents.id) AS placements
      FROM record_parents WHERE ${where}`,
      { writes: [] },
    );
    return rows.map((row) => Object.assign(new Parent(), row));
  }
}

function parentIdOf(recordId: string): Sql {
  return sql`SELECT parent_id FROM drafts WHERE id = ${recordId} UNION ALL SELECT parent_id FROM records WHERE id = ${recordId} LIMIT 1`;
}

function anyParentIdOf(recordId: string): Sql {
  return sql`SELECT parent_id FROM record_takedowns WHERE id = ${recordId} UNION ALL ${parentIdOf(recordId)}`;
}

function noSuchDraft(recordId: string): NotFound {
  return new NotFound(`The record "${recordId}" has no draft.`);
}

function noPublishedRecord(recordId: string): NotFound {
  return new NotFound(`There is no published record "${recordId}".`);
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
