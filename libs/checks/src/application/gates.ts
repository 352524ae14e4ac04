import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  GatesRollCall,
  RecordPublishing,
  RequestAccepting,
  RequestSubmitting,
} from '#contracts';
import { type Caller, Database, listProblems, Locks, On, Refused } from '#kernel';
import { belongsTo } from '../domain/active-config.js';
import { Audience } from '../domain/audience.js';
import type { Run } from '../domain/run.js';
import type { Standing } from '../domain/standing.js';
import { Subject } from '../domain/subject.js';
import { Policy } from './policy.js';
import { RunStore } from './run-store.js';
import { type Judgement, Runner } from './runner.js';
import { type Case, Subjects } from './subjects.js';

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
    const judged = await this.subjects.judgedFor(request);
    const judgements = await this.judge(judged, judged.standing.judging(request));
    const enforced = judgements.filter(
      ({ config, run }) => config.settings.enforce_at === 'submit' && run.obstacle === 'failed',
    );
    await this.refuseIfHeld('submitted', enforced, judged.standing, caller);
  }

  @On(RequestAccepting)
  async accept({ request, caller }: RequestAccepting): Promise<void> {
    const judged = await this.subjects.judgedFor(request);
    const judgements = await this.judge(judged, judged.standing.judging(request));
    await this.refuseIfHeld('accepted', judgements, judged.standing, caller);
    await this.store.markReliedOn(
      judgements.map(({ run }) => run),
      request.id,
    );
  }

  @On(RecordPublishing)
  async publish({ draft, parent, caller }: RecordPublishing): Promise<void> {
    const standing = await this.policy.standingOf(parent);
    const judgements = await this.judge({ subject: Subject.of(draft), standing }, standing.holding);
    await this.refuseIfHeld('published', judgements, standing, caller);
    await this.store.markReliedOn(judgements.map(({ run }) => run));
  }

  @On(GatesRollCall)
  answer(rollCall: GatesRollCall): void {
    rollCall.answered = true;
  }

  /** The runs of the instance and of the `deciding` communities. */
  private async judge({ subject, standing }: Case, deciding: string[]): Promise<Judgement[]> {
    await this.locks.policies(deciding);
    const { judgements, added, changed } = await this.runner.bringUpToDate(
      subject,
      await this.policy.configsOf(standing.all),
    );
    if (changed) this.db.afterRollback(() => this.restore(subject, added));
    return judgements.filter(({ config }) => belongsTo(config, deciding));
  }

  /** A veto rolls the fresh runs back, but people need them to see why, and a background check needs them to start. */
  private async restore(subject: Subject, lost: Run[]): Promise<void> {
    await this.locks.subject(subject.scopeId);
    const now = await this.subjects.load(subject);
    if (now)
      await this.runner.bringUpToDate(now.subject, await this.policy.configsOf(now.standing.all), lost);
  }

  private async refuseIfHeld(
    what: string,
    judgements: Judgement[],
    standing: Standing,
    caller: Caller,
  ): Promise<void> {
    const holding = judgements.filter(({ run }) => run.obstacle !== null);
    if (holding.length === 0) return;
    const audience = new Audience(await this.communities.rolesOf(caller), standing.communities);
    const errors = holding.flatMap(({ run }) => audience.objectionsOf(run, this.policy.nameOf(run.checkId)));
    throw new Refused(
      `This cannot be ${what} until its required checks pass. ${listProblems(errors)}`,
      errors,
    );
  }
}
