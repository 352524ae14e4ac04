import { Injectable } from '@nestjs/common';
import {
  AutoAcceptAsked,
  CommunityQueries,
  type Finding,
  GatesRollCall,
  isEntry,
  RecordPublishing,
  RequestAccepting,
  RequestSubmitting,
} from '#contracts';
import { type Caller, Database, listProblems, Locks, On, Refused } from '#kernel';
import { belongsTo } from '../configs/active-config.js';
import { Audience } from '../results/audience.js';
import type { Judgement } from '../runs/judge.js';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { Runner } from '../runs/runner.js';
import { Policy } from '../subjects/policy.js';
import { Subject } from '../subjects/subject.js';
import { type Case, Subjects } from '../subjects/subjects.js';

interface Gate {
  passage: 'submitted' | 'accepted' | 'published';
  holds: (judgement: Judgement) => boolean;
  hasFreshRuns?: boolean;
}

// Background checks and unfinished inspections never hold the submit, and approvals and checklists hold nothing but the accept.
const SUBMIT: Gate = {
  passage: 'submitted',
  holds: ({ config, run }) =>
    config.settings.enforce_at === 'submit' && 'run' in config.check && run.obstacle === 'failed',
};
const ACCEPT: Gate = { passage: 'accepted', holds: ({ run }) => run.obstacle !== null };
const PUBLISH: Gate = { ...ACCEPT, passage: 'published' };

/** The three gates. Each brings the runs up to date under the policy as it is now, and vetoes by throwing. */
@Injectable()
export class Gates {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
    private readonly store: RunStore,
    private readonly communities: CommunityQueries,
  ) {}

  @On(RequestSubmitting)
  async submit({ request, caller }: RequestSubmitting): Promise<void> {
    // Other requests open even if their checks fail, so that people can see what to fix.
    if (request.type !== 'community-submission') return;
    const judged = await this.subjects.judgedFor(request);
    // A new version's request, and with it its runs, are made in the transaction that a veto rolls back.
    await this.pass(
      { ...SUBMIT, hasFreshRuns: request.isNewVersion },
      judged,
      judged.standing.judging(request),
      caller,
    );
  }

  @On(RequestAccepting)
  async accept({ request, caller }: RequestAccepting): Promise<void> {
    if (!isEntry(request)) return;
    const judged = await this.subjects.judgedFor(request);
    await this.store.markReliedOn(
      await this.pass(ACCEPT, judged, judged.standing.judging(request), caller),
      request.id,
    );
  }

  @On(RecordPublishing)
  async publish({ draft, parent, caller, kind }: RecordPublishing): Promise<void> {
    // No check may keep a record in view.
    if (kind === 'withdrawal') return;
    const standing = await this.policy.standingOf(parent);
    await this.store.markReliedOn(
      await this.pass(PUBLISH, { subject: Subject.of(draft), standing }, standing.holding, caller),
    );
  }

  /** Stricter than the accept gate: nobody will look at the warnings or at what was not read, and a community without a policy has vouched for nothing. */
  @On(AutoAcceptAsked)
  async vouch(question: AutoAcceptAsked): Promise<void> {
    const judged = await this.subjects.judgedFor(question.request);
    const deciding = judged.standing.judging(question.request);
    await this.locks.policies(deciding);
    const { judgements } = await this.runner.bringUpToDate(judged);
    const runs = judgements.map(({ run }) => run).filter((run) => belongsTo(run, deciding));
    question.deserved =
      runs.some(({ required, communityId }) => required && communityId === question.request.receiverId) &&
      runs.every(
        ({ outcome, excuse, result }) => !result?.partial && (outcome === 'passed' || excuse?.spotless),
      );
  }

  @On(GatesRollCall)
  answer(rollCall: GatesRollCall): void {
    rollCall.answered = true;
  }

  /** Returns the runs of the instance and of the `deciding` communities, unless one of them holds the gate. */
  private async pass(gate: Gate, judged: Case, deciding: string[], caller: Caller): Promise<Run[]> {
    await this.locks.policies(deciding);
    const { judgements, changed } = await this.runner.bringUpToDate(judged);
    const objections = new Map<Run, Finding[]>();
    if (changed || gate.hasFreshRuns) this.db.afterRollback(() => this.restore(judged.subject, objections));

    const decisive = judgements.filter(({ config }) => belongsTo(config, deciding));
    const holding = decisive.filter(gate.holds);
    if (holding.length === 0) return decisive.map(({ run }) => run);

    const audience = new Audience(await this.communities.rolesOf(caller), judged.standing.communities);
    for (const { run, config } of holding)
      objections.set(
        run,
        audience.objectionsOf(
          run,
          this.policy.nameOf(run.checkId, audience.titled(config), caller.languages),
        ),
      );
    const errors = [...objections.values()].flat();
    throw new Refused(
      `This cannot be ${gate.passage} until its required checks pass. ${listProblems(errors)}`,
      errors,
    );
  }

  /**
   * A veto rolls the fresh runs back, but people need them to see why, and a background check needs them to start.
   * So they are made again before the refusal goes out, which then names those.
   */
  private async restore(subject: Subject, objections: Map<Run, Finding[]>): Promise<void> {
    await this.locks.subject(subject.scopeId);
    const now = await this.subjects.load(subject);
    if (!now) return;
    const { judgements } = await this.runner.bringUpToDate(now);
    for (const [lost, findings] of objections) {
      const { id } = judgements.find(({ run }) => run.configId === lost.configId)?.run ?? lost;
      for (const finding of findings) finding.run_id = id;
    }
  }
}
