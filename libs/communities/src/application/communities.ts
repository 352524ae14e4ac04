import { Injectable } from '@nestjs/common';
import { CommunityDeleted, CommunityRestricting, CommunityUpdated, SubcommunityDetached } from '#contracts';
import {
  Database,
  Events,
  Invalid,
  Locks,
  type Precondition,
  safeHtmlInTurn,
  SearchIndex,
  type SignedIn,
  sql,
  violates,
} from '#kernel';
import { Community, type CommunitySettings } from '../domain/community.js';
import { Member } from '../domain/member.js';
import { CommunityLookup } from './community-lookup.js';
import { INDEXED_COMMUNITIES } from './community-search.js';

@Injectable()
export class Communities {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly lookup: CommunityLookup,
    private readonly index: SearchIndex,
  ) {}

  async create(caller: SignedIn, given: CommunitySettings): Promise<Community> {
    const community = Community.found(await withSafeReplies(given));
    return this.db.transaction(async () => {
      // Before it claims a slug, for which the holder of the instance's lock might wait.
      await this.locks.subject(community.id);
      await this.withUniqueSlug(community, this.db.insert(community));
      await this.index.write(INDEXED_COMMUNITIES, community);
      await this.db.insert(Member.join(community.id, caller.id, 'owner'));
      return community;
    });
  }

  async update(
    caller: SignedIn,
    reference: string,
    given: CommunitySettings,
    precondition: Precondition,
  ): Promise<Community> {
    const id = await this.requireOwner(caller, reference, 'change its settings');
    const settings = await withSafeReplies(given);
    const change = async (): Promise<{ community: Community; restricts: boolean }> => {
      const community = await this.lookup.whole(id);
      precondition(community.revision);
      const wasPublic = community.visibility === 'public';
      community.change(settings);
      // Two that swapped slugs would deadlock on the index.
      if (
        settings.slug &&
        (await this.db.count(Community, sql`WHERE slug = ${community.slug} AND id <> ${id}`)) > 0
      )
        throw slugTaken(community.slug);
      const restricts = wasPublic && community.visibility === 'restricted';
      if (restricts) await this.events.gate(new CommunityRestricting(id));
      return { community, restricts };
    };

    const updated = await this.db.transaction(async () => {
      await this.locks.subject(id);
      await this.locks.community(id);
      const { community, restricts } = await change();
      if (restricts) return undefined;
      await this.store(community);
      await this.events.publish(new CommunityUpdated(id));
      return community;
    });
    if (updated) return updated;

    // No record in it, or in a child of it, may become public meanwhile.
    const restricted = await this.locks.withInstance(async () => this.store((await change()).community));
    // Its checks may take long, and an accept brings them up to date by itself.
    await this.db.transaction(async () => {
      await this.locks.subject(id);
      if ((await this.lookup.withParents([id])).has(id)) await this.events.publish(new CommunityUpdated(id));
    });
    return restricted;
  }

  async delete(caller: SignedIn, reference: string, precondition: Precondition): Promise<void> {
    const id = await this.requireOwner(caller, reference, 'delete it');
    precondition((await this.lookup.get(id)).revision);
    await this.locks.withInstance(async () => {
      const { revision, parentId } = await this.lookup.get(id);
      precondition(revision);
      const childIds = await this.lookup.childrenOf([id]);
      await this.db.query(sql`DELETE FROM communities WHERE id = ${id}`);
      await this.events.publish(new CommunityDeleted(id, parentId, caller));
      for (const childId of childIds) await this.detach(childId, id);
    });
  }

  /** The caller holds the instance's lock. */
  async detach(childId: string, parentId: string): Promise<void> {
    await this.db.query(
      sql`UPDATE communities SET parent_id = NULL, revision = revision + 1, indexed = indexed + 1, updated = ${new Date()} WHERE id = ${childId}`,
    );
    await this.events.publish(new SubcommunityDetached(childId, parentId));
  }

  /** Returns the community's id. */
  private async requireOwner(caller: SignedIn, reference: string, toDo: string): Promise<string> {
    const { id } = await this.lookup.get(reference);
    (await this.lookup.rolesOf(caller)).require('owner', id, toDo);
    return id;
  }

  async store(community: Community): Promise<Community> {
    await this.withUniqueSlug(community, this.db.update(community));
    await this.index.write(INDEXED_COMMUNITIES, community);
    return community;
  }

  private async withUniqueSlug({ slug }: Community, write: Promise<void>): Promise<void> {
    try {
      await write;
    } catch (error) {
      throw violates(error, 'communities_slug') ? slugTaken(slug) : error;
    }
  }
}

function slugTaken(slug: string): Invalid {
  return Invalid.field('slug', `The slug "${slug}" is taken.`);
}

async function withSafeReplies(settings: CommunitySettings): Promise<CommunitySettings> {
  const { accept_reply: accept, decline_reply: decline, ...children } = settings.children ?? {};
  const [accept_reply, decline_reply] = [
    accept && (await safeHtmlInTurn(accept)),
    decline && (await safeHtmlInTurn(decline)),
  ];
  return { ...settings, children: { ...children, accept_reply, decline_reply } };
}
