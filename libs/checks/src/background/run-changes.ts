import { Injectable } from '@nestjs/common';
import { Database, Locks } from '#kernel';
import type { RunTicket } from '../runs/run-jobs.js';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { Runner } from '../runs/runner.js';
import type { Subject } from '../subjects/subject.js';
import { Subjects } from '../subjects/subjects.js';

/** The one way in which an answer, a failure or a timeout reaches a background run. */
@Injectable()
export class RunChanges {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly store: RunStore,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
  ) {}

  /** Applies `change` under the record's lock, unless the run has ended, been superseded or been started afresh. */
  ifAwaited<T>(
    { runId, generation }: RunTicket,
    change: (run: Run, subject: Subject) => T | Promise<T>,
  ): Promise<T | undefined> {
    return this.db.transaction(async () => {
      const unlocked = await this.store.find(runId);
      if (!unlocked) return undefined;
      await this.locks.subject(unlocked.scopeId);
      const run = await this.store.find(runId);
      if (!run?.awaits(generation)) return undefined;
      const subject = await this.subjects.subject(run.subjectKey);
      if (!subject) return undefined;

      const outcome = await change(run, subject);
      await this.store.saveProgress(run);
      if (!run.unfinished) await this.runner.settle(run.scopeId, run.subjectKey);
      return outcome;
    });
  }
}
