import { Injectable } from '@nestjs/common';
import type { StorageQueries } from '#contracts';
import { Conflict, Database, Log, sql } from '#kernel';
import type { Parent } from '../domain/parent.js';
import { FileStore, type UploadedBytes } from '../infrastructure/file-store.js';
import { bytesIn, FILE_LISTS } from './stored-revisions.js';

/**
 * The database's account of the bytes in the data folder. They are entered before they get there and struck out
 * after they have gone, so whatever a crash leaves behind is known, and the sweep need not guess.
 */
@Injectable()
export class StoredFiles implements StorageQueries {
  constructor(
    private readonly db: Database,
    private readonly store: FileStore,
    private readonly log: Log,
  ) {}

  async usedBy(ownerIds: readonly string[]): Promise<Map<string, number>> {
    const rows = await this.db.query<{ id: string; used: number }>(sql`
      SELECT owner_id AS id, sum(size)::float8 AS used FROM stored_files
      WHERE owner_id = ANY(${ownerIds}) AND state = 'kept' GROUP BY owner_id`);
    return new Map(rows.map(({ id, used }) => [id, used]));
  }

  write(ownerId: string, chunks: AsyncIterable<Buffer>): Promise<UploadedBytes> {
    return this.store.write(chunks, async ({ id, size }) => {
      await this.db.query(sql`
        INSERT INTO stored_files (id, owner_id, size, state, created) VALUES (${id}, ${ownerId}, ${size}, 'arrived', now())`);
    });
  }

  /** In the transaction that makes a draft refer to them. */
  async keep(id: string): Promise<void> {
    const kept = await this.db.query(
      sql`UPDATE stored_files SET state = 'kept' WHERE id = ${id} AND state = 'arrived' RETURNING id`,
    );
    if (kept.length === 0) throw new Conflict('The upload waited too long for its draft. Send it again.');
  }

  /** After that transaction has failed. Its commit may have gone through even so, and then the bytes stay. */
  async giveUp(id: string): Promise<void> {
    await this.orLeaveToSweep(async () => {
      const dropped = await this.db.query(
        sql`UPDATE stored_files SET state = 'dropped' WHERE id = ${id} AND state = 'arrived' RETURNING id`,
      );
      if (dropped.length > 0) await this.remove([id]);
    });
  }

  /** Drops those of `candidates` that no draft or version of the record refers to any more. Remove them after the commit. */
  async dropUnused(parent: Parent, candidates: string[]): Promise<string[]> {
    if (candidates.length === 0) return [];
    const unused = await this.db.query<{ id: string }>(sql`
      SELECT unnest(${candidates}::text[]) AS id
      EXCEPT ${bytesIn(FILE_LISTS, sql`parent_id = ${parent.id}`)}`);
    const ids = unused.map(({ id }) => id);
    await this.db.query(sql`UPDATE stored_files SET state = 'dropped' WHERE id = ANY(${ids})`);
    return ids;
  }

  /** One that cannot be removed stays dropped, and does not hold up the others. */
  async remove(dropped: string[]): Promise<void> {
    const gone: string[] = [];
    for (const id of dropped) {
      await this.orLeaveToSweep(async () => {
        await this.store.remove(id);
        gone.push(id);
      });
    }
    if (gone.length === 0) return;
    await this.orLeaveToSweep(() =>
      this.db.query(sql`
        WITH inspections AS (DELETE FROM file_inspections WHERE id = ANY(${gone}))
        DELETE FROM stored_files WHERE id = ANY(${gone})`),
    );
  }

  /** The caller's change has been decided by now, and its answer must say how. */
  private async orLeaveToSweep(tidy: () => Promise<unknown>): Promise<void> {
    try {
      await tidy();
    } catch (error) {
      this.log.error('could not remove unused bytes, which are left to the sweep', error);
    }
  }
}
