import { Injectable } from '@nestjs/common';
import {
  ChangesRequested,
  CommunityQueries,
  isEntry,
  RequestAccepted,
  RequestAccepting,
  RequestCreated,
  RequestEnded,
  RequestJudged,
  RequestResubmitted,
  type RequestState,
  RequestSubmitted,
  RequestSubmitting,
} from '#contracts';
import { type Caller, Conflict, Database, Events, On, sql } from '#kernel';
import type { Request } from '../domain/request.js';
import type { SafeComment } from '../domain/safe-comment.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { Timeline } from './timeline.js';

export interface Remark {
  /** Posted as a comment. */
  comment?: SafeComment;
  /** Why this happened without anyone's saying so. */
  reason?: string;
}

type Posted = RequestSubmitted['comment'];

/**
 * Every change of a request's state, with its gate and its events. No route has a way round these.
 * The use cases that call them hold the subject's lock and have checked who is asking.
 */
@Injectable()
export class Transitions {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly communities: CommunityQueries,
    private readonly timeline: Timeline,
  ) {}

  async create(request: Request, caller: Caller): Promise<void> {
    if (isEntry(request)) request.previousId = await this.declinedBefore(request);
    await this.db.insert(request);
    await this.events.publish(new RequestCreated(request, caller));
  }

  async submit(request: Request, caller: Caller, remark: Remark): Promise<void> {
    request.requireAllows('submit');
    await this.events.gate(new RequestSubmitting(request, caller));
    const comment = await this.record(request, 'submitted', caller, remark);
    await this.events.publish(new RequestSubmitted(request, caller, comment));
  }

  async requestChanges(request: Request, caller: Caller, remark: Remark): Promise<void> {
    request.requireAllows('request-changes');
    request.passTo('submitter');
    const comment = await this.store(request, 'changes_requested', caller, remark);
    await this.events.publish(new ChangesRequested(request, caller, comment));
  }

  async resubmit(request: Request, caller: Caller, remark: Remark): Promise<void> {
    request.requireAllows('resubmit');
    await this.events.gate(new RequestSubmitting(request, caller));
    request.passTo('curators');
    const comment = await this.store(request, 'resubmitted', caller, remark);
    await this.events.publish(new RequestResubmitted(request, caller, comment));
  }

  async accept(request: Request, caller: Caller, remark: Remark): Promise<void> {
    await this.requireAcceptable(request, caller);
    const comment = await this.record(request, 'accepted', caller, remark);
    await this.events.publish(new RequestAccepted(request, caller, comment));
  }

  async requireAcceptable(request: Request, caller: Caller): Promise<void> {
    request.requireAllows('accept');
    // A deleted community's requests may still be waiting for the job that cancels them.
    if (
      request.receiverId !== null &&
      !(await this.communities.withParents([request.receiverId])).has(request.receiverId)
    )
      throw new Conflict('The community was deleted.');
    await this.events.gate(new RequestAccepting(request, caller));
  }

  async end(
    request: Request,
    status: 'declined' | 'cancelled',
    caller: Caller,
    remark: Remark,
  ): Promise<void> {
    const comment = await this.record(request, status, caller, remark);
    await this.events.publish(new RequestEnded(request, caller, comment));
  }

  /** Nobody but its creator has seen a request that was never submitted, so nothing of it is kept. */
  async drop(request: Request, caller: Caller): Promise<void> {
    await this.db.delete(request);
    await this.events.publish(new RequestEnded(request, caller));
  }

  /** The queue filters and counts by it, and cannot ask the checks about every request. */
  @On(RequestJudged)
  async noteReadiness({ requestId, readiness }: RequestJudged): Promise<void> {
    await this.db.query(sql`UPDATE requests SET readiness = ${readiness} WHERE id = ${requestId}`, {
      writes: ['requests'],
    });
  }

  private record(request: Request, status: RequestState, caller: Caller, remark: Remark): Promise<Posted> {
    request.moveTo(status);
    return this.store(request, status, caller, remark);
  }

  /** Its other columns are written apart, and may be newer than the entity. */
  private async store(
    request: Request,
    event: string,
    caller: Caller,
    { comment, reason }: Remark,
  ): Promise<Posted> {
    await this.db.update(
      request,
      'status',
      'wasSubmitted',
      'isReview',
      'requiresReview',
      'waitingOn',
      'waitingDirect',
      'acceptedRevision',
      'dated',
      'revision',
      'updated',
    );
    const comments = [await this.standardReply(request), comment].flatMap((each) =>
      each ? TimelineEntry.comment(request.id, caller.id, each) : [],
    );
    for (const entry of [...comments, TimelineEntry.log(request.id, caller.id, event, reason)])
      await this.timeline.add(entry);
    const id = comments.at(-1)?.id;
    return id === undefined
      ? undefined
      : { id, html: comments.map(({ payload }) => payload.content).join('<br />') };
  }

  /** The receiver's last decision on the same subject, if that was to decline. */
  private async declinedBefore({ subjectId, receiverId }: Request): Promise<string | null> {
    const [last] = await this.db.query<{ id: string; status: RequestState }>(sql`
      SELECT id, status FROM requests WHERE subject_id = ${subjectId} AND receiver_id = ${receiverId}
        AND type <> 'check-waiver' AND status IN ('accepted', 'declined') ORDER BY updated DESC LIMIT 1`);
    return last?.status === 'declined' ? last.id : null;
  }

  private async standardReply({ type, status, receiverId }: Request): Promise<SafeComment | undefined> {
    if (type !== 'subcommunity' || receiverId === null || (status !== 'accepted' && status !== 'declined'))
      return undefined;
    const reply = await this.communities.standardReply(
      receiverId,
      status === 'accepted' ? 'accept' : 'decline',
    );
    return reply === undefined ? undefined : { html: reply };
  }
}
