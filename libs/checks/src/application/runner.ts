import { Injectable } from '@nestjs/common';
import { RunsSettled } from '#contracts';
import { Events, fingerprint, Log, messageOf, Outbox } from '#kernel';
import { type ActiveConfig, belongsTo } from '../domain/active-config.js';
import { excuseFor } from '../domain/forgiveness.js';
import { Run } from '../domain/run.js';
import { allOffences } from '../domain/stored-result.js';
import { sameSubject, type Subject, type SubjectKey } from '../domain/subject.js';
import { ApprovalCount } from './approval-count.js';
import { Policy } from './policy.js';
import { START_RUN, STOP_RUN, ticketFor } from './run-jobs.js';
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

/** Brings runs up to date. Its callers hold the subject's lock. */
@Injectable()
export class Runner {
  constructor(
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly store: RunStore,
    private readonly approvals: ApprovalCount,
    private readonly outbox: Outbox,
    private readonly events: Events,
    private readonly log: Log,
  ) {}

  /** Leaves the subject with exactly one current run for each config that applies. */
  async bringUpToDate(judged: Case): Promise<Refresh> {
    const { subject, standing } = judged;
    const configs = await this.policy.applyingTo(standing, subject);
    const current = (await this.store.currentOf([subject]))(subject);
    const judgements = await this.judge(judged, configs, current);
    const runs = judgements.map(({ run }) => run);

    const existing = await this.existingOffences(judged, judgements);
    const waivers = runs.every(({ outcome }) => outcome === 'passed')
      ? []
      : await this.store.waiversIn(subject.scopeId);
    const followed = runs.filter((run) =>
      run.follow(subject.revision, excuseFor(run, subject, waivers, existing(run))),
    );
    const added = judgements.filter(({ run }) => !current.includes(run));
    const advanced = followed.filter((run) => current.includes(run));
    const superseded = current.filter((run) => !runs.includes(run));
    if (superseded.length + advanced.length + added.length === 0) return { judgements, changed: false };

    await this.store.write(subject, { superseded, advanced, added: added.map(({ run }) => run) });
    this.store.rememberCurrent(subject, runs);
    const toStart = added.filter(({ config, run }) => 'background' in config.check && run.unfinished);
    await this.outbox.add(
      START_RUN,
      toStart.map(({ run }) => ticketFor(run)),
    );
    await this.outbox.add(STOP_RUN, superseded.filter(({ status }) => status === 'running').map(ticketFor));
    return { judgements, changed: true };
  }

  /** Of a record's latest version and its drafts, or of an applicant; and of `also`, which may be an older version. */
  async bringScopeUpToDate(scopeId: string, also?: SubjectKey): Promise<void> {
    const live = await this.subjects.liveIn(scopeId);
    const older =
      also && !live.some(({ subject }) => sameSubject(subject, also))
        ? await this.subjects.load(also)
        : undefined;
    for (const judged of older ? [...live, older] : live) await this.bringUpToDate(judged);
  }

  /** After something that may have cleared the way for a request. */
  async settle(scopeId: string, also?: SubjectKey): Promise<void> {
    await this.bringScopeUpToDate(scopeId, also);
    await this.events.publish(new RunsSettled(scopeId));
  }

  private async judge(
    judged: Case,
    configs: readonly ActiveConfig[],
    current: readonly Run[],
  ): Promise<Judgement[]> {
    const { subject } = judged;
    const approversFor = await this.approvals.of(judged, configs);
    const wanted = configs.map((config) => {
      const input =
        'quorum' in config.check
          ? fingerprint(approversFor(config))
          : subject.fingerprintOf(config.check.reads);
      const fresh = Run.begin(config, subject, input);
      const previous = current.find(({ configId }) => configId === config.id);
      return { config, fresh, previous, same: previous?.isTwinOf(fresh) ? previous : undefined };
    });
    // First runs may be carried over from the record that a draft edits or follows, and a call to the outside is worth a look back.
    const lookBack = wanted.filter(
      ({ config, previous, same }) => !previous || (!same && 'background' in config.check),
    );
    const earlier = await this.store.finishedTwinsOf(lookBack.map(({ fresh }) => fresh));

    return wanted.map(({ config, fresh, same }) => {
      // A crash costs nothing to try again inline; in the background that takes a retry.
      if (same && (same.status !== 'error' || 'background' in config.check)) return { config, run: same };
      const twin = earlier.find((run) => run.isTwinOf(fresh));
      if (twin) fresh.carryOver(twin);
      else this.evaluate(fresh, config, subject, approversFor(config));
      // The same crash again is no news.
      return { config, run: same && fresh.status === 'error' ? same : fresh };
    });
  }

  /** Leaves a background run pending, for its job. */
  private evaluate(run: Run, { check }: ActiveConfig, subject: Subject, approvers: string[]): void {
    try {
      if ('quorum' in check) run.tally(approvers, check);
      else if ('run' in check) run.finish(check.run(subject.document), check);
    } catch (error) {
      this.log.error(`the check ${run.checkId} crashed`, error);
      run.crash(messageOf(error));
    }
  }

  /** For an edit under `existing_problems: "allow"`: what the published revision does wrong under today's config. */
  private async existingOffences(
    { subject, standing }: Case,
    judgements: Judgement[],
  ): Promise<(run: Run) => string[]> {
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
      return allOffences(known?.run.result ?? null);
    };
  }
}
