import { Injectable } from '@nestjs/common';
import { EventEmitter2 } from '@nestjs/event-emitter';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import { jobEvent, type JobType, type Lane, LANE_NAMES, recurringJobTypes } from './job-type.js';
import type { OutboxJob } from './outbox-job.js';
import { NOBODY, presentShare, type Share } from './share.js';

export const LEASE_MS = 15_000;
/** About how many due jobs of a lane are read at a time. The rest stay in the outbox. */
export const WINDOW = 32;

export type DueJob = Pick<OutboxJob, 'id' | 'name'>;
export type TakenJob = Pick<OutboxJob, 'id' | 'name' | 'payload' | 'attempts' | keyof Share>;

/** The first of one share's due jobs in a lane. */
export interface Backlog extends Share {
  lane: Lane;
  jobs: DueJob[];
}

/** A payload may name the community whose work it is; null for the instance's. */
interface ForCommunity {
  communityId?: string | null;
}

export interface LaneLoad {
  lane: Lane;
  unfinished: number;
  due: number;
  failed: number;
  waitedSeconds: number;
}

const fromNow = (ms: number): Sql => sql`clock_timestamp() + make_interval(secs => ${ms / 1000})`;
const stillTaken = ({ id, attempts }: TakenJob): Sql => sql`id = ${id} AND attempts = ${attempts}`;
const communityOf = ({ communityId = presentShare().communityId }: ForCommunity): string =>
  communityId ?? NOBODY;

@Injectable()
export class Outbox {
  constructor(
    private readonly db: Database,
    private readonly emitter: EventEmitter2,
  ) {}

  /**
   * One job for each payload. They exist only if the present transaction commits. They count against the user whose
   * request or job adds them, and against the payload's `communityId`, or else that job's community.
   */
  async add<Payload>(
    type: JobType<Payload>,
    payloads: readonly (Payload & ForCommunity)[],
    delayMs = 0,
  ): Promise<void> {
    if (payloads.length === 0) return;
    if (!this.isHandled(type)) throw new Error(`The job "${type.name}" has no handler.`);
    await this.db.query(sql`
      INSERT INTO outbox (name, lane, community_id, user_id, payload, due, attempts, failed, created)
      SELECT ${type.name}, ${type.lane}, community_id, ${presentShare().userId}, payload, ${fromNow(delayMs)}, 0, false, now()
      FROM unnest(${payloads.map(communityOf)}::text[], ${payloads.map((payload) => JSON.stringify(payload))}::json[])
        AS added (community_id, payload)`);
  }

  /** Adds a job that does the work of all the community's others of its type, and drops those that have not begun. */
  async replace<Payload>(type: JobType<Payload>, payload: Payload & Required<ForCommunity>): Promise<void> {
    await this.db.query(sql`
      DELETE FROM outbox WHERE id = ANY(ARRAY(
        SELECT id FROM outbox
        WHERE lane = ${type.lane} AND community_id = ${communityOf(payload)} AND NOT failed AND name = ${type.name} AND attempts = 0
        FOR UPDATE SKIP LOCKED))`);
    await this.add(type, [payload]);
  }

  /** Drops the jobs with this very payload that have failed, or have long to wait, and so are not under way. It reads the whole outbox. */
  async dropUnsuccessful<Payload>(type: JobType<Payload>, payload: Payload): Promise<void> {
    await this.db.query(sql`
      DELETE FROM outbox WHERE id = ANY(ARRAY(
        SELECT id FROM outbox WHERE (failed OR due > ${fromNow(LEASE_MS)}) AND name = ${type.name}
          AND payload::text = ${JSON.stringify(payload)} FOR UPDATE SKIP LOCKED))`);
  }

  /** Puts in the recurring jobs that are not there yet. */
  async schedule(): Promise<void> {
    for (const { name, lane, everyMs = 0 } of recurringJobTypes().filter((type) => this.isHandled(type))) {
      await this.db.query(sql`
        INSERT INTO outbox (name, lane, payload, due, attempts, failed, recurring, created)
        VALUES (${name}, ${lane}, '{}', ${fromNow(everyMs)}, 0, false, true, now()) ON CONFLICT DO NOTHING`);
    }
  }

