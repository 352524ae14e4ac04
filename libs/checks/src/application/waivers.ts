import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  PeopleQueries,
  RequestAccepted,
  RequestEnded,
  RequestNoted,
  requireUnchangedSince,
  WaiverRequested,
  WaiverRequestLapsed,
} from '#contracts';
import { type Caller, Conflict, Database, Events, On, type SignedIn, sql } from '#kernel';
import { Waiver } from '../domain/waiver.js';
import { Policy } from './policy.js';
import { mayWaive, type OpenRun, RunAccess } from './run-access.js';
import { RunStore } from './run-store.js';
import { Runner } from './runner.js';
import { Subjects } from './subjects.js';

@Injectable()
export class Waivers {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly access: RunAccess,
    private readonly store: RunStore,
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
      await this.lapse(
        waiver.scopeId,
        'The run has been waived.',
        ({ configId }) => configId === waiver.configId,
      );
      await this.takeEffect(waiver, caller);
      return open;
    });
  }

  /** Returns the id of the request. */
  request(caller: SignedIn, runId: string, reason: string): Promise<string> {
    return this.db.transaction(async () => {
      const { run, subject } = await this.access.open(
        caller,
        runId,
        'ask for a waiver: that is for the owner',
        (_, { own }) => own,
      );
      if (run.excuse?.spotless) throw new Conflict('The run has been waived already.');
      if (
        (await this.store.waiversIn(run.scopeId)).some(
          ({ configId, granted }) => configId === run.configId && !granted,
        )
      ) {
        throw new Conflict('There is an open request to waive this check already.');
      }
      const waiver = Waiver.of(run, subject, reason);
      const requestId = (waiver.requestId = randomUUID());
      await this.db.insert(waiver);
      await this.events.publish(
        new WaiverRequested(
          {
            id: requestId,
            title: `Waive "${this.policy.nameOf(run.checkId)}" for: ${subject.title}`,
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
    const waiver = (await this.store.waiversIn(request.subjectId)).find(
      ({ requestId }) => requestId === request.id,
    );
    const [curator] = (await this.people.byIds([caller.id ?? ''])).values();
    if (!waiver || !curator) throw new Conflict('What this request asks to waive is gone.');
    waiver.grant(curator);
    await this.db.update(waiver, 'granted');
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
    for (const waiver of await this.store.waiversIn(scopeId)) {
      if (waiver.requestId && !waiver.granted && which(waiver))
        await this.events.publish(new WaiverRequestLapsed(waiver.requestId, reason));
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
    const key = { kind: waiver.subjectKind, id: waiver.subjectId };
    const judged = await this.subjects.load(key);
    const { communityId, settings } = await this.policy.revisionOf(waiver);
    const reason = `${this.policy.nameOf(settings.check_id)}: ${waiver.reason}`;
    for (const request of judged?.standing.entriesJudgedBy(communityId) ?? []) {
      await this.events.publish(new RequestNoted(request, caller, { event: 'waived', reason }));
    }
    await this.runner.settle(waiver.scopeId, key);
  }
}
