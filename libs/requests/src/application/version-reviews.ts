import { Injectable } from '@nestjs/common';
import {
  andParents,
  type CommunityFacts,
  CommunityQueries,
  DraftDiscarded,
  type ParentFacts,
  RecordPublished,
  RecordPublishing,
  RecordQueries,
  RecordRemoved,
  type RecordRevision,
  RequestAccepted,
  VersionAccepted,
  VersionHeld,
} from '#contracts';
import { type Caller, Conflict, Database, Events, Locks, On, Refused, sql, SYSTEM } from '#kernel';
import { Request } from '../domain/request.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { Inclusions } from './inclusions.js';
import { type ActionOptions, RequestActions } from './request-actions.js';
import { RequestLookup } from './request-lookup.js';
import { Timeline } from './timeline.js';
import { Transitions } from './transitions.js';

/** How a new version stands with one community that has to accept it. */
export interface VersionReview {
  community: CommunityFacts;
  state: 'needed' | 'open' | 'accepted';
  /** The last that was made. */
  request: Request | undefined;
}

const AWAITS_OTHERS =
  'It is published once every community that reviews new versions has accepted this very content.';
const AWAITS_CHECKS =
  "It is not published yet, because another community's checks hold it. Its owner can publish it once they pass.";

/** The reviews of a new version, one by each of the record's communities that asks for them. */
@Injectable()
export class VersionReviews {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly timeline: Timeline,
    private readonly actions: RequestActions,
    private readonly inclusions: Inclusions,
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
  ) {}

  async of(draftId: string, parent: ParentFacts): Promise<VersionReview[]> {
    const reviewers = (await this.holding(parent)).filter(({ reviewsVersions }) => reviewsVersions);
    if (reviewers.length === 0) return [];
    const content = (await this.records.draft(draftId))?.contentRevision;
    const requests = await this.db.select(
      Request,
      sql`WHERE id IN (SELECT DISTINCT ON (receiver_id) id FROM requests
        WHERE subject_id = ${parent.id} AND topic_id = ${draftId} AND is_new_version ORDER BY receiver_id, number DESC)`,
    );
    return reviewers.map((community) => {
      const request = requests.find(({ receiverId }) => receiverId === community.id);
      const isAccepted = request?.status === 'accepted' && request.acceptedRevision === content;
      return { community, request, state: isAccepted ? 'accepted' : request?.isPending ? 'open' : 'needed' };
    });
  }

  /** Asks all that have yet to be asked, or none if a submit gate refuses. It returns the first request. The caller holds the record's lock. */
  async submit(
    caller: Caller,
    draft: RecordRevision,
    parent: ParentFacts,
    options: ActionOptions,
  ): Promise<Request> {
    const reviews = await this.of(draft.id, parent);
    const needed = reviews.filter(({ state }) => state === 'needed');
    await this.inclusions.closeEntered({ subjectId: parent.id });
    const requests = needed.map(({ community }) =>
      Request.open({
        type: 'community-submission',
        isNewVersion: true,
        title: draft.title,
        creatorId: parent.ownerId,
        receiverId: community.id,
        topicId: draft.id,
        subjectId: parent.id,
      }),
    );
    const [first] = requests;
    if (!first) {
      throw new Conflict(
        reviews.some(({ state }) => state === 'open')
          ? 'This version is under review already.'
          : 'No community has yet to review this version. Publish it.',
      );
    }
    for (const request of requests) {
      await this.transitions.create(request, caller);
      await this.actions.perform(caller, request.id, 'submit', options);
    }
    return this.lookup.get(first.id);
  }

  @On(RecordPublishing)
  async holdVersion({ draft, parent, kind }: RecordPublishing): Promise<void> {
    if (kind !== 'version') return;
    // A change of their settings either is seen here, or comes after this version.
    await this.locks.policies((await this.holding(parent)).map(({ id }) => id));
    const waiting = (await this.of(draft.id, parent)).filter(({ state }) => state !== 'accepted');
    if (waiting.length === 0) return;
    const next = waiting.every(({ state }) => state === 'open')
      ? 'It is under review.'
      : 'Submit it for review.';
    throw new Conflict(
      `A community of this record reviews new versions, and has not accepted this content. ${next}`,
    );
  }

  /** The accept stands even if the version cannot be published yet: this community has had its say. */
  @On(RequestAccepted)
  async publishOnceAllAgree({ request, caller }: RequestAccepted): Promise<void> {
    if (!request.isNewVersion) return;
    const parent = await this.records.parentOf(request.topicId);
    await this.locks.policies((await this.holding(parent)).map(({ id }) => id));
    const agreed = (await this.of(request.topicId, parent)).every(({ state }) => state === 'accepted');
    if (agreed && (await this.isPublished(request.topicId, caller))) return;
    await this.timeline.add(
      TimelineEntry.log(request.id, null, 'not_published', agreed ? AWAITS_CHECKS : AWAITS_OTHERS),
    );
    if (agreed) await this.events.publish(new VersionHeld(request, SYSTEM));
  }

  /** Those of communities that have stopped reviewing versions meanwhile. */
  @On(RecordPublished)
  async closeLeftOver({ record, parent, caller }: RecordPublished): Promise<void> {
    for (const request of await this.openOn(parent.id, record.id))
      await this.transitions.end(request, 'cancelled', caller, { reason: 'The version has been published.' });
  }

  @On(RecordRemoved)
  async closeAfterRemoval({ parentId, communityId, caller }: RecordRemoved): Promise<void> {
    for (const request of await this.openOn(parentId))
      if (request.receiverId === communityId)
        await this.transitions.end(request, 'cancelled', caller, {
          reason: 'The record has left the community.',
        });
  }

  @On(DraftDiscarded)
  async keepDraftUnderReview({ draft, parent }: DraftDiscarded): Promise<void> {
    if ((await this.openOn(parent.id, draft.id)).length > 0)
      throw new Conflict('The version has been submitted for review. Cancel its requests first.');
  }

  private async isPublished(draftId: string, caller: Caller): Promise<boolean> {
    try {
      await this.db.savepoint(() => this.events.publish(new VersionAccepted(draftId, caller)));
      return true;
    } catch (error) {
      if (error instanceof Refused) return false;
      throw error;
    }
  }

  private async openOn(parentId: string, draftId?: string): Promise<Request[]> {
    const pending = await this.lookup.pendingOn([parentId]);
    return pending.filter(({ isNewVersion, topicId }) => isNewVersion && topicId === (draftId ?? topicId));
  }

  private async holding({ communityIds }: ParentFacts): Promise<CommunityFacts[]> {
    const known = await this.communities.withParents(communityIds);
    return andParents(communityIds, known).flatMap((id) => known.get(id) ?? []);
  }
}
