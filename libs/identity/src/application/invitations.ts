import { Injectable } from '@nestjs/common';
import { CommunityQueries, InvitationAccepted, type Role } from '#contracts';
import {
  type Caller,
  Conflict,
  contains,
  Database,
  Events,
  Forbidden,
  Invalid,
  isUuid,
  Locks,
  NotFound,
  type Page,
  type Search,
  sha256,
  type SignedIn,
  sql,
} from '#kernel';
import { Link } from '../domain/link.js';
import { hashPassword } from '../domain/password.js';
import { isEmail, normaliseEmail, User } from '../domain/user.js';
import { Attempts } from './attempts.js';
import { type Issued, Links } from './links.js';
import { Users } from './users.js';

const PER_MANAGER = { count: 200, seconds: 24 * 3600, of: 'invitations: one person may send 200 a day' };

/** To a community, or with a null id to the instance alone. No invitation ever opens an account that exists. */
@Injectable()
export class Invitations {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly links: Links,
    private readonly users: Users,
    private readonly attempts: Attempts,
    private readonly communities: CommunityQueries,
  ) {}

  /** The id of a community whose members the caller manages. */
  async managedBy(caller: SignedIn, reference: string, role: Role = 'manager'): Promise<string> {
    const { id } = await this.communities.get(reference);
    const roles = await this.communities.rolesOf(caller);
    roles.require('manager', id, 'invite people');
    if (!roles.has(role, id)) throw new Forbidden(`The role "${role}" is above your own.`);
    return id;
  }

  /** The answer is the same whether or not an address has an account. */
  async toCommunity(caller: SignedIn, reference: string, addresses: string[], role: Role): Promise<Issued[]> {
    const communityId = await this.managedBy(caller, reference, role);
    const emails = [
      ...new Set(addresses.map((address, index) => validEmail(address, `members.${String(index)}.id`))),
    ];
    if (!caller.admin) await this.attempts.count(sha256(`inviter ${caller.id}`), PER_MANAGER, emails.length);
    return this.db.transaction(async () => {
      const issued: Issued[] = [];
      for (const email of emails) issued.push(await this.issue(caller, email, communityId, role));
      return issued;
    });
  }

  async toInstance(caller: SignedIn, address: string): Promise<Issued> {
    const email = validEmail(address, 'email');
    if (await this.users.withEmail(email))
      throw Invalid.field('email', 'A user with this address exists already.');
    return this.db.transaction(() => this.issue(caller, email, null, null));
  }

  list(communityId: string | null, search: Search): Promise<Page<Link>> {
    const where = sql`WHERE purpose = 'invitation' AND community_id IS NOT DISTINCT FROM ${communityId} AND expires > now()
      AND ${contains(sql`email`, search.q)}`;
    return search.run(this.db, Link, where, [sql`created`, sql`id`]);
  }

  async withdraw(communityId: string | null, id: string): Promise<void> {
    const gone = isUuid(id)
      ? await this.db.query(sql`
          DELETE FROM links WHERE id = ${id} AND purpose = 'invitation' AND community_id IS NOT DISTINCT FROM ${communityId} RETURNING id`)
      : [];
    if (gone.length === 0) throw new NotFound('There is no such invitation.');
  }

  /** Someone who is signed in joins as they are. Anyone else gets a new account, which is returned. */
  async accept(
    caller: Caller,
    link: Link,
    { name, password }: { name?: string; password?: string },
  ): Promise<User> {
    const { communityId, role } = link;
    if (caller.id !== null && communityId === null)
      throw new Conflict('This invitation makes a new account, and you are signed in. Sign out to use it.');
    const user =
      caller.id === null ? await this.newcomer(link, name, password) : await this.users.get(caller.id);
    return this.db.transaction(async () => {
      await this.locks.subject('users');
      await this.links.useUp(link);
      const sender = await this.users.get(link.senderId ?? '');
      if (!sender.active || (communityId === null && !sender.admin)) throw senderLacksRight();
      if (caller.id === null) {
        if (await this.users.withEmail(link.email))
          throw new Conflict(
            'There is an account with this address. Sign in to it, and then open this link again.',
          );
        user.isEmailVerified = link.isMailed || sender.admin;
        await this.users.add(user);
      }
      if (communityId !== null && role !== null) {
        const inviter = { id: sender.id, name: sender.name, admin: sender.admin, languages: [] };
        await this.events
          .publish(new InvitationAccepted(user.id, communityId, role, inviter))
          .catch((error: unknown) => {
            throw error instanceof Forbidden ? senderLacksRight() : error;
          });
      }
      return user;
    });
  }

  private async newcomer({ id, email }: Link, name?: string, password?: string): Promise<User> {
    if (!name || !password)
      throw Invalid.field(
        name ? 'password' : 'name',
        'Give a name and a password for your new account, or sign in first.',
      );
    return Object.assign(User.register(email, name, false), {
      passwordHash: await hashPassword(password, `link ${id}`),
    });
  }

  /** It takes the place of an earlier one to that address. */
  private async issue(
    caller: SignedIn,
    email: string,
    communityId: string | null,
    role: Role | null,
  ): Promise<Issued> {
    await this.db.query(
      sql`DELETE FROM links WHERE purpose = 'invitation' AND email = ${email} AND community_id IS NOT DISTINCT FROM ${communityId}`,
    );
    return this.links.issue({ purpose: 'invitation', email, communityId, role, senderId: caller.id });
  }
}

function validEmail(address: string, field: string): string {
  const email = normaliseEmail(address);
  if (!isEmail(email)) throw Invalid.field(field, 'This is not an e-mail address.');
  return email;
}

function senderLacksRight(): Conflict {
  return new Conflict('Whoever invited you may no longer do so. Ask for a new invitation.');
}
