import { Injectable } from '@nestjs/common';
import { Database, Locks } from '#kernel';
import type { Run } from '../domain/run.js';
import type { Subject } from '../domain/subject.js';
import type { RunTicket } from './run-jobs.js';
import { RunStore } from './run-store.js';
import { Runner } from './runner.js';
import { Subjects } from './subjects.js';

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
