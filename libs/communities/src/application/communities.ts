import { Injectable } from '@nestjs/common';
import { CommunityDeleted, CommunityRestricting, CommunityUpdated, SubcommunityDetached } from '#contracts';
import { Database, Events, Invalid, Locks, type Precondition, type SignedIn, sql, violates } from '#kernel';
import { Community, type CommunitySettings } from '../domain/community.js';
import { Member } from '../domain/member.js';
import { CommunityLookup } from './community-lookup.js';

@Injectable()
export class Communities {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly lookup: CommunityLookup,
  ) {}

  create(caller: SignedIn, settings: CommunitySettings): Promise<Community> {
    return this.db.transaction(async () => {
      const community = Community.found(settings);
      await this.withUniqueSlug(community, this.db.insert(community));
      await this.db.insert(Member.join(community.id, caller.id, 'owner'));
      return community;
    });
  }

  update(
    caller: SignedIn,
    reference: string,
    settings: CommunitySettings,
    precondition: Precondition,
  ): Promise<Community> {
    return this.asOwner(caller, reference, 'change its settings', async (community) => {
      precondition(community.revision);
      const wasPublic = community.visibility === 'public';
      community.change(settings);
      if (wasPublic && community.visibility === 'restricted')
        await this.events.gate(new CommunityRestricting(community.id));
      await this.withUniqueSlug(community, this.db.update(community));
      await this.events.publish(new CommunityUpdated(community.id));
      return community;
    });
  }

  delete(caller: SignedIn, reference: string, precondition: Precondition): Promise<void> {
    return this.asOwner(caller, reference, 'delete it', async (community) => {
      precondition(community.revision);
      const children = await this.db.select(Community, sql`WHERE parent_id = ${community.id}`);
      await this.db.delete(community);
      await this.events.publish(new CommunityDeleted(community.id, community.parentId, caller));
      for (const child of children) await this.detach(child, community.id);
    });
  }

  /** The caller holds the instance's lock. */
  async detach(child: Community, parentId: string): Promise<void> {
    child.moveUnder(null);
    await this.db.update(child);
    await this.events.publish(new SubcommunityDetached(child.id, parentId));
  }

  private asOwner<T>(
    caller: SignedIn,
    reference: string,
    toDo: string,
    work: (community: Community) => Promise<T>,
  ): Promise<T> {
    return this.db.transaction(async () => {
      // Checked first, so that only an owner can make everyone else wait.
      const { id } = await this.lookup.get(reference);
      (await this.lookup.rolesOf(caller)).require('owner', id, toDo);
      await this.locks.instance();
      return work(await this.lookup.get(id));
    });
  }

  private async withUniqueSlug({ slug }: Community, write: Promise<void>): Promise<void> {
    try {
      await write;
    } catch (error) {
      throw violates(error, 'communities_slug')
        ? Invalid.field('slug', `The slug "${slug}" is taken.`)
        : error;
    }
  }
}
