import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ChangesRequested,
  CommunityQueries,
  PeopleQueries,
  RequestAccepted,
  RequestAssigned,
  RequestCommented,
  RequestEnded,
  type RequestFacts,
  RequestResubmitted,
  RequestSubmitted,
  VersionHeld,
} from '#contracts';
import { On, Outbox, Settings } from '#kernel';
import type { Occasion } from '../domain/notice.js';
import { DELIVER } from './delivery.js';
import { Inbox } from './inbox.js';

const CHARACTERS_AT_ONCE = 1_000_000;

type Happening = Pick<RequestCommented, 'request' | 'caller' | 'comment'>;

/** Decides who hears of what happens to a request. It only queues mail, so no action depends on the mail server. */
@Injectable()
export class RequestNotices {
  constructor(
    private readonly settings: Settings,
    private readonly outbox: Outbox,
    private readonly inbox: Inbox,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  @On(RequestSubmitted)
  async submitted(event: RequestSubmitted): Promise<void> {
    await this.queue('submitted', event);
  }

  @On(RequestCommented)
  async commented(event: RequestCommented): Promise<void> {
    await this.queue('commented', event);
  }

  @On(ChangesRequested)
  async handedBack(event: ChangesRequested): Promise<void> {
    await this.queue('changes_requested', event);
  }

  @On(RequestResubmitted)
  async resubmitted(event: RequestResubmitted): Promise<void> {
    await this.queue('resubmitted', event);
  }

  @On(RequestAssigned)
  async assigned(event: RequestAssigned): Promise<void> {
    await this.queue('assigned', event);
  }

  @On(RequestAccepted)
  async accepted(event: RequestAccepted): Promise<void> {
    await this.inbox.settleCallsTo(event.request.id);
    await this.queue('accepted', event);
  }

  @On(VersionHeld)
  async held(event: VersionHeld): Promise<void> {
    await this.queue('not_published', event);
  }

  @On(RequestEnded)
  async ended(event: RequestEnded): Promise<void> {
    await this.inbox.settleCallsTo(event.request.id);
    if (event.request.status === 'declined') await this.queue('declined', event);
  }

  private async queue(occasion: Occasion, { request, caller, comment: posted }: Happening): Promise<void> {
    const recipientIds = [...new Set(await this.audienceOf(occasion, request, caller.id))].filter(
      (id) => id !== caller.id,
    );
    await this.inbox.add(
      {
        type: occasion,
        topicId: request.id,
        communityId: request.receiverId,
        actorId: caller.id,
        title: request.title,
        details: { requestType: request.type, commentId: posted?.id },
      },
      recipientIds.map((id) => ({ id, asCurator: id !== request.creatorId })),
    );
    if (this.settings.smtpUrl === undefined) return;
    const comment = posted?.html;
    const notices = recipientIds.map((recipientId) => ({
      id: randomUUID(),
      occasion,
      requestId: request.id,
      communityId: request.receiverId,
      recipientId,
      actorId: caller.id,
      comment,
    }));
    // Each carries its own copy of the comment.
    const atOnce = Math.ceil(CHARACTERS_AT_ONCE / (comment?.length ?? 1));
    for (let start = 0; start < notices.length; start += atOnce)
      await this.outbox.add(DELIVER, notices.slice(start, start + atOnce));
  }

  /** The other side, and the assignee of all that is said. */
  private async audienceOf(
    occasion: Occasion,
    request: RequestFacts,
    actorId: string | null,
  ): Promise<string[]> {
    const assignee = request.assigneeId === null ? [] : [request.assigneeId];
    if (occasion === 'assigned') return assignee;
    const forReviewers =
      occasion === 'submitted' || occasion === 'resubmitted' || actorId === request.creatorId;
    if (forReviewers) return [...(await this.reviewersOf(request)), ...assignee];
    return occasion === 'commented' ? [request.creatorId, ...assignee] : [request.creatorId];
  }

  private async reviewersOf({ status, receiverId }: RequestFacts): Promise<string[]> {
    if (status === 'created') return [];
    return receiverId === null
      ? this.people.administratorIds()
      : this.communities.membersOf([receiverId], 'curator');
  }
}
