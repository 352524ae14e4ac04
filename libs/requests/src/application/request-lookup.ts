import { Injectable } from '@nestjs/common';
import {
  ApproversAsked,
  CommunityQueries,
  isRecordEntry,
  type RequestFacts,
  type RequestQueries,
  type Roles,
} from '#contracts';
import {
  anyOf,
  type Caller,
  Database,
  denied,
  Events,
  isUuid,
  Locks,
  NotFound,
  sql,
  type Test,
  unknownField,
} from '#kernel';
import { Request, type RequestAction, TRANSITIONS } from '../domain/request.js';
import { requestFields } from './request-fields.js';

const OPENING_LENGTH = 2000;

/** Finds requests, and knows who may see them and act on them. */
@Injectable()
export class RequestLookup implements RequestQueries {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly communities: CommunityQueries,
    private readonly events: Events,
  ) {}

  async find(id: string): Promise<Request | undefined> {
    return isUuid(id) ? this.db.selectOne(Request, sql`WHERE id = ${id}`) : undefined;
  }

  async get(id: string): Promise<Request> {
    const request = await this.find(id);
    if (!request) throw new NotFound(`There is no request "${id}".`);
    return request;
  }

  async lastSubmitOf(ids: readonly string[]): Promise<Date | undefined> {
    const [last] = await this.db.query<{ at: Date | null }>(sql`
      SELECT max(created) AS at FROM request_events
      WHERE request_id = ANY(${ids}) AND type = 'L' AND payload ->> 'event' = 'submitted'`);
    return last?.at ?? undefined;
  }

  async openingsOf(commentIds: readonly string[]): Promise<Map<string, string>> {
    const comments = await this.db.query<{ id: string; html: string }>(sql`
      SELECT id, left(payload ->> 'content', ${OPENING_LENGTH}) AS html FROM request_events WHERE id = ANY(${commentIds}) AND type = 'C'`);
    return new Map(comments.map(({ id, html }) => [id, html]));
  }

  /** The submit, or the last request for changes. */
  async lastHandOver(
    id: string,
  ): Promise<{ event: 'submitted' | 'changes_requested'; at: Date } | undefined> {
    const [last] = await this.db.query<{ event: 'submitted' | 'changes_requested'; at: Date }>(sql`
      SELECT payload ->> 'event' AS event, created AS at FROM request_events
      WHERE request_id = ${id} AND type = 'L' AND payload ->> 'event' IN ('submitted', 'changes_requested')
      ORDER BY position DESC LIMIT 1`);
    return last;
  }

  /** The request as it is once the present transaction holds its subject's lock. */
  async lock(id: string): Promise<Request> {
    await this.locks.subject((await this.get(id)).subjectId);
    return this.get(id);
  }

  async visible(caller: Caller, id: string): Promise<Request> {
    const request = await this.get(id);
    if ((await this.visibleAmong(caller, [request])).length === 0)
      throw denied(caller, 'You may not see this request.');
    return request;
  }

  async visibleAmong<R extends RequestFacts>(caller: Caller, requests: readonly R[]): Promise<R[]> {
    if (caller.admin || requests.every(({ creatorId }) => creatorId === caller.id)) return [...requests];
    const overseen = await this.overseenBy(caller);
    const [curated, approved] = [new Set(overseen.curated), new Set(overseen.approved)];
    return requests.filter(
      (request) =>
        request.creatorId === caller.id ||
        curated.has(request.receiverId ?? '') ||
        (isRecordEntry(request) && approved.has(request.receiverId)),
    );
  }

  async subjectsOfOpen(
    receiverIds: readonly string[] | null,
    after: string,
    limit: number,
  ): Promise<string[]> {
    const rows = await this.db.query<{ subject_id: string }>(sql`
      SELECT DISTINCT subject_id FROM requests
      WHERE status = 'submitted' AND subject_id > ${after} AND ${receiverIds ? sql`receiver_id = ANY(${receiverIds})` : sql`true`}
      ORDER BY subject_id LIMIT ${limit}`);
    return rows.map(({ subject_id }) => subject_id);
  }

  async pendingOn(subjectIds: readonly string[]): Promise<Request[]> {
    if (subjectIds.length === 0) return [];
    return this.db.select(
      Request,
      sql`WHERE subject_id = ${anyOf(subjectIds)} AND status IN ('created', 'submitted')`,
      { reads: ['requests'] },
    );
  }

  reviewsOf(draftIds: readonly string[]): Promise<Request[]> {
    return this.db.select(Request, sql`WHERE topic_id = ANY(${draftIds}) AND is_review`);
  }

  async draftsWithReview(roles: Roles, name: string, test: Test): Promise<string[]> {
    const path = `parent.review.${name}`;
    const field = requestFields(roles, this.communities).field(name);
    if (!field) throw unknownField(path);
    const reviews = await this.db.query<{ id: string }>(
      sql`SELECT topic_id AS id FROM requests WHERE creator_id = ${roles.caller.id} AND is_review AND ${await field(test, path)}`,
      { search: true },
    );
    return reviews.map(({ id }) => id);
  }

  async oversees(caller: Caller, communityId: string): Promise<boolean> {
    const { curated, approved } = await this.overseenBy(caller);
    return caller.admin || [...curated, ...approved].includes(communityId);
  }

  /** The communities whose incoming requests the caller sees: as a curator, or as a reader whose approval counts. */
  async overseenBy(caller: Caller): Promise<{ curated: string[]; approved: string[] }> {
    const roles = await this.communities.rolesOf(caller);
    const curated = roles.communitiesAs('curator');
    const read = roles.communitiesAs('reader').filter((id) => roles.in(id) === 'reader');
    const approved =
      read.length === 0 ? [] : (await this.events.publish(new ApproversAsked(roles, read))).communityIds;
    const andChildren = async (ids: string[]): Promise<string[]> => [
      ...ids,
      ...(await this.communities.childrenOf(ids)),
    ];
    return { curated: await andChildren(curated), approved: await andChildren(approved) };
  }
}

export function isOnSideOf(action: RequestAction, request: RequestFacts, roles: Roles): boolean {
  if (TRANSITIONS[action].by === 'receiver') return roles.has('curator', request.receiverId);
  return roles.caller.admin || roles.caller.id === request.creatorId;
}
