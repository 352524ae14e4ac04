import { Injectable } from '@nestjs/common';
import { Database, Log, sql } from '#kernel';
import { type FileOnDisk, FileStore } from '../infrastructure/file-store.js';
import { StoredFiles } from './stored-files.js';
import { FILE_LISTS } from './stored-revisions.js';

/** Well above the time after which the server hangs up on an upload that has stalled. */
const ABANDONED_AFTER_MS = 3_600_000;

export interface Tally {
  count: number;
  size: number;
}

/** Removes bytes that nothing refers to. */
@Injectable()
export class FileSweep {
  constructor(
    private readonly db: Database,
    private readonly store: FileStore,
    private readonly stored: StoredFiles,
    private readonly log: Log,
  ) {}

  /** What an upload or a deletion left behind when it was cut off. */
  async removeLeftovers(): Promise<void> {
    await this.store.removePartial(abandonedBefore());
    const dropped = await this.db.query<{ id: string }>(sql`
      UPDATE stored_files SET state = 'dropped'
      WHERE state <> 'kept' AND (state = 'dropped' OR created < now() - make_interval(secs => ${ABANDONED_AFTER_MS / 1000}))
      RETURNING id`);
    await this.stored.remove(dropped.map(({ id }) => id));
  }

  async countUnknown(): Promise<Tally> {
    const tally = { count: 0, size: 0 };
    for await (const file of this.unknownFiles()) add(tally, file);
    return tally;
  }

  /** Only at an administrator's word: an empty or older database does not know the files of the right one either. */
  async removeUnknown(): Promise<Tally> {
    const tally = { count: 0, size: 0 };
    for await (const file of this.unknownFiles()) {
      await this.store.remove(file.id);
      add(tally, file);
    }
    this.log.info('removed files that the database does not know', tally);
    return tally;
  }

  private async *unknownFiles(): AsyncGenerator<FileOnDisk> {
    const before = abandonedBefore();
    let entered = false;
    for await (const files of this.store.list()) {
      let unknown = await this.unknownAmong(files.filter(({ modified }) => modified < before));
      if (unknown.length > 0 && !entered) {
        await this.enterReferred();
        entered = true;
        unknown = await this.unknownAmong(unknown);
      }
      yield* unknown;
    }
  }

  private async unknownAmong(files: FileOnDisk[]): Promise<FileOnDisk[]> {
    const rows = await this.db.query<{ id: string }>(
      sql`SELECT id FROM stored_files WHERE id = ANY(${files.map(({ id }) => id)})`,
    );
    const known = new Set(rows.map(({ id }) => id));
    return files.filter(({ id }) => !known.has(id));
  }

  /** A process of format 1 that outlived the migration has taken uploads without entering them. */
  private async enterReferred(): Promise<void> {
    await this.db.query(sql`
      INSERT INTO stored_files (id, owner_id, size, state, created)
      SELECT entry -> 'bytes' ->> 'id', owner_id, (entry -> 'bytes' ->> 'size')::bigint, 'kept', now()
      FROM ${FILE_LISTS} JOIN record_parents ON record_parents.id = parent_id, json_array_elements(files) AS entry
      WHERE entry -> 'bytes' ->> 'id' IS NOT NULL
        AND NOT EXISTS (SELECT FROM stored_files WHERE id = entry -> 'bytes' ->> 'id')
      ON CONFLICT DO NOTHING`);
  }
}

function abandonedBefore(): Date {
  return new Date(Date.now() - ABANDONED_AFTER_MS);
}

function add(tally: Tally, { size }: FileOnDisk): void {
  tally.count += 1;
  tally.size += size;
}
