import { Injectable } from '@nestjs/common';
import type { RecordRevision } from '#contracts';
import { Database, GiveUp, Locks } from '#kernel';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';
import { Runner } from '../runs/runner.js';
import { Policy } from '../subjects/policy.js';
import { Subjects } from '../subjects/subjects.js';
import type { Verdict } from './tally.js';

// Well below what the `checks` lane runs at once, which leaves room for submitters.
const RUNS_AT_ONCE = 3;

/** The verdicts on one record, by config id. */
export type Answers = ReadonlyMap<string, Verdict>;

/** Gets an audit its background results from the records' ordinary runs, so that none is asked for twice. */
@Injectable()
export class AuditBackground {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
  ) {}

  /** Ordinary runs follow a config's present revision, and an audit must not mix two. */
  async requireUnchanged(pinned: readonly ActiveConfig[], communityIds: string[]): Promise<void> {
    if (pinned.length === 0) return;
    const present = await this.policy.configsOf(communityIds);
    const changed = pinned.find(
      (pin) => !present.some(({ id, revision }) => id === pin.id && revision === pin.revision),
    );
    if (changed)
      throw new GiveUp(
        `The config of "${changed.settings.check_id}" has been changed or removed. Start a new audit.`,
      );
  }

  /** Starts a few runs, and answers for the records before the first one that has to be waited for. */
  async answersFor(
    records: readonly RecordRevision[],
    configs: readonly ActiveConfig[],
  ): Promise<Map<RecordRevision, Answers>> {
    const answered = new Map<RecordRevision, Answers>();
    let underWay = 0;
    for (const record of records) {
      if (underWay > 0 && underWay + configs.length > RUNS_AT_ONCE) break;
      const runs = await this.runsOf(record, configs);
      underWay += runs.filter((run) => run.unfinished).length;
      if (underWay === 0) answered.set(record, new Map(runs.map((run) => [run.configId, verdictIn(run)])));
    }
    return answered;
  }

  private runsOf({ id, parentId }: RecordRevision, configs: readonly ActiveConfig[]): Promise<Run[]> {
    return this.db.transaction(async () => {
      await this.locks.subject(parentId);
      const judged = await this.subjects.load({ kind: 'record', id });
      const judgements = judged ? (await this.runner.bringUpToDate(judged)).judgements : [];
      return judgements
        .map(({ run }) => run)
        .filter((run) =>
          configs.some((config) => config.id === run.configId && config.revision === run.configRevision),
        );
    });
  }
}

function verdictIn({ status, result, message }: Run): Verdict {
  if (status !== 'done' || !result) return { crash: message ?? 'The run was cancelled.' };
  if (result.diagnostics.length === 0 && Object.values(result.counts).some((count) => count > 0))
    return { crash: 'Its findings are too large to be listed.' };
  // A run makes a finding of what was not seen, to hold the gates. An audit counts that apart.
  return {
    ...result,
    diagnostics: result.diagnostics.filter(
      ({ message: said }) => !result.rules.some(({ reason }) => reason === said),
    ),
  };
}
