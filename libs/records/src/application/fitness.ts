import { Injectable } from '@nestjs/common';
import {
  andParents,
  type CommunityFacts,
  CommunityQueries,
  CommunityRestricting,
  RecordPublishing,
  RequestAccepting,
  RequestSubmitting,
} from '#contracts';
import { Database, type FieldError, listProblems, On, Refused, sql } from '#kernel';
import { validationErrors } from '../domain/completeness.js';
import type { Draft } from '../domain/draft.js';
import { PublishedRecord } from '../domain/published-record.js';
import { RecordLookup } from './record-lookup.js';

const PUBLIC_IN_RESTRICTED: FieldError = {
  field: 'access.record',
  messages: [
    'A public record cannot be in a restricted community. Restrict the record, in all its versions.',
  ],
};

/** This module's own say at the gates: a draft is complete, and nothing public is in a restricted community. */
@Injectable()
export class Fitness {
  constructor(
    private readonly db: Database,
    private readonly lookup: RecordLookup,
    private readonly communities: CommunityQueries,
  ) {}

  @On(RecordPublishing)
  async beforePublishing({ draft, parent }: RecordPublishing): Promise<void> {
    await this.requireFit(await this.lookup.existingDraft(draft.id), parent.communityIds);
  }

  @On(RequestSubmitting)
  @On(RequestAccepting)
  async beforeEntering({ request }: RequestSubmitting | RequestAccepting): Promise<void> {
    await this.requireFit(await this.lookup.existingDraft(request.topicId), [request.receiverId]);
  }

  @On(CommunityRestricting)
  async beforeRestricting({ communityId }: CommunityRestricting): Promise<void> {
    const communityIds = [communityId, ...(await this.communities.childrenOf([communityId]))];
    const count = await this.db.count(
      PublishedRecord,
      sql`WHERE is_public AND parent_id IN (SELECT parent_id FROM record_communities WHERE community_id = ANY(${communityIds}))`,
    );
    if (count === 0) return;
    const message = `A restricted community cannot hold public records, and this one has ${String(count)}. Remove or restrict them first.`;
    throw new Refused(message, [{ field: 'access.visibility', messages: [message] }]);
  }

  private async requireFit(draft: Draft, communityIds: string[]): Promise<void> {
    const errors = draftErrors(draft, communityIds, await this.communities.withParents(communityIds));
    if (errors.length > 0) throw new Refused(`The draft is not ready. ${listProblems(errors)}`, errors);
  }
}

export function draftErrors(
  draft: Draft,
  communityIds: string[],
  known: ReadonlyMap<string, CommunityFacts>,
): FieldError[] {
  const restricted = andParents(communityIds, known).some((id) => known.get(id)?.visibility === 'restricted');
  return [...validationErrors(draft), ...(restricted && draft.openToPublic ? [PUBLIC_IN_RESTRICTED] : [])];
}
