import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { FileInspected, type InspectionQueries, type InspectionState, InspectionWanted } from '#contracts';
import { EVERYTHING, type FileFacts, Inspectors } from '#inspection';
import {
  Database,
  defineJob,
  Events,
  Handles,
  type JobAttempt,
  LANES,
  Locks,
  Log,
  On,
  Outbox,
  type Sql,
  sql,
} from '#kernel';
import { FileStore } from '../infrastructure/file-store.js';

interface Ticket {
  parentId: string;
  id: string;
  key: string;
  size: number;
}

const INSPECT_FILE = defineJob<Ticket>('records.inspect-file', 'files');
// Fewer than the job has, so that the runs can still be told.
const MAX_ATTEMPTS = 3;
const DELETION_POLL_MS = 1000;
/** Runs are judged on all of a record's files, so while more are waiting that is not done after each. */
const TOLD_EVERY_MS = 3000;
/** Long enough for those who waited to hear of a failure. Whoever asks later gets a new try. */
const FORGOTTEN = sql`file_inspections.status = 'failed' AND file_inspections.updated < now() - interval '10 seconds'`;

/** Has each upload inspected once, when a check first asks, and keeps the facts for as long as the bytes. */
@Injectable()
export class Inspections implements InspectionQueries, OnApplicationShutdown {
  private readonly inspectors = new Inspectors(LANES.files.usual + LANES.files.spare);
  private readonly justTold = new LRUCache<string, true>({ max: 1000, ttl: TOLD_EVERY_MS });

  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly store: FileStore,
    private readonly log: Log,
  ) {}

  async statesOf(ids: readonly string[]): Promise<Map<string, InspectionState>> {
    const rows = await this.db.query<InspectionState & { id: string }>(
      sql`SELECT id, status, weight, failure FROM file_inspections WHERE id = ANY(${ids}) AND NOT (${FORGOTTEN})`,
      { writes: [] },
    );
    return new Map(rows.map((row) => [row.id, row]));
  }

  async factsOf(ids: readonly string[]): Promise<Map<string, FileFacts>> {
    const rows = await this.db.query<{ id: string; facts: FileFacts }>(
      sql`SELECT id, facts FROM file_inspections WHERE id = ANY(${ids}) AND status = 'done'`,
      { writes: [] },
    );
    return new Map(rows.map(({ id, facts }) => [id, facts]));
  }

  @On(InspectionWanted)
  async schedule({ parentId, files, communityId }: InspectionWanted): Promise<void> {
    const added = await this.db.query<{ id: string }>(
      sql`
      INSERT INTO file_inspections (id, parent_id, status, updated) SELECT unnest(${files.map(({ id }) => id)}::text[]), ${parentId}, 'waiting', now()
      ON CONFLICT (id) DO UPDATE SET status = 'waiting', failure = NULL, updated = now() WHERE ${FORGOTTEN}
      RETURNING id`,
      { writes: ['file_inspections'] },
    );
    const ids = new Set(added.map(({ id }) => id));
    await this.outbox.add(
      INSPECT_FILE,
      files
        .filter(({ id }) => ids.has(id))
        .map(({ id, key, size }) => ({ parentId, id, key, size, communityId })),
    );
  }

  @Handles(INSPECT_FILE)
  async inspect(ticket: Ticket, { number, signal }: JobAttempt): Promise<void> {
    let outcome: Sql | undefined;
    try {
      const facts = await this.factsWhileWanted(ticket, signal);
      if (facts) outcome = sql`status = 'done', facts = ${facts}, weight = ${facts.length}`;
    } catch (error) {
      if (number < MAX_ATTEMPTS || signal.aborted) throw error;
      this.log.error('could not inspect a file', error);
      // The cause may name a path on the server.
      const failure = `The server could not read the file "${ticket.key}".`;
      return this.end(ticket, sql`status = 'failed', failure = ${failure}`, true);
    }
    await this.end(ticket, outcome);
  }

  onApplicationShutdown(): void {
    this.inspectors.close();
  }

  /** As JSON. The row goes with the bytes, so a file that is deleted is not read any further. */
  private async factsWhileWanted(
    { id, key, size }: Ticket,
    interruption: AbortSignal,
  ): Promise<string | undefined> {
    const isWanted = async (): Promise<boolean> => (await this.statesOf([id])).get(id)?.status === 'waiting';
    if (!(await isWanted())) return undefined;
    const content = await this.store.locate(id, size);
    const over = new AbortController();
    const signal = AbortSignal.any([interruption, over.signal]);
    const untilDeleted = async (): Promise<undefined> => {
      do await sleep(DELETION_POLL_MS, undefined, { signal });
      while (await isWanted());
    };
    try {
      const facts = await Promise.race([
        this.inspectors.inspect(key, content, EVERYTHING, signal),
        untilDeleted(),
      ]);
      return facts && JSON.stringify(facts);
    } finally {
      over.abort();
    }
  }

  /** Under the record's lock, so that a run which is made at this moment either sees the facts or is told of them. */
  private end({ parentId, id }: Ticket, outcome: Sql | undefined, hasFailed = false): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(parentId);
      if (outcome)
        await this.db.query(sql`UPDATE file_inspections SET ${outcome}, updated = now() WHERE id = ${id}`);
      const others = await this.db.query(
        sql`SELECT FROM file_inspections WHERE parent_id = ${parentId} AND status = 'waiting' LIMIT 1`,
      );
      // A failure is told at once, since it is soon forgotten.
      if (others.length > 0 && this.justTold.has(parentId) && !hasFailed) return;
      await this.events.publish(new FileInspected(parentId));
      this.justTold.set(parentId, true);
    });
  }
}
