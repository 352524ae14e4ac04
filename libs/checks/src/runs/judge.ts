import { Injectable } from '@nestjs/common';
import { isByPeople, type ListedFile } from '#catalogue';
import { Database, fingerprint, HUGE_BYTES, Log, messageOf, waitForRoom } from '#kernel';
import { OverBudget } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { type Dossier, InspectedFiles } from '../subjects/inspected-files.js';
import type { Subject } from '../subjects/subject.js';
import type { Case } from '../subjects/subjects.js';
import { Allowances } from './allowances.js';
import { Approvers } from './approvers.js';
import { Pace } from './pace.js';
import { RunStore } from './run-store.js';
import { Run } from './run.js';
import { type ItemState, Ticks } from './ticks.js';

const TURN_MS = 10;

export interface Judgement {
  config: ActiveConfig;
  run: Run;
  /** The run was waiting for an inspection, and has now ended; or it is of an earlier release, and has been confirmed. */
  resumed: boolean;
  /** Files that it waits for, and that nobody has asked to have inspected. */
  unasked: ListedFile[];
}

/** The run that a config needs, and what there is of it already. */
interface Wanted {
  config: ActiveConfig;
  fresh: Run;
  previous: Run | undefined;
  /** `previous`, if it is of the same config revision and input. */
  same: Run | undefined;
}

/** One subject being judged by all the configs that apply to it. */
interface Sitting {
  subject: Subject;
  configs: readonly ActiveConfig[];
  allowances: Allowances;
  pace: Pace;
  files: Dossier;
  unasked: Map<Run, ListedFile[]>;
  approversFor: (config: ActiveConfig) => string[];
  itemsOf: (config: ActiveConfig) => ItemState[];
  /** By community. */
  overBudgetInputs: Map<string | null, string>;
}

/** Finds or makes the run of each config. It writes nothing. */
@Injectable()
export class Judge {
  constructor(
    private readonly db: Database,
    private readonly store: RunStore,
    private readonly approvers: Approvers,
    private readonly ticks: Ticks,
    private readonly files: InspectedFiles,
    private readonly log: Log,
  ) {}

  async judge(
    judged: Case,
    configs: readonly ActiveConfig[],
    current: readonly Run[],
    allowances: Allowances,
  ): Promise<Judgement[]> {
    const approversFor = await this.approvers.of(judged, configs);
    const sitting: Sitting = {
      subject: judged.subject,
      configs,
      allowances,
      pace: new Pace(TURN_MS),
      files: this.files.of(() => judged.subject.document),
      unasked: new Map(),
      approversFor,
      itemsOf: await this.ticks.of(judged, configs),
      overBudgetInputs: new Map(),
    };
    const previous = new Map(current.map((run) => [run.configId, run]));
    const wanted: Wanted[] = [];
    for (const config of configs) wanted.push(await this.want(sitting, config, previous.get(config.id)));

    // First runs may be carried over from the record that a draft edits or follows, and a call to the outside is worth a look back.
    const lookBack = wanted.filter(
      ({ config, previous, same }) => !previous || (!same && 'background' in config.check),
    );
    const earlier = await this.store.finishedTwinsOf(lookBack.map(({ fresh }) => fresh));
    const judgements: Judgement[] = [];
    let weight = 0;
    for (const each of wanted) {
      const waited = each.same?.unfinished ?? false;
      const found = await this.runFor(sitting, each, earlier);
      const run = each.previous?.confirm(found) ? each.previous : found;
      const resumed = run !== found || (waited && !run.unfinished);
      judgements.push({ config: each.config, run, resumed, unasked: sitting.unasked.get(run) ?? [] });
      if ((weight += run.weight) > HUGE_BYTES) await waitForRoom(this.db);
    }
    return judgements;
  }

  private async want(sitting: Sitting, config: ActiveConfig, previous: Run | undefined): Promise<Wanted> {
    const { subject, allowances, pace, approversFor, itemsOf } = sitting;
    const { check } = config;
    const fresh = Run.begin(config, subject, '');
    if (previous?.status === 'error' && previous.input === overBudgetInput(sitting, config))
      return { config, fresh: previous, previous, same: previous };
    try {
      fresh.input = isByPeople(check)
        ? fingerprint('quorum' in check ? approversFor(config) : itemsOf(config))
        : await pace.within(allowances.of(config).budget, () => subject.fingerprintOf(check.reads));
    } catch (error) {
      this.crash(sitting, config, fresh, error);
    }
    const reusable = previous?.isTwinOf(fresh) && !(previous.result?.outline && 'run' in check);
    return { config, fresh, previous, same: reusable ? previous : undefined };
  }

  private async runFor(sitting: Sitting, { config, fresh, same }: Wanted, earlier: Run[]): Promise<Run> {
    if (!fresh.unfinished) return fresh;
    if (same?.unfinished && 'run' in config.check) {
      await this.evaluate(sitting, config, same);
      return same;
    }
    // A crash costs nothing to try again inline; in the background that takes a retry.
    if (same && (same.status !== 'error' || 'background' in config.check)) return same;
    const twin = earlier.find((run) => run.isTwinOf(fresh) && !run.result?.outline);
    if (twin && !isByPeople(config.check)) fresh.carryOver(twin, sitting.allowances.of(config).room);
    else await this.evaluate(sitting, config, fresh);
    // The same crash again is no news.
    return same?.isTwinOf(fresh) && fresh.status === 'error' ? same : fresh;
  }

  /** Leaves a background run pending for its job, and any other until the files that it wants have been inspected. */
  private async evaluate(sitting: Sitting, config: ActiveConfig, run: Run): Promise<void> {
    const { subject, allowances, pace, approversFor, itemsOf, files } = sitting;
    const { check } = config;
    const { budget, room } = allowances.of(config);
    try {
      if ('quorum' in check) run.tally(approversFor(config), check);
      if ('items' in check) run.tickOff(itemsOf(config), check);
      if (!('run' in check) || (check.inspects && (await this.lacksFacts(sitting, config, run)))) return;
      const facts = check.inspects && (await files.factsFor(check));
      const result = await pace.within(budget, () => check.run(subject.document, facts));
      await pace.within(budget, () => {
        run.finish(result, check, subject.texts, room);
      });
    } catch (error) {
      this.crash(sitting, config, run, error);
    }
  }

  private async lacksFacts({ files, unasked }: Sitting, { check }: ActiveConfig, run: Run): Promise<boolean> {
    const lack = await files.lackOf(check);
    if (lack.failure !== undefined) run.crash(lack.failure);
    else if (lack.isWaiting) run.awaitFiles();
    else return false;
    unasked.set(run, lack.unasked);
    return true;
  }

  private crash(sitting: Sitting, config: ActiveConfig, run: Run, error: unknown): void {
    if (error instanceof OverBudget) run.input = overBudgetInput(sitting, config);
    else this.log.error(`the check ${run.checkId} crashed`, error);
    run.crash(messageOf(error));
  }
}

/** Finding out that the budget is too small takes all of it, so that is not done again until something has changed. */
function overBudgetInput(sitting: Sitting, config: ActiveConfig): string {
  const { subject, configs, allowances, overBudgetInputs } = sitting;
  const input =
    overBudgetInputs.get(config.communityId) ??
    fingerprint([
      [subject.id, subject.contentRevision, allowances.of(config).budget.limit],
      configs
        .filter(({ communityId }) => communityId === config.communityId)
        .map(({ id, revision, check }) => [id, revision, check.version]),
    ]);
  overBudgetInputs.set(config.communityId, input);
  return input;
}
