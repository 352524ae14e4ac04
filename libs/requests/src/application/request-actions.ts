import { Injectable } from '@nestjs/common';
import {
  CommunityDeleted,
  CommunityQueries,
  isEntry,
  isRecordEntry,
  type Roles,
  type Written,
} from '#contracts';
import {
  type Caller,
  Conflict,
  Database,
  defineJob,
  Forbidden,
  Handles,
  Invalid,
  On,
  Outbox,
  sql,
} from '#kernel';
import { type Request, type RequestAction, TRANSITIONS } from '../domain/request.js';
import { optionalComment } from '../domain/safe-comment.js';
import { Acceptance } from './acceptance.js';
import { JoinRequests } from './join-requests.js';
import { isOnSideOf, RequestLookup } from './request-lookup.js';
import { type Remark, Transitions } from './transitions.js';

const CANCEL_ORPHANS = defineJob<{ communityId: string; userId: string | null }>(
  'requests.cancel-orphans',
  'quick',
);
/** A deletion holds the instance's lock, so it cancels this many requests and leaves the others to a job. */
const CANCELLED_AT_ONCE = 20;

export interface ActionOptions {
  comment?: Written;
  /** The revision that the curator looked at. */
  revision?: number;
  /** Leaves the request to the curators even where the submitter could publish directly. */
  requireReview?: boolean;
  /** Whoever picked it from a list has not seen that another curator has asked for changes since. */
  fromQueue?: boolean;
}

/** What people do to a request. */
@Injectable()
export class RequestActions {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly communities: CommunityQueries,
    private readonly acceptance: Acceptance,
    private readonly joinRequests: JoinRequests,
    private readonly outbox: Outbox,
  ) {}

  async perform(caller: Caller, id: string, action: RequestAction, options: ActionOptions): Promise<Request> {
    const unlocked = await this.lookup.get(id);
    const roles = await this.communities.rolesOf(caller);
    if (!isOnSideOf(action, unlocked, roles)) {
      const who =
        TRANSITIONS[action].by === 'creator' ? 'whoever made the request' : "the receiver's curators";
      throw new Forbidden(
        `Only ${who} may ${action === 'request-changes' ? 'request changes to' : action} it.`,
      );
    }
    const remark = { comment: await optionalComment(options.comment) };
    if (options.fromQueue) requireCuratorsTurn(unlocked);
    if (unlocked.type === 'subcommunity' && action === 'accept')
      return this.joinRequests.accept(id, caller, remark, options.revision);
    return this.db.transaction(async () => {
      const request = await this.lookup.lock(id);
      request.requireAllows(action);
      if (options.fromQueue) requireCuratorsTurn(request);
      if (action === 'submit') await this.submit(request, roles, remark, options.requireReview ?? false);
      else if (action === 'accept') await this.acceptance.byHand(request, caller, remark, options.revision);
      else if (action === 'resubmit')
        await this.resubmit(request, roles, remark, options.requireReview ?? false);
      else if (action === 'request-changes')
        await this.requestChanges(request, caller, remark, options.revision);
      else await this.transitions.end(request, TRANSITIONS[action].to, caller, remark);
      return this.lookup.get(id);
    });
  }

  @On(CommunityDeleted)
  async cancelRequestsOf({ communityId, caller }: CommunityDeleted): Promise<void> {
    await this.cancelOrphans({ communityId, userId: caller.id });
    await this.db.query(
      sql`UPDATE requests SET is_review = false WHERE receiver_id = ${communityId} AND is_review`,
    );
  }

  @Handles(CANCEL_ORPHANS)
  async cancelOrphans({
    communityId,
    userId,
  }: {
    communityId: string;
    userId: string | null;
  }): Promise<void> {
    const pending = await this.db.query<{ id: string }>(sql`
      SELECT id FROM requests
      WHERE (receiver_id = ${communityId} OR subject_id = ${communityId}) AND status IN ('created', 'submitted')
      ORDER BY subject_id = ${communityId} DESC LIMIT ${CANCELLED_AT_ONCE}`);
    for (const { id } of pending) {
      await this.db.transaction(async () => {
        // Ending one request may have ended another, which asked for a waiver.
        const request = await this.lookup.lock(id);
        if (!request.isPending) return;
        const caller = { id: userId, admin: false, languages: [] };
        await this.transitions.end(request, 'cancelled', caller, { reason: 'The community was deleted.' });
      });
    }
    if (pending.length === CANCELLED_AT_ONCE)
      await this.outbox.add(CANCEL_ORPHANS, [{ communityId, userId }]);
  }

  private async submit(
    request: Request,
    roles: Roles,
    remark: Remark,
    requireReview: boolean,
  ): Promise<void> {
    if (isEntry(request) && !request.isNewVersion)
      roles.requireMaySubmitTo(await this.communities.get(request.receiverId));
    request.requiresReview = requireReview;
    await this.transitions.submit(request, roles.caller, remark);
    await this.acceptance.withoutReview(request, roles);
  }

  private async resubmit(
    request: Request,
    roles: Roles,
    remark: Remark,
    requireReview: boolean,
  ): Promise<void> {
    request.requiresReview ||= requireReview;
    await this.transitions.resubmit(request, roles.caller, remark);
    if (isRecordEntry(request)) await this.acceptance.withoutReview(request, roles);
  }

  private async requestChanges(
    request: Request,
    caller: Caller,
    remark: Remark,
    seen?: number,
  ): Promise<void> {
    if (!remark.comment?.html.replace(/<[^<>]*>/g, '').trim())
      throw Invalid.field('payload.content', 'Say in a comment what is to be changed.');
    await this.acceptance.requireAsSeen(request, seen);
    await this.transitions.requestChanges(request, caller, remark);
  }
}

function requireCuratorsTurn({ waitingOn }: Request): void {
  if (waitingOn === 'submitter')
    throw new Conflict('Changes have been requested, and it waits on the submitter.');
}
