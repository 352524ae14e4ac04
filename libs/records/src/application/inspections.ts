import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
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
/** Long enough for those who waited to hear of a failure. Whoever asks later gets a new try. */
const FORGOTTEN = sql`file_inspections.status = 'failed' AND file_inspections.updated < now() - interval '10 seconds'`;

/** Has each upload inspected once, when a check first asks, and keeps the facts for as long as the bytes. */
@Injectable()
export class Inspections implements InspectionQueries, OnApplicationShutdown {
  private readonly inspectors = new Inspectors(LANES.files.usual + LANES.files.spare);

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
      INSERT INTO file_inspections (id, status, updated) SELECT unnest(${files.map(({ id }) => id)}::text[]), 'waiting', now()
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
    const { id, key, size } = ticket;
    // The row goes with the bytes, when a file is deleted meanwhile.
    if ((await this.statesOf([id])).get(id)?.status !== 'waiting') return;
    let facts: string;
    try {
      facts = JSON.stringify(
        await this.inspectors.inspect(key, await this.store.locate(id, size), EVERYTHING, signal),
      );
    } catch (error) {
      if (number < MAX_ATTEMPTS || signal.aborted) throw error;
      this.log.error('could not inspect a file', error);
      // The cause may name a path on the server.
      const failure = `The server could not read the file "${key}".`;
      return this.end(ticket, sql`status = 'failed', failure = ${failure}`);
    }
    await this.end(ticket, sql`status = 'done', facts = ${facts}, weight = ${facts.length}`);
  }

  onApplicationShutdown(): void {
    this.inspectors.close();
  }

  /** Under the record's lock, so that a run which is made at this moment either sees the facts or is told of them. */
  private end({ parentId, id }: Ticket, outcome: Sql): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(parentId);
      await this.db.query(sql`UPDATE file_inspections SET ${outcome}, updated = now() WHERE id = ${id}`);
      await this.events.publish(new FileInspected(parentId));
    });
  }
}
