import { Injectable } from '@nestjs/common';
import { Database, defineJob, Handles, Settings, sql } from '#kernel';
import type { RunTicket } from '../runs/run-jobs.js';
import { RunChanges } from './run-changes.js';

const END_STUCK_RUNS = defineJob<object>('checks.end-stuck-runs', 'quick', { everyMs: 30_000 });
const BATCH_SIZE = 1000;

@Injectable()
export class StuckRuns {
  constructor(
    private readonly db: Database,
    private readonly changes: RunChanges,
    private readonly settings: Settings,
  ) {}

  /** A run that is still `pending` has its job in the outbox, however long the workers are away. */
  @Handles(END_STUCK_RUNS)
  async endStuckRuns(): Promise<void> {
    const seconds = this.settings.runTimeoutSeconds;
    const stuck = await this.db.query<RunTicket>(sql`
      SELECT id AS "runId", generation FROM check_runs
      WHERE status = 'running' AND current AND updated < now() - make_interval(secs => ${seconds}) LIMIT ${BATCH_SIZE}`);
    const failures: unknown[] = [];
    for (const ticket of stuck) {
      try {
        await this.changes.ifAwaited(ticket, (run) => {
          // News may have come while this waited for the lock.
          if (Date.now() - run.updated.getTime() < seconds * 1000) return;
          run.crash(`It timed out: no answer came within ${String(seconds)} seconds.`);
        });
      } catch (error) {
        // One record must not keep everyone else's runs from ending.
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }
}
