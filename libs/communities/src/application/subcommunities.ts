import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { isEntry, RequestAccepted, SubcommunityApplied, SubcommunityJoined } from '#contracts';
import { Conflict, Database, Events, Forbidden, Invalid, Locks, NotFound, On, type SignedIn } from '#kernel';
import { parseAward } from '../domain/award.js';
import type { Community, CommunitySettings } from '../domain/community.js';
import { Communities } from './communities.js';
import { CommunityLookup } from './community-lookup.js';

export interface JoinApplication {
  /** An existing community's UUID or slug, or the settings of one to create. */
  applicant: string | CommunitySettings;
  awardId?: string;
  comment?: string;
}

@Injectable()
export class Subcommunities {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly lookup: CommunityLookup,
    private readonly communities: Communities,
  ) {}

  /** Returns the id of the request. */
  apply(
    caller: SignedIn,
    parentReference: string,
    { applicant, awardId, comment }: JoinApplication,
  ): Promise<string> {
    return this.db.transaction(async () => {
      // It may be accepted at once, which changes who has a say in many records.
      await this.locks.instance();
      const parent = await this.lookup.get(parentReference);
      const roles = await this.lookup.rolesOf(caller);
      roles.requireSight(parent);
      const child = await (typeof applicant === 'string'
        ? this.lookup.get(applicant)
        : this.communities.create(caller, applicant));
      if (typeof applicant === 'string') roles.require('owner', child.id, 'ask for it to join a parent');

      const award = awardId === undefined ? undefined : parseAward(awardId);
      await this.requireMayJoin(child, parent);
      parent.requireAcceptableAward(award);
      if (award && child.addFunding(award)) await this.db.update(child);

      const application = {
        requestId: randomUUID(),
        applicant: child,
        parentId: parent.id,
        awardId: award?.id,
        comment,
      };
      await this.events.publish(new SubcommunityApplied(application, caller));
      return application.requestId;
    });
  }

  @On(RequestAccepted)
  async join({ request, caller }: RequestAccepted): Promise<void> {
    if (request.type !== 'subcommunity' || !isEntry(request)) return;
    const [child, parent] = [
      await this.lookup.get(request.topicId),
      await this.lookup.get(request.receiverId),
    ];
    const award = request.details.award_id === undefined ? undefined : parseAward(request.details.award_id);
    // Either side may have changed since the application.
    await this.requireMayJoin(child, parent);
    parent.requireAcceptableAward(award);
    child.moveUnder(parent.id);
    await this.db.update(child);
    await this.events.publish(
      new SubcommunityJoined(child.id, parent.id, parent.requiresAward ? award : undefined, caller),
    );
  }

  detach(caller: SignedIn, parentReference: string, childReference: string): Promise<void> {
    return this.db.transaction(async () => {
      const [parent, { id }] = [
        await this.lookup.get(parentReference),
        await this.lookup.get(childReference),
      ];
      const roles = await this.lookup.rolesOf(caller);
      if (!roles.has('manager', parent.id) && !roles.has('manager', id)) {
        throw new Forbidden('Only a manager of the parent or of the subcommunity may detach it.');
      }
      await this.locks.instance();
      const child = await this.lookup.get(id);
      if (child.parentId !== parent.id)
        throw new NotFound(`"${childReference}" is not a subcommunity of "${parentReference}".`);
      await this.communities.detach(child, parent.id);
    });
  }

  private async requireMayJoin(child: Community, parent: Community): Promise<void> {
    if (!parent.allowsChildren)
      throw new Invalid(`"${parent.slug}" does not take subcommunities: its children.allow is off.`);
    if (child.id === parent.id) throw new Invalid('A community cannot be its own subcommunity.');
    if (child.parentId !== null) throw new Conflict(`"${child.slug}" has a parent already. Detach it first.`);
    if ((await this.lookup.childrenOf([child.id])).length > 0) {
      throw new Invalid(`"${child.slug}" has subcommunities of its own, and the tree is one level deep.`);
    }
  }
}
