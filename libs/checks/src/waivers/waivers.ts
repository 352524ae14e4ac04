import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import {
  PeopleQueries,
  type RecordRevision,
  RequestAccepted,
  RequestEnded,
  RequestNoted,
  requireUnchangedSince,
  WaiverRequested,
  WaiverRequestLapsed,
} from '#contracts';
import { type Caller, Conflict, Database, Events, On, type SignedIn, sql } from '#kernel';
import { mayWaive, type OpenRun, RunAccess } from '../results/run-access.js';
import { RunStore } from '../runs/run-store.js';
import { Runner } from '../runs/runner.js';
import { Policy } from '../subjects/policy.js';
import { Subjects } from '../subjects/subjects.js';
import { WaiverStore } from './waiver-store.js';
import { Waiver } from './waiver.js';

@Injectable()
export class Waivers {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly access: RunAccess,
    private readonly store: WaiverStore,
    private readonly runs: RunStore,
    private readonly runner: Runner,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly people: PeopleQueries,
  ) {}

  waive(caller: SignedIn, runId: string, reason: string, seenRevision?: number): Promise<OpenRun> {
    return this.db.transaction(async () => {
      const open = await this.access.open(
        caller,
        runId,
        "waive this run: that is for the curators of the config's community",
        mayWaive,
      );
      requireUnchangedSince(open.subject, seenRevision);
      const waiver = Waiver.of(open.run, open.subject, reason);
      waiver.grant(caller);
      await this.db.insert(waiver);
      await this.lapse(waiver.scopeId, 'The run has been waived.', (wish) => waiver.answers(wish));
      await this.takeEffect(waiver, caller);
      return open;
    });
  }

  /** Returns the id of the request. */
  request(caller: SignedIn, runId: string, reason: string): Promise<string> {
    return this.db.transaction(async () => {
      const { run, subject, config, audience } = await this.access.open(
        caller,
        runId,
        'ask for a waiver: that is for the owner',
        (_, { own }) => own,
      );
      if (run.excuse?.spotless) throw new Conflict('All that the run finds is excused already.');
      const waiver = Waiver.of(run, subject, reason);
      if ((await this.store.wishesIn(run.scopeId)).some((wish) => wish.answers(waiver)))
        throw new Conflict('There is an open request to waive this check already.');
      const requestId = (waiver.requestId = randomUUID());
      await this.db.insert(waiver);
      await this.events.publish(
        new WaiverRequested(
          {
            id: requestId,
            title: `Waive "${this.policy.nameOf(run.checkId, audience.titled(config))}" for: ${subject.title}`,
            receiverId: run.communityId,
            topicId: subject.id,
            subjectId: subject.scopeId,
            details: { reason, run_id: run.id, config_id: run.configId, subject: subject.kind },
          },
          caller,
        ),
      );
      return requestId;
    });
  }

  @On(RequestAccepted)
  async grant({ request, caller }: RequestAccepted): Promise<void> {
    if (request.type !== 'check-waiver') return;
    const waiver = (await this.store.wishesIn(request.subjectId)).find(
      ({ requestId }) => requestId === request.id,
    );
    const [curator] = (await this.people.byIds([caller.id ?? ''])).values();
    if (!waiver || !curator) throw new Conflict('What this request asks to waive is gone.');
    const judged = await this.subjects.load(waiver.subjectKey);
    const present = judged ? (await this.runner.bringUpToDate(judged)).judgements : [];
    const run = present.find(({ config }) => config.id === waiver.configId)?.run;
    if (!judged || !run || !waiver.narrowTo(run, judged.subject)) {
      throw new Conflict(
        'What this request asks to waive has changed since. Decline it, or waive the present run.',
      );
    }
    waiver.grant(curator);
    await this.db.update(waiver, 'granted', 'offences');
    await this.takeEffect(waiver, caller);
  }

  @On(RequestEnded)
  async forgetWish({ request }: RequestEnded): Promise<void> {
    if (request.type !== 'check-waiver') return;
    await this.db.query(
      sql`DELETE FROM check_waivers WHERE scope_id = ${request.subjectId} AND request_id = ${request.id}`,
    );
  }

  /** Cancels the open requests for these waivers, and with them the access that they gave. */
  async lapse(scopeId: string, reason: string, which: (waiver: Waiver) => boolean): Promise<void> {
    for (const waiver of await this.store.wishesIn(scopeId)) {
      if (waiver.requestId && which(waiver))
        await this.events.publish(new WaiverRequestLapsed(waiver.requestId, reason));
    }
  }

  /** A new version is renumbered as it is published. That is no change of content, so it ends no waiver. */
  async followIntoRecord({ id, parentId, contentRevision }: RecordRevision): Promise<void> {
    const renumbered = (await this.store.ofWholeRuns(parentId, id)).filter(
      (waiver) => waiver.contentRevision !== contentRevision,
    );
    if (renumbered.length === 0) return;
    const draft = { kind: 'draft', id } as const;
    const runs = (await this.runs.currentOf([draft]))(draft);
    for (const waiver of renumbered) {
      const inForce = runs.find(({ configId }) => configId === waiver.configId)?.excuse?.waiver;
      if (!inForce || !isDeepStrictEqual(inForce, waiver.granted)) continue;
      waiver.contentRevision = contentRevision;
      await this.db.update(waiver, 'contentRevision');
    }
  }

  async keepOnly(scopeId: string, configIds: readonly string[]): Promise<void> {
    await this.lapse(
      scopeId,
      'The check no longer applies.',
      ({ configId }) => !configIds.includes(configId),
    );
    await this.db.query(
      sql`DELETE FROM check_waivers WHERE scope_id = ${scopeId} AND config_id <> ALL(${configIds})`,
    );
  }

  private async takeEffect(waiver: Waiver, caller: Caller): Promise<void> {
    await this.store.supersedeBy(waiver);
    const judged = await this.subjects.load(waiver.subjectKey);
    const config = await this.policy.revisionOf(waiver);
    const { communityId, settings } = config;
    // The timeline is read by people who may not know of a restricted community.
    const isOpen = judged?.standing.communities.get(communityId ?? '')?.visibility !== 'restricted';
    const reason = `${this.policy.nameOf(settings.check_id, isOpen ? config : undefined)}: ${waiver.reason}`;
    for (const request of judged?.standing.entriesJudgedBy(communityId) ?? []) {
      await this.events.publish(new RequestNoted(request, caller, { event: 'waived', reason }));
    }
    await this.runner.settle(waiver.scopeId, waiver.subjectKey);
  }
}
