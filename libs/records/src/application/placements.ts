import { Injectable } from '@nestjs/common';
import {
  andParents,
  CommunityDeleted,
  CommunityQueries,
  isRecordEntry,
  RecordIncluded,
  RecordRemoved,
  RecordsPlaced,
  RequestAccepted,
  SubcommunityJoined,
} from '#contracts';
import {
  type Caller,
  Conflict,
  Database,
  defineJob,
  Events,
  Forbidden,
  Handles,
  Locks,
  NotFound,
  On,
  Outbox,
  Refused,
  sql,
} from '#kernel';
import { isOversize, OVERSIZE } from '../domain/oversize.js';
import { Publishing } from './publishing.js';
import { RecordLookup } from './record-lookup.js';

const BRING_ALONG = defineJob<{ childId: string; after: string }>('records.bring-along', 'bulk');
const BATCH_SIZE = 1000;

/** Puts records into communities and takes them out. */
@Injectable()
export class Placements {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly communities: CommunityQueries,
  ) {}

  @On(RequestAccepted)
  async admit({ request, caller }: RequestAccepted): Promise<void> {
    if (!isRecordEntry(request) || request.isNewVersion) return;
    await this.place(request.subjectId, request.receiverId);
    if (request.type === 'community-inclusion') {
      // Whatever the checks made of an outline, they have not seen the record.
      if (isOversize(await this.lookup.judgedBy(request)))
        throw new Refused(OVERSIZE, [{ field: 'metadata', messages: [OVERSIZE] }]);
      await this.events.publish(new RecordIncluded(request.subjectId));
      return;
    }
    const draft = await this.lookup.existingDraft(request.topicId);
    await this.publishing.publish(caller, draft, await this.lookup.parentOf(draft.id));
  }

  /** In the community, and through it in the community's parent. */
  async place(parentId: string, communityId: string): Promise<void> {
    const communityIds = andParents([communityId], await this.communities.withParents([communityId]));
    await this.db.query(sql`
      INSERT INTO record_communities (parent_id, community_id, via_child, created)
      SELECT ${parentId}, id, id <> ${communityId}, now() FROM unnest(${communityIds}::uuid[]) AS id
      ON CONFLICT (parent_id, community_id) DO UPDATE SET via_child = record_communities.via_child AND excluded.via_child`);
    await this.events.publish(new RecordsPlaced([parentId], communityIds, true));
  }

  /** Returns the community's id, or the stand-in that it was given for it. */
  remove(caller: Caller, recordId: string, communityReference: string): Promise<string> {
    return this.db.transaction(async () => {
      const parent = await this.lookup.lockEvenIfTakenDown(recordId);
      const unnamed = parent.communityIds.find((id) => parent.standInFor(id) === communityReference);
      const community = await this.communities.get(unnamed ?? communityReference);
      const roles = await this.communities.rolesOf(caller);
      if (caller.id !== parent.ownerId && !roles.has('curator', community.id)) {
        throw new Forbidden(
          "Not allowed: only the record's owner and the community's own curators may remove it.",
        );
      }
      if (!parent.communityIds.includes(community.id))
        throw new NotFound('The record is not in this community.');
      const others = await this.communities.withParents(parent.communityIds);
      const child = [...others.values()].find(({ parentId }) => parentId === community.id);
      if (child) {
        const which = roles.sees(child) ? `its subcommunity "${child.slug}"` : 'one of its subcommunities';
        throw new Conflict(
          `The record cannot leave this community while it is in ${which}. Remove it there first.`,
        );
      }
      await this.db.query(
        sql`DELETE FROM record_communities WHERE parent_id = ${parent.id} AND community_id = ${community.id}`,
      );
      // If the record comes back, it is judged without the versions that are down.
      await this.db.query(
        sql`UPDATE record_takedowns SET community_ids = array_remove(community_ids, ${community.id}) WHERE parent_id = ${parent.id}`,
      );
      await this.events.publish(new RecordRemoved(parent.id, community.id, caller));
      return unnamed ? communityReference : community.id;
    });
  }

  @On(CommunityDeleted)
  async vacate({ communityId }: CommunityDeleted): Promise<void> {
    await this.db.query(sql`DELETE FROM record_communities WHERE community_id = ${communityId}`);
  }

  @On(SubcommunityJoined)
  async scheduleBringingAlong({ childId }: SubcommunityJoined): Promise<void> {
    await this.outbox.add(BRING_ALONG, [{ childId, after: '', communityId: childId }]);
  }

  /**
   * Adds a child's records to its parent, a batch at a time. It holds their places in the child meanwhile: one that
   * left could be published without the parent's say, and still arrive there.
   */
  @Handles(BRING_ALONG)
  bringAlong({ childId, after }: { childId: string; after: string }): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(childId);
      const parentCommunityId = (await this.communities.withParents([childId])).get(childId)?.parentId;
      if (!parentCommunityId) return;
      const batch = await this.db.query<{ parent_id: string }>(sql`
        WITH batch AS (
          SELECT parent_id FROM record_communities WHERE community_id = ${childId} AND parent_id > ${after}
          ORDER BY parent_id LIMIT ${BATCH_SIZE} FOR KEY SHARE
        ), added AS (
          INSERT INTO record_communities (parent_id, community_id, via_child, created)
          SELECT parent_id, ${parentCommunityId}, true, now() FROM batch ON CONFLICT DO NOTHING
        )
        SELECT parent_id FROM batch ORDER BY parent_id`);
      await this.events.publish(
        new RecordsPlaced(
          batch.map(({ parent_id }) => parent_id),
          [parentCommunityId],
          false,
        ),
      );
      const last = batch[BATCH_SIZE - 1];
      if (last) await this.outbox.add(BRING_ALONG, [{ childId, after: last.parent_id }]);
    });
  }
}
