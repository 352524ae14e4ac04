import { Injectable } from '@nestjs/common';
import { WaiverRequested, WaiverRequestLapsed } from '#contracts';
import { escapeHtml } from '#html';
import { On, SYSTEM } from '#kernel';
import { Request } from '../domain/request.js';
import { optionalComment } from '../domain/safe-comment.js';
import { RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';

/** Requests by an owner to those who may waive a run. */
@Injectable()
export class WaiverRequests {
  constructor(
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
  ) {}

  @On(WaiverRequested)
  async open({ wish, caller }: WaiverRequested): Promise<void> {
    const request = Request.open({ ...wish, type: 'check-waiver', creatorId: caller.id });
    await this.transitions.create(request, caller);
    await this.transitions.submit(request, caller, {
      comment: await optionalComment({ content: escapeHtml(wish.details.reason ?? '') }),
    });
  }

  @On(WaiverRequestLapsed)
  async cancel({ requestId, reason }: WaiverRequestLapsed): Promise<void> {
    const request = await this.lookup.get(requestId);
    if (request.isPending) await this.transitions.end(request, 'cancelled', SYSTEM, { reason });
  }
}
