import { Injectable } from '@nestjs/common';
import {
  CommunityDeleted,
  CommunityQueries,
  RecordQueries,
  requireUnchangedSince,
  type Roles,
} from '#contracts';
import { type Caller, Database, Forbidden, On, sql } from '#kernel';
import { Request, type RequestAction, TRANSITIONS } from '../domain/request.js';
import { isOnSideOf, RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';

export interface ActionOptions {
  comment?: string;
  /** The revision that the curator looked at. */
  revision?: number;
}

/** What people do to a request. */
@Injectable()
export class RequestActions {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
  ) {}

  perform(caller: Caller, id: string, action: RequestAction, options: ActionOptions): Promise<Request> {
    return this.db.transaction(async () => {
      const request = await this.lookup.lock(id);
      const roles = await this.communities.rolesOf(caller);
      if (!isOnSideOf(action, request, roles)) {
        const who =
          TRANSITIONS[action].by === 'creator' ? 'whoever made the request' : "the receiver's curators";
        throw new Forbidden(`Only ${who} may ${action} it.`);
      }
      request.requireAllows(action);
      if (action === 'submit') await this.submit(request, roles, options);
      else if (action === 'accept') await this.accept(request, caller, options);
      else await this.transitions.end(request, TRANSITIONS[action].to, caller, options);
      return request;
    });
  }

  @On(CommunityDeleted)
  async cancelRequestsOf({ communityId, caller }: CommunityDeleted): Promise<void> {
    const pending = await this.db.select(
      Request,
      sql`WHERE receiver_id = ${communityId} AND status IN ('created', 'submitted')`,
    );
    for (const request of pending) {
      await this.transitions.end(request, 'cancelled', caller, { reason: 'The community was deleted.' });
    }
    await this.db.query(
      sql`UPDATE requests SET is_review = false WHERE receiver_id = ${communityId} AND is_review`,
    );
  }

  private async submit(request: Request, roles: Roles, options: ActionOptions): Promise<void> {
    roles.requireMaySubmitTo(await this.communities.get(request.receiverId));
    await this.transitions.submit(request, roles.caller, options);
  }

  private async accept(request: Request, caller: Caller, options: ActionOptions): Promise<void> {
    const judged = await this.records.draft(request.topicId);
    if (judged) requireUnchangedSince(judged, options.revision);
    await this.transitions.accept(request, caller, options);
  }
}
