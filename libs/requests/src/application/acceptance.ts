import { Injectable } from '@nestjs/common';
import {
  andParents,
  AutoAcceptAsked,
  type CommunityFacts,
  CommunityQueries,
  CommunityUpdated,
  DraftSaved,
  isRecordEntry,
  PeopleQueries,
  RecordPublished,
  RecordQueries,
  type RecordRevision,
  requireUnchangedSince,
  type Roles,
  RunsSettled,
} from '#contracts';
import {
  type Caller,
  Database,
  defineJob,
  Events,
  Handles,
  isUuid,
  Locks,
  On,
  Outbox,
  Refused,
  sql,
  SYSTEM,
} from '#kernel';
import type { Request } from '../domain/request.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';
import { Timeline } from './timeline.js';
import { type Remark, Transitions } from './transitions.js';

const RECONSIDER = defineJob<{ subjectId: string }>('requests.reconsider', 'quick');
const DIRECTLY = "The community's review policy lets the submitter publish directly.";
const AUTOMATICALLY = 'The community accepts automatically once every check has passed or been waived.';

/** The ways in which a request comes to be accepted. All pass the same gate. */
@Injectable()
export class Acceptance {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly timeline: Timeline,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
    private readonly people: PeopleQueries,
  ) {}

  async byHand(request: Request, caller: Caller, remark: Remark, seenRevision?: number): Promise<void> {
    await this.requireAsSeen(request, seenRevision);
    await this.accept(request, caller, remark);
  }

  async requireAsSeen(request: Request, seenRevision: number | undefined): Promise<void> {
    if (seenRevision !== undefined) requireUnchangedSince(await this.judged(request), seenRevision);
  }

  /** Straight after the submit, where the review policy or `auto_accept` lets a request skip its review. */
  async withoutReview(request: Request, roles: Roles): Promise<void> {
    if (request.requiresReview || request.receiverId === null) return;
    // A change of its settings either is seen here, or sees this request.
    await this.locks.policies(
      andParents([request.receiverId], await this.communities.withParents([request.receiverId])),
    );
    if (!roles.mayPublishDirectlyIn(await this.communities.get(request.receiverId)))
      return this.automatically(request);
    const refusal = await this.attempt(request, roles.caller, DIRECTLY);
    if (refusal) await this.noteHeld(request.id, refusal);
    if (!refusal?.onlyForNow || roles.caller.id === null) return;
    const { id, contentRevision } = await this.judged(request);
    request.waitingDirect = { userId: roles.caller.id, recordId: id, contentRevision };
    await this.db.update(request, 'waitingDirect');
  }

  /** The gate refused an accept that nobody asked for by hand: the request stays open, and its timeline says so. */
  async noteHeld(requestId: string, refusal: Refused): Promise<void> {
    const why = refusal.onlyForNow
      ? 'required checks have not finished'
      : 'it does not pass the required checks';
    await this.timeline.add(
      TimelineEntry.log(requestId, null, 'held', `It was not accepted at once, because ${why}.`),
    );
  }

  @On(RunsSettled)
  async reconsider({ subjectId }: RunsSettled): Promise<void> {
    for (const { id } of await this.candidatesOn(subjectId)) {
      const request = await this.lookup.get(id);
      if (request.waitingOn !== 'curators') continue;
      if (await this.mayStillGoDirectly(request))
        await this.attempt(request, SYSTEM, `Its checks have finished. ${DIRECTLY}`);
      else await this.automatically(request);
    }
  }

  /** By a job, so that a save never answers with a draft that it has just published. */
  @On(DraftSaved)
  @On(RecordPublished)
  async reconsiderSoon({ parent }: DraftSaved | RecordPublished): Promise<void> {
    const candidates = await this.candidatesOn(parent.id);
    const receiverIds = candidates.flatMap(({ receiverId }) => receiverId ?? []);
    const receivers = await this.communities.withParents(receiverIds);
    if (
      candidates.some(({ waitingDirect }) => waitingDirect) ||
      receiverIds.some((id) => receivers.get(id)?.autoAccept)
    )
      await this.outbox.add(RECONSIDER, [{ subjectId: parent.id, communityId: receiverIds[0] }]);
  }

  @On(CommunityUpdated)
  async reconsiderQueue({ communityId }: CommunityUpdated): Promise<void> {
    if (!(await this.communities.get(communityId)).autoAccept) return;
    const waiting = await this.db.query<{ subjectId: string }>(
      sql`SELECT DISTINCT subject_id AS "subjectId" FROM requests WHERE receiver_id = ${communityId} AND status = 'submitted'`,
    );
    await this.outbox.add(
      RECONSIDER,
      waiting.map(({ subjectId }) => ({ subjectId, communityId })),
    );
  }

  @Handles(RECONSIDER)
  reconsiderNow({ subjectId }: { subjectId: string }): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(subjectId);
      await this.reconsider({ subjectId });
    });
  }

  private async accept(request: Request, caller: Caller, remark: Remark): Promise<void> {
    if (request.isNewVersion) request.acceptedRevision = (await this.judged(request)).contentRevision;
    await this.transitions.accept(request, caller, remark);
  }

  private async candidatesOn(subjectId: string): Promise<Request[]> {
    const pending = await this.lookup.pendingOn([subjectId]);
    return pending.filter(
      (request) => request.waitingOn === 'curators' && isRecordEntry(request) && !request.requiresReview,
    );
  }

  private async automatically(request: Request): Promise<void> {
    if (!(await this.receiverOf(request))?.autoAccept) return;
    const { deserved } = await this.events.publish(new AutoAcceptAsked(request));
    if (deserved) await this.attempt(request, SYSTEM, AUTOMATICALLY);
  }

  private async mayStillGoDirectly(request: Request): Promise<boolean> {
    const { waitingDirect } = request;
    const receiver = waitingDirect && (await this.receiverOf(request));
    if (!receiver) return false;
    const { id, contentRevision } = await this.judged(request);
    if (id !== waitingDirect.recordId || contentRevision !== waitingDirect.contentRevision) return false;
    const [submitter] = (await this.people.byIds([waitingDirect.userId])).values();
    if (!submitter?.active) return false;
    const roles = await this.communities.rolesOf({ ...submitter, languages: [] });
    return roles.mayPublishDirectlyIn(receiver);
  }

  /** Undefined once it is deleted. */
  private async receiverOf({ receiverId }: Request): Promise<CommunityFacts | undefined> {
    return receiverId === null
      ? undefined
      : (await this.communities.withParents([receiverId])).get(receiverId);
  }

  /** Accepts if the gate allows. Otherwise nothing changes but the runs that it brought up to date. */
  private async attempt({ id }: Request, caller: Caller, reason: string): Promise<Refused | undefined> {
    try {
      await this.db.savepoint(async () => this.accept(await this.lookup.get(id), caller, { reason }));
      return undefined;
    } catch (error) {
      if (error instanceof Refused) return error;
      throw error;
    }
  }

  private async judged(
    request: Request,
  ): Promise<Pick<RecordRevision, 'id' | 'revision' | 'contentRevision'>> {
    if (!isUuid(request.topicId)) return this.records.judgedBy(request);
    const { revision } = await this.communities.revisionOf(request.topicId);
    return { id: request.topicId, revision, contentRevision: revision };
  }
}
