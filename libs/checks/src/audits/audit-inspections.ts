import { Injectable } from '@nestjs/common';
import type { RecordRevision } from '#contracts';
import { Database, Locks } from '#kernel';
import type { ActiveConfig } from '../configs/active-config.js';
import { InspectedFiles } from '../subjects/inspected-files.js';

/** Has the files inspected that an audit's configs want. */
@Injectable()
export class AuditInspections {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly files: InspectedFiles,
  ) {}

  /** Asks for what these records lack, and gives those before the first that has to be waited for. */
  async readyAmong(
    records: readonly RecordRevision[],
    configs: readonly ActiveConfig[],
  ): Promise<RecordRevision[]> {
    const waiting = new Set<RecordRevision>();
    for (const record of records) {
      const dossier = this.files.of(() => record.document());
      for (const { check, communityId } of configs) {
        const { unasked, isWaiting } = await dossier.lackOf(check);
        if (isWaiting) waiting.add(record);
        if (unasked.length === 0) continue;
        await this.db.transaction(async () => {
          await this.locks.subject(record.parentId);
          await this.files.ask(record.parentId, unasked, communityId);
        });
      }
    }
    const first = records.findIndex((record) => waiting.has(record));
    return records.slice(0, first === -1 ? undefined : first);
  }
}
