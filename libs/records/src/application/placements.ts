import { Injectable } from '@nestjs/common';
import { andParents, CommunityDeleted, CommunityQueries, RequestAccepted } from '#contracts';
import { Database, On, sql } from '#kernel';
import { Publishing } from './publishing.js';
import { RecordLookup } from './record-lookup.js';

/** Puts records into communities and takes them out. */
@Injectable()
export class Placements {
  constructor(
    private readonly db: Database,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly communities: CommunityQueries,
  ) {}

  @On(RequestAccepted)
  async admit({ request, caller }: RequestAccepted): Promise<void> {
    await this.place(request.subjectId, request.receiverId);
    const draft = await this.lookup.existingDraft(request.topicId);
    await this.publishing.publish(caller, draft, await this.lookup.parentOf(draft.id));
  }

  @On(CommunityDeleted)
  async vacate({ communityId }: CommunityDeleted): Promise<void> {
    await this.db.query(sql`DELETE FROM record_communities WHERE community_id = ${communityId}`);
  }

  /** In the community, and through it in the community's parent. */
  async place(parentId: string, communityId: string): Promise<void> {
    const communityIds = andParents([communityId], await this.communities.withParents([communityId]));
    await this.db.query(sql`
      INSERT INTO record_communities (parent_id, community_id, via_child, created)
      SELECT ${parentId}, id, id <> ${communityId}, now() FROM unnest(${communityIds}::uuid[]) AS id
      ON CONFLICT (parent_id, community_id) DO UPDATE SET via_child = record_communities.via_child AND excluded.via_child`);
  }
}
