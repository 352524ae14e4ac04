import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  isEntry,
  RequestAccepted,
  SubcommunityApplied,
  SubcommunityInvited,
  SubcommunityJoined,
  type Written,
} from '#contracts';
import { Conflict, Database, Events, Forbidden, Invalid, Locks, NotFound, On, type SignedIn } from '#kernel';
import { parseAward, requireAcceptableAward } from '../domain/award.js';
import type { Community, CommunityBrief, CommunitySettings } from '../domain/community.js';
import { Communities } from './communities.js';
import { CommunityLookup } from './community-lookup.js';

export interface JoinApplication {
  /** An existing community's UUID or slug, or the settings of one to create. */
  applicant: string | CommunitySettings;
  awardId?: string;
  comment?: Written;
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
  async apply(caller: SignedIn, parentReference: string, application: JoinApplication): Promise<string> {
    const parent = await this.lookup.get(parentReference);
    const roles = await this.lookup.rolesOf(caller);
    roles.requireSight(parent);
    const { applicant } = application;
    const existing = typeof applicant === 'string' ? await this.lookup.get(applicant) : undefined;
    if (existing) roles.require('owner', existing.id, 'ask for it to join a parent');

    const requestId = await this.open(caller, parent.id, {
      ...application,
      applicant: existing?.id ?? applicant,
    });
    if (roles.has('manager', parent.id))
      await this.events.publish(new SubcommunityInvited(requestId, caller));
    return requestId;
  }

  @On(RequestAccepted)
  async join({ request, caller }: RequestAccepted): Promise<void> {
    if (request.type !== 'subcommunity' || !isEntry(request)) return;
    const [child, parent] = [
      await this.lookup.whole(request.topicId),
      await this.lookup.get(request.receiverId),
    ];
    const award = request.details.award_id === undefined ? undefined : parseAward(request.details.award_id);
    // Either side may have changed since the application.
    await this.requireMayJoin(child, parent);
    requireAcceptableAward(parent, award);
    child.moveUnder(parent.id);
    await this.communities.store(child);
    await this.events.publish(
      new SubcommunityJoined(child.id, parent.id, parent.requiresAward ? award : undefined, caller),
    );
  }

  async detach(caller: SignedIn, parentReference: string, childReference: string): Promise<void> {
    const [parent, { id }] = [await this.lookup.get(parentReference), await this.lookup.get(childReference)];
    const roles = await this.lookup.rolesOf(caller);
    if (!roles.has('manager', parent.id) && !roles.has('manager', id)) {
      throw new Forbidden('Only a manager of the parent or of the subcommunity may detach it.');
    }
    const requireAttached = async (): Promise<void> => {
      if ((await this.lookup.get(id)).parentId !== parent.id)
        throw new NotFound(`"${childReference}" is not a subcommunity of "${parentReference}".`);
    };
    await requireAttached();
    await this.locks.withInstance(async () => {
      await requireAttached();
      await this.communities.detach(id, parent.id);
    });
  }

  private open(
    caller: SignedIn,
    parentId: string,
    { applicant, awardId, comment }: JoinApplication,
  ): Promise<string> {
    return this.db.transaction(async () => {
      const childId =
        typeof applicant === 'string' ? applicant : (await this.communities.create(caller, applicant)).id;
      await this.locks.subject(childId);
      const [child, parent] = [await this.lookup.whole(childId), await this.lookup.get(parentId)];

      const award = awardId === undefined ? undefined : parseAward(awardId);
      await this.requireMayJoin(child, parent);
      requireAcceptableAward(parent, award);
      if (award && child.addFunding(award)) await this.communities.store(child);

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

  private async requireMayJoin(child: Community, parent: CommunityBrief): Promise<void> {
    if (!parent.allowsChildren)
      throw new Invalid(`"${parent.slug}" does not take subcommunities: its children.allow is off.`);
    if (child.id === parent.id) throw new Invalid('A community cannot be its own subcommunity.');
    if (child.parentId !== null) throw new Conflict(`"${child.slug}" has a parent already. Detach it first.`);
    if ((await this.lookup.childrenOf([child.id])).length > 0) {
      throw new Invalid(`"${child.slug}" has subcommunities of its own, and the tree is one level deep.`);
    }
    child.requireCheckable();
  }
}
