import { Injectable } from '@nestjs/common';
import { Log, messageOf } from '#kernel';
import type { ActiveConfig } from '../domain/active-config.js';
import { Run } from '../domain/run.js';
import type { Subject } from '../domain/subject.js';
import { RunStore } from './run-store.js';

export interface Judgement {
  config: ActiveConfig;
  run: Run;
}

export interface Refresh {
  judgements: Judgement[];
  added: Run[];
  changed: boolean;
}

@Injectable()
export class Runner {
  constructor(
    private readonly store: RunStore,
    private readonly log: Log,
  ) {}

  /**
   * Leaves the subject with exactly one current run for each config. The caller holds its lock.
   * `lost` are runs that a rollback took away; their replacements get the same ids, which people have been told.
   */
  async bringUpToDate(
    subject: Subject,
    configs: readonly ActiveConfig[],
    lost: readonly Run[] = [],
  ): Promise<Refresh> {
    const current = (await this.store.currentOf([subject]))(subject);
    const judgements = configs.map((config) => ({ config, run: this.runFor(config, subject, current) }));
    const runs = judgements.map(({ run }) => run);

    const added = runs.filter((run) => !current.includes(run));
    for (const run of added) {
      run.id =
        lost.find(({ configId, configRevision, input }) =>
          run.answers({ id: configId, revision: configRevision }, input),
        )?.id ?? run.id;
    }
    const advanced = runs.filter((run) => run.revision !== subject.revision);
    for (const run of advanced) run.revision = subject.revision;
    const superseded = current.filter((run) => !runs.includes(run));

    const changed = superseded.length + advanced.length + added.length > 0;
    if (changed) await this.store.write(subject, { superseded, advanced, added });
    return { judgements, added, changed };
  }

  private runFor(config: ActiveConfig, subject: Subject, current: readonly Run[]): Run {
    const input = subject.fingerprintOf(config.check.reads);
    const existing = current.find((run) => run.answers(config, input));
    if (existing && existing.status !== 'error') return existing;
    const fresh = this.evaluate(config, subject, input);
    // The same crash again is no news.
    return existing && fresh.status === 'error' ? existing : fresh;
  }

  private evaluate(config: ActiveConfig, subject: Subject, input: string): Run {
    const run = Run.begin(config, subject, input);
    try {
      run.finish(config.check.run(subject.document));
    } catch (error) {
      this.log.error(`the check ${run.checkId} crashed`, error);
      run.crash(messageOf(error));
    }
    return run;
  }
}
