import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  DraftDiscarded,
  DraftSaved,
  type ParentFacts,
  RecordHandedOver,
  RecordPublishing,
  RecordQueries,
  type RecordRevision,
} from '#contracts';
import { type Caller, Conflict, Database, Forbidden, Invalid, NotFound, On, sql } from '#kernel';
import { Request } from '../domain/request.js';
import { type ActionOptions, RequestActions } from './request-actions.js';
import { RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';
import { VersionReviews } from './version-reviews.js';

const UNDER_REVIEW = 'The draft has been submitted for review. Cancel that request first.';

/** A draft's `community-submission` request. */
@Injectable()
export class Reviews {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly actions: RequestActions,
    private readonly versions: VersionReviews,
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
  ) {}

  async read(caller: Caller, draftId: string): Promise<Request> {
    await this.records.readableDraft(caller, draftId);
    return this.lookup.visible(caller, (await this.existingReview(draftId)).id);
  }

  set(caller: Caller, draftId: string, communityReference: string): Promise<Request> {
    return this.asOwner(caller, draftId, async (draft, parent) => {
      if (parent.latestId !== null) {
        throw new Conflict('A review comes before the first publish only. Ask for an inclusion instead.');
      }
      const community = await this.communities.get(communityReference).catch((error: unknown) => {
        throw error instanceof NotFound ? Invalid.field('receiver.community', error.message) : error;
      });
      (await this.communities.rolesOf(caller)).requireMaySubmitTo(community);
      const [previous] = await this.lookup.reviewsOf([draftId]);
      if (previous) await this.detach(previous, caller);

      const review = Request.open({
        type: 'community-submission',
        title: draft.title,
        creatorId: parent.ownerId,
        receiverId: community.id,
        topicId: draft.id,
        subjectId: parent.id,
      });
      await this.transitions.create(review, caller);
      return review;
    });
  }

  remove(caller: Caller, draftId: string): Promise<void> {
    return this.asOwner(caller, draftId, async () => this.detach(await this.existingReview(draftId), caller));
  }

  submit(caller: Caller, draftId: string, options: ActionOptions): Promise<Request> {
    return this.asOwner(caller, draftId, async (draft, parent) => {
      if (parent.latestId !== null && !(await this.records.published(draftId)))
        return this.versions.submit(caller, draft, parent, options);
      const [review] = await this.lookup.reviewsOf([draftId]);
      if (!review?.isPending)
        throw new Conflict('The draft has no review to submit. Choose a community to review it first.');
      return this.actions.perform(caller, review.id, 'submit', options);
    });
  }

  /** A request shows the record to its creator, and only they can carry it on. A direct publish was the former owner's right. */
  @On(RecordHandedOver)
  async followOwner({ parent, formerOwnerId }: RecordHandedOver): Promise<void> {
    await this.db.query(sql`
      UPDATE requests SET creator_id = ${parent.ownerId}, former_creator_ids = former_creator_ids || creator_id,
        waiting_direct = NULL, revision = revision + 1
      WHERE subject_id = ${parent.id} AND creator_id = ${formerOwnerId}`);
  }

  @On(DraftSaved)
  async followTitle({ draft, parent, retitled }: DraftSaved): Promise<void> {
    if (!retitled) return;
    await this.db.query(sql`
      UPDATE requests SET title = ${draft.title} WHERE subject_id = ${parent.id} AND topic_id = ${draft.id}
        AND type = 'community-submission' AND status IN ('created', 'submitted')`);
  }

  @On(RecordPublishing)
  async holdDraftWithReview({ draft, caller }: RecordPublishing): Promise<void> {
    const [review] = await this.lookup.reviewsOf([draft.id]);
    if (review?.status === 'created') {
      throw new Conflict(
        'The draft has a review. Submit it, or delete the review to publish without a community.',
      );
    }
    if (review) await this.detach(review, caller);
  }

  @On(DraftDiscarded)
  async outliveDraft({ draft, caller }: DraftDiscarded): Promise<void> {
    const [review] = await this.lookup.reviewsOf([draft.id]);
    if (!review) return;
    if (review.status === 'created')
      await this.transitions.end(review, 'cancelled', caller, { reason: 'The draft was deleted.' });
    await this.detach(review, caller);
  }

  private async detach(review: Request, caller: Caller): Promise<void> {
    if (review.status === 'submitted') throw new Conflict(UNDER_REVIEW);
    if (review.status === 'created') return this.transitions.drop(review, caller);
    review.isReview = false;
    await this.db.update(review, 'isReview');
  }

  private async existingReview(draftId: string): Promise<Request> {
    const [review] = await this.lookup.reviewsOf([draftId]);
    if (!review) throw new NotFound('The draft has no review.');
    return review;
  }

  private asOwner<T>(
    caller: Caller,
    draftId: string,
    work: (draft: RecordRevision, parent: ParentFacts) => Promise<T>,
  ): Promise<T> {
    return this.db.transaction(async () => {
      const parent = await this.records.lock(draftId);
      if (!caller.admin && caller.id !== parent.ownerId)
        throw new Forbidden("Only the record's owner decides about its review.");
      const draft = await this.records.draft(draftId);
      if (!draft) throw new NotFound(`The record "${draftId}" has no draft.`);
      return work(draft, parent);
    });
  }
}
