import { Injectable } from '@nestjs/common';
import { Log, messageOf } from '#kernel';
import { type ActiveConfig, belongsTo } from '../domain/active-config.js';
import { excuseFor } from '../domain/excuse.js';
import { Run } from '../domain/run.js';
import { allOffences } from '../domain/stored-result.js';
import type { Subject } from '../domain/subject.js';
import { Policy } from './policy.js';
import { RunStore } from './run-store.js';
import { type Case, Subjects } from './subjects.js';

export interface Judgement {
  config: ActiveConfig;
  run: Run;
}

export interface Refresh {
  judgements: Judgement[];
  changed: boolean;
}

@Injectable()
export class Runner {
  constructor(
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly store: RunStore,
    private readonly log: Log,
  ) {}

  /** Leaves the subject with exactly one current run for each config that applies. The caller holds its lock. */
  async bringUpToDate(judged: Case): Promise<Refresh> {
    const { subject, standing } = judged;
    const configs = await this.policy.applyingTo(standing);
    const current = (await this.store.currentOf([subject]))(subject);
    const judgements = await this.judge(subject, configs, current);
    const runs = judgements.map(({ run }) => run);

    const added = runs.filter((run) => !current.includes(run));
    const forgiven = await this.existingOffences(judged, judgements);
    const followed = runs.filter((run) => run.follow(subject.revision, excuseFor(run.result, forgiven(run))));
    const advanced = followed.filter((run) => !added.includes(run));
    const superseded = current.filter((run) => !runs.includes(run));

    const changed = superseded.length + advanced.length + added.length > 0;
    if (changed) await this.store.write(subject, { superseded, advanced, added });
    return { judgements, changed };
  }

  async bringScopeUpToDate(scopeId: string): Promise<void> {
    for (const judged of await this.subjects.liveIn(scopeId)) await this.bringUpToDate(judged);
  }

  private async judge(
    subject: Subject,
    configs: readonly ActiveConfig[],
    current: readonly Run[],
  ): Promise<Judgement[]> {
    const wanted = configs.map((config) => {
      const fresh = Run.begin(config, subject, subject.fingerprintOf(config.check.reads));
      const previous = current.find(({ configId }) => configId === config.id);
      return { config, fresh, previous };
    });
    // A subject's first runs may be carried over from the record that it edits or follows.
    const earlier = await this.store.finishedTwinsOf(
      wanted.filter(({ previous }) => !previous).map(({ fresh }) => fresh),
    );
    return wanted.map(({ config, fresh, previous }) => {
      const same = previous?.isTwinOf(fresh) ? previous : undefined;
      if (same && same.status !== 'error') return { config, run: same };
      const twin = earlier.find((run) => run.isTwinOf(fresh));
      if (twin) fresh.carryOver(twin);
      else this.evaluate(fresh, config, subject);
      // The same crash again is no news.
      return { config, run: same && fresh.status === 'error' ? same : fresh };
    });
  }

  private evaluate(run: Run, { check }: ActiveConfig, subject: Subject): void {
    try {
      run.finish(check.run(subject.document), check);
    } catch (error) {
      this.log.error(`the check ${run.checkId} crashed`, error);
      run.crash(messageOf(error));
    }
  }

  /** For an edit under `existing_problems: "allow"`: what the published revision does wrong under today's config. */
  private async existingOffences(
    { subject, standing }: Case,
    judgements: Judgement[],
  ): Promise<(run: Run) => Set<string>> {
    const lenient = judgements
      .filter(
        ({ config, run }) =>
          config.settings.existing_problems === 'allow' && (run.result?.counts.error ?? 0) > 0,
      )
      .filter(({ config }) => belongsTo(config, standing.holding))
      .map(({ config }) => config.id);
    const published =
      subject.kind === 'draft' &&
      lenient.length > 0 &&
      (await this.subjects.subject({ kind: 'record', id: subject.id }));
    const baseline = published ? (await this.bringUpToDate({ subject: published, standing })).judgements : [];
    return ({ configId }) => {
      const known = lenient.includes(configId)
        ? baseline.find(({ config }) => config.id === configId)
        : undefined;
      return new Set(allOffences(known?.run.result ?? null));
    };
  }
}