  /**
   * Every share that has jobs in these lanes, the longest-waiting first, with its part of the window. It steps through
   * the index from share to share, so its cost does not grow with the number of jobs.
   */
  backlogs(lanes: readonly Lane[]): Promise<Backlog[]> {
    const firstOfShare = (where: Sql): Sql => sql`
      SELECT lane, community_id, user_id, due FROM outbox WHERE NOT failed AND ${where}
      ORDER BY lane, community_id, user_id, due LIMIT 1`;
    const following = sql`lane = shares.lane AND (community_id, user_id) > (shares.community_id, shares.user_id)`;
    return this.db.query(
      sql`
      WITH RECURSIVE shares AS (
        SELECT first.* FROM unnest(${lanes}::text[]) AS wanted (lane), LATERAL (${firstOfShare(sql`lane = wanted.lane`)}) AS first
        UNION ALL
        SELECT next.* FROM shares, LATERAL (${firstOfShare(following)}) AS next
      ), parts AS (
        SELECT *, ceil(${WINDOW}::float8 / greatest(count(*) FILTER (WHERE due <= now()) OVER (PARTITION BY lane), 1)) AS part
        FROM shares
      )
      SELECT lane, community_id AS "communityId", user_id AS "userId", ARRAY(
        SELECT json_build_object('id', id::text, 'name', name) FROM (
          SELECT id, name FROM outbox
          WHERE NOT failed AND lane = parts.lane AND community_id = parts.community_id AND user_id = parts.user_id AND due <= now()
          ORDER BY due LIMIT ${WINDOW}
        ) AS job LIMIT parts.part) AS jobs
      FROM parts ORDER BY due`,
      // A plan that was made for an empty outbox would read all of a full one at every step.
      { search: true },
    );
  }

  /** Undefined if it is done, or someone else has taken it. */
  async take(id: string): Promise<TakenJob | undefined> {
    const [job] = await this.db.query<TakenJob>(sql`
      UPDATE outbox SET due = ${fromNow(LEASE_MS)}, attempts = attempts + 1
      WHERE id = ${id} AND NOT failed AND due <= now()
      RETURNING id, name, payload, attempts, community_id AS "communityId", user_id AS "userId"`);
    return job;
  }

  async renew(job: TakenJob): Promise<void> {
    await this.db.query(sql`UPDATE outbox SET due = ${fromNow(LEASE_MS)} WHERE ${stillTaken(job)}`);
  }

  async complete(job: TakenJob, againInMs?: number): Promise<void> {
    await this.db.query(
      againInMs === undefined
        ? sql`DELETE FROM outbox WHERE id = ${job.id}`
        : sql`UPDATE outbox SET due = ${fromNow(againInMs)}, attempts = 0, last_error = NULL WHERE id = ${job.id}`,
    );
  }

  /** With no `retryInMs`, for good. */
  async fail(job: TakenJob, error: string, retryInMs?: number): Promise<void> {
    await this.db.query(sql`
      UPDATE outbox SET due = ${fromNow(retryInMs ?? 0)}, failed = ${retryInMs === undefined}, last_error = ${error}
      WHERE ${stillTaken(job)}`);
  }

  /** Makes a failed job due, with all its attempts. False if it is not a failed job. */
  async revive(id: string): Promise<boolean> {
    const revived = await this.db.query(sql`
      UPDATE outbox SET failed = false, attempts = 0, due = now() WHERE id = ${id} AND failed RETURNING id`);
    return revived.length > 0;
  }

  load(): Promise<LaneLoad[]> {
    return this.db.query(sql`
      SELECT lane, count(*) FILTER (WHERE NOT failed AND NOT recurring)::int AS unfinished,
        count(*) FILTER (WHERE NOT failed AND due <= now())::int AS due,
        count(*) FILTER (WHERE failed)::int AS failed,
        greatest(extract(epoch FROM now() - min(due) FILTER (WHERE NOT failed)), 0)::float8 AS "waitedSeconds"
      FROM unnest(${LANE_NAMES}::text[]) AS lane LEFT JOIN outbox USING (lane) GROUP BY lane`);
  }

  private isHandled({ name }: JobType<unknown>): boolean {
    return this.emitter.listeners(jobEvent(name)).length > 0;
  }
}
