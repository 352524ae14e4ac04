import { Injectable } from '@nestjs/common';
import { Database, defineJob, Handles, sql } from '#kernel';
import { LANDING_PAGE_MS } from '../background/run-call.js';
import { KEPT } from '../runs/run-store.js';

const TRIM_HISTORY = defineJob<object>('checks.trim-history', 'bulk', { everyMs: 3_600_000 });
const HISTORY_KEPT = 10;

@Injectable()
export class CleanUp {
  constructor(private readonly db: Database) {}

  /** Rows that a use case holds are left for the next time, so this needs no record's lock. */
  @Handles(TRIM_HISTORY)
  async trimHistory(): Promise<void> {
    await this.db.query(sql`
      DELETE FROM check_runs WHERE id IN (
        SELECT id FROM check_runs WHERE NOT ${KEPT} AND id IN (
          SELECT id FROM (
            SELECT id, row_number() OVER (PARTITION BY subject_id, subject_kind, config_id ORDER BY position DESC) AS age
            FROM check_runs WHERE NOT current
          ) AS history WHERE age > ${HISTORY_KEPT})
        FOR UPDATE SKIP LOCKED)`);
    await this.db.query(sql`
      DELETE FROM check_run_calls WHERE id IN (
        SELECT calls.id FROM check_run_calls AS calls JOIN check_runs AS runs ON runs.id = calls.run_id
        WHERE runs.status <> 'running' AND runs.updated < now() - make_interval(secs => ${LANDING_PAGE_MS / 1000})
        FOR UPDATE OF calls SKIP LOCKED)`);
  }
}
