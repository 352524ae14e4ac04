import { Injectable } from '@nestjs/common';
import { CommunityQueries, isRecordEntry, RecordQueries, RecordsPlaced, RecordTakenDown } from '#contracts';
import {
  type Caller,
  Conflict,
  Database,
  defineJob,
  Forbidden,
  Handles,
  Invalid,
  Locks,
  On,
  Outbox,
  SYSTEM,
} from '#kernel';
import { Request } from '../domain/request.js';
import { type ActionOptions, RequestActions } from './request-actions.js';
import { RequestLookup } from './request-lookup.js';
import { Transitions } from './transitions.js';

const CLOSE_ENTERED = defineJob<{ subjectId: string }>('requests.close-entered', 'quick');
const MAX_COMMUNITIES = 250;

/** Requests to add a published record to a community. */
@Injectable()
export class Inclusions {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly outbox: Outbox,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly actions: RequestActions,
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** Throws unless the record is published and the caller's own. Returns its title. */
  async requireOwn(caller: Caller, recordId: string): Promise<string> {
    const { record, parent } = await this.records.readableRecord(caller, recordId);
    if (!caller.admin && caller.id !== parent.ownerId)
      throw new Forbidden("Only the record's owner may ask for an inclusion.");
    return record.title;
  }

  /** The request is opened even if its checks fail, so that the owner can see what to fix. */
  ask(
    caller: Caller,
    recordId: string,
    communityReference: string,
    options: ActionOptions,
  ): Promise<Request> {
    return this.db.transaction(async () => {
      const parent = await this.records.lock(recordId);
      const title = await this.requireOwn(caller, recordId);
      const community = await this.communities.get(communityReference);
      (await this.communities.rolesOf(caller)).requireMaySubmitTo(community);
      if (parent.communityIds.includes(community.id))
        throw new Conflict('The record is already included in this community.');
      const pending = await this.lookup.pendingOn([parent.id]);
      if (
        pending.some(({ type, receiverId }) => type === 'community-inclusion' && receiverId === community.id)
      ) {
        throw new Conflict('There is already an open inclusion request for this community.');
      }
      if (parent.communityIds.length + pending.filter(isRecordEntry).length >= MAX_COMMUNITIES) {
        throw new Invalid(
          `A record may be in, or ask to enter, at most ${String(MAX_COMMUNITIES)} communities. Leave one first.`,
        );
      }
      const request = Request.open({
        type: 'community-inclusion',
        title,
        creatorId: parent.ownerId,
        receiverId: community.id,
        topicId: recordId,
        subjectId: parent.id,
      });
      await this.transitions.create(request, caller);
      return this.actions.perform(caller, request.id, 'submit', options);
    });
  }

  /** An inclusion is judged on the latest version, and a new version needs a record to follow. */
  @On(RecordTakenDown)
  async followTakedown({ record, parent, was }: RecordTakenDown): Promise<void> {
    for (const request of (await this.lookup.pendingOn([parent.id])).filter(isRecordEntry)) {
      const isMoot =
        was === 'last' ||
        request.topicId === record.id ||
        (was === 'latest' && request.type === 'community-inclusion');
      if (isMoot)
        await this.transitions.end(request, 'cancelled', SYSTEM, {
          reason: 'The record has been taken down.',
        });
    }
  }

  /** The lock of one record is held where it is placed by itself. Those that a subcommunity brings along are left to jobs. */
  @On(RecordsPlaced)
  async followPlacement({ parentIds, communityIds, isLocked }: RecordsPlaced): Promise<void> {
    const overtaken = (await this.lookup.pendingOn(parentIds))
      .filter(
        ({ type, receiverId }) => type === 'community-inclusion' && communityIds.includes(receiverId ?? ''),
      )
      .map(({ subjectId }) => ({ subjectId }));
    if (!isLocked) return this.outbox.add(CLOSE_ENTERED, overtaken);
    for (const record of overtaken) await this.closeEntered(record);
  }

  /** Ends the requests to communities that the record has entered in another way. */
  @Handles(CLOSE_ENTERED)
  closeEntered({ subjectId }: { subjectId: string }): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(subjectId);
      const placements = (await this.records.parents([subjectId])).get(subjectId)?.placements ?? [];
      for (const request of await this.lookup.pendingOn([subjectId])) {
        const place = placements.find(({ communityId }) => communityId === request.receiverId);
        if (!place || request.type !== 'community-inclusion') continue;
        const way = place.viaChild ? ' through one of its subcommunities' : ' in another way';
        await this.transitions.end(request, 'cancelled', SYSTEM, {
          reason: `The record has entered this community${way}.`,
        });
      }
    });
  }
}
