import { Injectable } from '@nestjs/common';
import {
  InvitationAccepted,
  PeopleQueries,
  type Person,
  RightsChanged,
  type Role,
  type Roles,
} from '#contracts';
import {
  Conflict,
  Database,
  Events,
  Forbidden,
  Invalid,
  Locks,
  On,
  type Page,
  type Search,
  type SignedIn,
  sql,
} from '#kernel';
import { Member } from '../domain/member.js';
import { CommunityLookup } from './community-lookup.js';

const BY_NAME = new Intl.Collator('en');

interface Change {
  communityId: string;
  roles: Roles;
  /** Each person named, with their membership if they have one. */
  targets: { person: Person; member: Member | undefined; field: string }[];
}

@Injectable()
export class Members {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly lookup: CommunityLookup,
    private readonly people: PeopleQueries,
    private readonly events: Events,
  ) {}

  async list(
    caller: SignedIn,
    reference: string,
    search: Search,
  ): Promise<Page<{ member: Member; name: string }>> {
    const { id } = await this.lookup.get(reference);
    (await this.lookup.rolesOf(caller)).require('reader', id, 'see its members');
    const roles = search.values('role');
    const where = sql`WHERE community_id = ${id} AND (${roles.length === 0} OR role = ANY(${roles}))`;
    const matching = search.q
      ? sql`${where} AND user_id = ANY(${await this.people.idsNamed(search.q)})`
      : where;
    if (search.sort !== 'name') {
      const { hits, total } = await search.run(this.db, Member, matching, [sql`created`, sql`user_id`]);
      return { hits: await this.named(hits), total };
    }
    // The names are another module's, so the database cannot sort by them.
    const all = await this.named(await this.db.select(Member, sql`${matching} ORDER BY user_id`));
    all.sort((a, b) => BY_NAME.compare(a.name, b.name));
    return search.pageOf(all);
  }

  add(caller: SignedIn, reference: string, userIds: string[], role: Role): Promise<void> {
    return this.change(caller, reference, userIds, false, async ({ communityId, roles, targets }) => {
      requireRank(roles, communityId, role);
      for (const { person, member, field } of targets) {
        if (member) throw new Conflict(`${person.name} is a member already. Change their role instead.`);
        if (!person.active) throw Invalid.field(field, `${person.name} has been deactivated.`);
        await this.db.insert(Member.join(communityId, person.id, role));
      }
    });
  }

  @On(InvitationAccepted)
  admit({ inviter, communityId, userId, role }: InvitationAccepted): Promise<void> {
    return this.add(inviter, communityId, [userId], role);
  }

  setRole(caller: SignedIn, reference: string, userIds: string[], role: Role): Promise<void> {
    return this.change(caller, reference, userIds, false, async (change) => {
      requireRank(change.roles, change.communityId, role);
      for (const member of manageableMembers(change)) {
        member.role = role;
        await this.db.update(member, 'role');
      }
    });
  }

  remove(caller: SignedIn, reference: string, userIds: string[]): Promise<void> {
    const leaving = userIds.every((id) => id === caller.id);
    return this.change(caller, reference, userIds, leaving, async (change) => {
      for (const member of manageableMembers(change)) await this.db.delete(member);
    });
  }

  private async named(members: Member[]): Promise<{ member: Member; name: string }[]> {
    const people = await this.people.byIds(members.map(({ userId }) => userId));
    return members.map((member) => ({ member, name: people.get(member.userId)?.name ?? '' }));
  }

  private async ownersOf(communityId: string): Promise<Person[]> {
    return [...(await this.people.byIds(await this.lookup.membersOf([communityId], 'owner'))).values()];
  }

  private change(
    caller: SignedIn,
    reference: string,
    userIds: string[],
    leaving: boolean,
    apply: (change: Change) => Promise<void>,
  ): Promise<void> {
    return this.db.transaction(async () => {
      const { id: communityId } = await this.lookup.get(reference);
      const authorised = async (): Promise<Roles> => {
        const roles = await this.lookup.rolesOf(caller);
        roles.require(leaving ? 'reader' : 'manager', communityId, 'change its members');
        return roles;
      };
      // Before the lock too, or a stranger could hold up the community's gates.
      await authorised();
      await this.locks.community(communityId);
      await this.lookup.get(communityId);
      const roles = await authorised();

      const people = await this.people.byIds(userIds);
      const members = await this.db.select(
        Member,
        sql`WHERE community_id = ${communityId} AND user_id = ANY(${[...people.keys()]})`,
      );
      const targets = [...new Set(userIds)].map((id) => {
        const field = `members.${String(userIds.indexOf(id))}.id`;
        const person = people.get(id);
        if (!person) throw Invalid.field(field, `There is no user "${id}".`);
        return { person, field, member: members.find(({ userId }) => userId === id) };
      });
      const hadActiveOwner = (await this.ownersOf(communityId)).some(({ active }) => active);
      await apply({ communityId, roles, targets });

      const owners = await this.ownersOf(communityId);
      if (owners.length === 0)
        throw Invalid.field('members', 'The last owner must stay. Make someone else an owner first.');
      if (hadActiveOwner && !owners.some(({ active }) => active))
        throw Invalid.field(
          'members',
          'The last active owner must stay: the others have been deactivated. Make someone else an owner first.',
        );
      if (members.length > 0)
        await this.events.publish(new RightsChanged(members.map(({ userId }) => userId)));
    });
  }
}

function requireRank(roles: Roles, communityId: string, role: Role): void {
  if (!roles.has(role, communityId)) throw new Forbidden(`The role "${role}" is above your own.`);
}

function manageableMembers({ communityId, roles, targets }: Change): Member[] {
  return targets.map(({ person, member, field }) => {
    if (!member) throw Invalid.field(field, `${person.name} is not a member.`);
    requireRank(roles, communityId, member.role);
    return member;
  });
}
