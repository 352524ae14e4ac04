import { Injectable } from '@nestjs/common';
import { CommunityDeleted, CommunityQueries, isEntry, type Roles } from '#contracts';
import { type Caller, Database, Forbidden, Locks, On, sql } from '#kernel';
import { Request, type RequestAction, TRANSITIONS } from '../domain/request.js';
import { Acceptance } from './acceptance.js';
import { isOnSideOf, RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';

export interface ActionOptions {
  comment?: string;
  /** The revision that the curator looked at. */
  revision?: number;
  /** Leaves the request to the curators even where the submitter could publish directly. */
  requireReview?: boolean;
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
    private readonly locks: Locks,
  ) {}

  perform(caller: Caller, id: string, action: RequestAction, options: ActionOptions): Promise<Request> {
    return this.db.transaction(async () => {
      const unlocked = await this.lookup.get(id);
      const roles = await this.communities.rolesOf(caller);
      if (!isOnSideOf(action, unlocked, roles)) {
        const who =
          TRANSITIONS[action].by === 'creator' ? 'whoever made the request' : "the receiver's curators";
        throw new Forbidden(`Only ${who} may ${action} it.`);
      }
      // A new parent changes who has a say in many records.
      if (unlocked.type === 'subcommunity' && action === 'accept') await this.locks.instance();
      const request = await this.lookup.lock(id);
      request.requireAllows(action);
      if (action === 'submit') await this.submit(request, roles, options);
      else if (action === 'accept') await this.acceptance.byHand(request, caller, options, options.revision);
      else await this.transitions.end(request, TRANSITIONS[action].to, caller, options);
      return this.lookup.get(id);
    });
  }

  @On(CommunityDeleted)
  async cancelRequestsOf({ communityId, caller }: CommunityDeleted): Promise<void> {
    const pending = await this.db.select(
      Request,
      sql`WHERE (receiver_id = ${communityId} OR subject_id = ${communityId}) AND status IN ('created', 'submitted')`,
    );
    for (const { id } of pending) {
      // Ending one request may have ended another, which asked for a waiver.
      const request = await this.lookup.get(id);
      if (!request.isPending) continue;
      await this.transitions.end(request, 'cancelled', caller, { reason: 'The community was deleted.' });
    }
    await this.db.query(
      sql`UPDATE requests SET is_review = false WHERE receiver_id = ${communityId} AND is_review`,
    );
  }

  private async submit(request: Request, roles: Roles, options: ActionOptions): Promise<void> {
    if (isEntry(request)) roles.requireMaySubmitTo(await this.communities.get(request.receiverId));
    request.requiresReview = options.requireReview ?? false;
    await this.transitions.submit(request, roles.caller, options);
    await this.acceptance.withoutReview(request, roles);
  }
}
