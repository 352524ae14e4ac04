import { Injectable } from '@nestjs/common';
import { type Readiness, RequestJudged, RunsSettled } from '#contracts';
import { Events, Outbox, together } from '#kernel';
import { belongsTo } from '../configs/active-config.js';
import { InspectedFiles } from '../subjects/inspected-files.js';
import { Policy } from '../subjects/policy.js';
import { sameSubject, type Subject, type SubjectKey } from '../subjects/subject.js';
import { type Case, Subjects } from '../subjects/subjects.js';
import { Allowances } from './allowances.js';
import { Excuses } from './excuses.js';
import { Judge, type Judgement } from './judge.js';
import { START_RUN, STOP_RUN, ticketFor } from './run-jobs.js';
import { RunStore } from './run-store.js';
import type { Run } from './run.js';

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
    private readonly excuses: Excuses,
    private readonly judge: Judge,
    private readonly files: InspectedFiles,
    private readonly outbox: Outbox,
    private readonly events: Events,
  ) {}

  /** Leaves the subject with exactly one current run for each config that applies. */
  async bringUpToDate(judged: Case): Promise<Refresh> {
    const { subject, standing } = judged;
    const [configs, currentOf, forgiving] = await together(
      this.policy.applyingTo(standing, subject),
      this.store.currentOf([subject]),
      this.excuses.for(subject),
    );
    const current = currentOf(subject);
    const allowances = new Allowances(configs);
    const judgements = await this.judge.judge(judged, configs, current, allowances);
    const runs = judgements.map(({ run }) => run);
    const shrunk = runs.filter((run) => current.includes(run) && run.shrinkTo(allowances.of(run).room));
    const resumed = judgements.flatMap(({ run, resumed: has }) => (has ? run : []));
    for (const run of new Set([...shrunk, ...resumed])) await this.store.saveProgress(run);
    const asked = await this.askForFiles(subject, judgements);

    const existing = await this.existingOffences(judged, judgements);
    const excuseFor = await forgiving(runs);
    const followed = runs.filter((run) => run.follow(subject.revision, excuseFor(run, existing(run))));
    const told = await this.tellRequests(judged, runs);
    const added = judgements.filter(({ run }) => !current.includes(run));
    const advanced = followed.filter((run) => current.includes(run));
    const superseded = current.filter((run) => !runs.includes(run));
    if (superseded.length + advanced.length + added.length === 0)
      return { judgements, changed: asked || told || resumed.length > 0 };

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
    let older = also;
    for await (const judged of this.subjects.liveIn(scopeId)) {
      if (older && sameSubject(judged.subject, older)) older = undefined;
      await this.bringUpToDate(judged);
    }
    const judged = older && (await this.subjects.load(older));
    if (judged) await this.bringUpToDate(judged);
  }

  /** After an inspection. It makes no runs for a record that has none, as one that an audit had inspected may. */
  async resume(scopeId: string): Promise<void> {
    let changed = false;
    for (const key of await this.store.subjectsWaitingIn(scopeId)) {
      const judged = await this.subjects.load(key);
      if (judged && (await this.bringUpToDate(judged)).changed) changed = true;
    }
    if (changed) await this.events.publish(new RunsSettled(scopeId));
  }

  /** After something that may have cleared the way for a request. */
  async settle(scopeId: string, also?: SubjectKey): Promise<void> {
    await this.bringScopeUpToDate(scopeId, also);
    await this.events.publish(new RunsSettled(scopeId));
  }

  /** False if it is no news to any of the requests that would let the subject in. */
  private async tellRequests({ subject, standing }: Case, runs: readonly Run[]): Promise<boolean> {
    const news = standing.entriesOf(subject).flatMap((entry) => {
      const deciding = standing.judging(entry);
      const readiness =
        entry.status === 'submitted' && subject.isIncompleteDraft
          ? 'blocked'
          : readinessOf(runs.filter((run) => belongsTo(run, deciding)));
      return readiness === entry.readiness ? [] : new RequestJudged(entry.id, readiness);
    });
    for (const event of news) await this.events.publish(event);
    return news.length > 0;
  }

  /** Each file once, on behalf of the first community that wants it. False if there is none. */
  private async askForFiles({ scopeId }: Subject, judgements: Judgement[]): Promise<boolean> {
    const asked = new Set<string>();
    for (const { config, unasked } of judgements) {
      const files = unasked.filter(({ id }) => !asked.has(id));
      for (const { id } of files) asked.add(id);
      await this.files.ask(scopeId, files, config.communityId);
    }
    return asked.size > 0;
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
      return known && published ? known.run.chargesAgainst(published).all : [];
    };
  }
}

function readinessOf(runs: readonly Run[]): Readiness {
  const obstacles = runs.flatMap(({ obstacle }) => obstacle ?? []);
  if (obstacles.length === 0) return 'ready';
  return obstacles.every((obstacle) => obstacle === 'pending') ? 'pending' : 'blocked';
}
