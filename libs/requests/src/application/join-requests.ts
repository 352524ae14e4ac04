import { Injectable } from '@nestjs/common';
import { CommunityQueries, SubcommunityApplied } from '#contracts';
import { Conflict, On } from '#kernel';
import { Request } from '../domain/request.js';
import { Acceptance } from './acceptance.js';
import { RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';

/** Requests by a community to become another's subcommunity. */
@Injectable()
export class JoinRequests {
  constructor(
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly acceptance: Acceptance,
    private readonly communities: CommunityQueries,
  ) {}

  @On(SubcommunityApplied)
  async open({ application, caller }: SubcommunityApplied): Promise<void> {
    const { requestId, applicant, parentId, awardId, comment } = application;
    if ((await this.lookup.pendingOn([applicant.id])).some(({ type }) => type === 'subcommunity')) {
      throw new Conflict('This community has an open request to join a parent already.');
    }
    const request = Request.open({
      id: requestId,
      type: 'subcommunity',
      title: applicant.title,
      creatorId: caller.id,
      receiverId: parentId,
      topicId: applicant.id,
      subjectId: applicant.id,
      details: { award_id: awardId },
    });
    await this.transitions.create(request, caller);
    await this.transitions.submit(request, caller, { comment });
    if ((await this.communities.rolesOf(caller)).has('manager', parentId)) {
      await this.acceptance.atOnce(request, caller, 'The applicant manages both communities.');
    }
  }
}
