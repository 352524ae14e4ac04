import { Injectable } from '@nestjs/common';
import { EventEmitter2 } from '@nestjs/event-emitter';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import { jobEvent, type JobType, type Lane, LANE_NAMES, recurringJobTypes } from './job-type.js';
import type { OutboxJob } from './outbox-job.js';

export const LEASE_MS = 15_000;

export type DueJob = Pick<OutboxJob, 'id' | 'name' | 'lane' | 'attempts'>;
export type TakenJob = Pick<OutboxJob, 'id' | 'name' | 'payload' | 'attempts'>;

export interface LaneLoad {
  lane: Lane;
  unfinished: number;
  due: number;
  failed: number;
  waitedSeconds: number;
}

const fromNow = (ms: number): Sql => sql`clock_timestamp() + make_interval(secs => ${ms / 1000})`;
const stillTaken = ({ id, attempts }: TakenJob): Sql => sql`id = ${id} AND attempts = ${attempts}`;

@Injectable()
export class Outbox {
  constructor(
    private readonly db: Database,
    private readonly emitter: EventEmitter2,
  ) {}

  /** One job for each payload. They exist only if the present transaction commits. */
  async add<Payload>(type: JobType<Payload>, payloads: readonly Payload[], delayMs = 0): Promise<void> {
    if (payloads.length === 0) return;
    if (!this.isHandled(type)) throw new Error(`The job "${type.name}" has no handler.`);
    await this.db.query(sql`
      INSERT INTO outbox (name, lane, payload, due, attempts, failed, created)
      SELECT ${type.name}, ${type.lane}, payload, ${fromNow(delayMs)}, 0, false, now()
      FROM unnest(${payloads.map((payload) => JSON.stringify(payload))}::json[]) AS payload`);
  }

  /** Puts in the recurring jobs that are not there yet. */
  async schedule(): Promise<void> {
    for (const { name, lane, everyMs = 0 } of recurringJobTypes().filter((type) => this.isHandled(type))) {
      await this.db.query(sql`
        INSERT INTO outbox (name, lane, payload, due, attempts, failed, recurring, created)
        VALUES (${name}, ${lane}, '{}', ${fromNow(everyMs)}, 0, false, true, now()) ON CONFLICT DO NOTHING`);
    }
  }

  /** The longest-waiting jobs of each lane, up to the given number. */
  due(wanted: readonly [Lane, number][]): Promise<DueJob[]> {
    return this.db.query(sql`
      SELECT job.* FROM unnest(${wanted.map(([lane]) => lane)}::text[], ${wanted.map(([, count]) => count)}::int[]) AS wanted (lane, count),
        LATERAL (SELECT id, name, lane, attempts FROM outbox WHERE lane = wanted.lane AND NOT failed AND due <= now()
          ORDER BY due LIMIT wanted.count) AS job`);
  }

  /** Undefined if it is done, or someone else has taken it. */
  async take(id: string): Promise<TakenJob | undefined> {
    const [job] = await this.db.query<TakenJob>(sql`
      UPDATE outbox SET due = ${fromNow(LEASE_MS)}, attempts = attempts + 1
      WHERE id = ${id} AND NOT failed AND due <= now() RETURNING id, name, payload, attempts`);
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
