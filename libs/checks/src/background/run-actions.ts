import { Injectable } from '@nestjs/common';
import { type Caller, Conflict, Database, Outbox } from '#kernel';
import { mayControl, type OpenRun, RunAccess } from '../results/run-access.js';
import { allows, type RunControl } from '../results/run-controls.js';
import { START_RUN, STOP_RUN, ticketFor } from '../runs/run-jobs.js';
import { RunStore } from '../runs/run-store.js';
import { Run } from '../runs/run.js';
import { Runner } from '../runs/runner.js';
import { BackgroundRuns } from './background-runs.js';

/** Retries, refreshes and cancels a run on someone's word. */
@Injectable()
export class RunActions {
  constructor(
    private readonly db: Database,
    private readonly outbox: Outbox,
    private readonly access: RunAccess,
    private readonly store: RunStore,
    private readonly runner: Runner,
    private readonly background: BackgroundRuns,
  ) {}

  async control(caller: Caller, runId: string, control: RunControl): Promise<OpenRun> {
    const open = await this.db.transaction(async () => {
      const opened = await this.access.open(caller, runId, `${control} this run`, mayControl);
      const { run, config } = opened;
      if (!allows(control, run, config)) {
        throw new Conflict(
          `This run does not allow "${control}": its status is ${run.status}, or its check does not support it.`,
        );
      }
      if (control === 'retry') await this.retry(opened);
      if (control === 'cancel') await this.cancel(run);
      return opened;
    });
    if (control === 'refresh') await this.background.refresh(open.run);
    return open;
  }

  private async retry({ run, config, subject }: OpenRun): Promise<void> {
    // An inline run that crashed, and any run of an outdated config, is made afresh by bringing it up to date.
    if ('background' in config.check && run.isOf(config)) {
      // A result, and whatever a gate relied on, stays as history.
      const again = run.result || run.isKept ? Run.begin(config, subject, run.input) : run;
      if (again === run) await this.store.saveProgress(run.restart());
      else await this.store.write(subject, { superseded: [run], advanced: [], added: [again] });
      await this.outbox.add(START_RUN, [ticketFor(again)]);
    }
    await this.runner.settle(run.scopeId, run.subjectKey);
  }

  private async cancel(run: Run): Promise<void> {
    if (run.status === 'running') await this.outbox.add(STOP_RUN, [ticketFor(run)]);
    run.cancel();
    await this.store.saveProgress(run);
    await this.runner.settle(run.scopeId, run.subjectKey);
  }
}
