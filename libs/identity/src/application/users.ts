import { Injectable } from '@nestjs/common';
import { RightsChanged } from '#contracts';
import {
  Conflict,
  containsParts,
  Database,
  Events,
  Invalid,
  isSerial,
  Locks,
  NotFound,
  type Page,
  type Search,
  sql,
  violates,
} from '#kernel';
import { hashPassword } from '../domain/password.js';
import { isEmail, normaliseEmail, User } from '../domain/user.js';
import { Tokens } from './tokens.js';

interface UserDetails {
  email: string;
  name: string;
  password?: string;
  admin?: boolean;
  /** Null takes it away. */
  quota_size?: number | null;
}

@Injectable()
export class Users {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly tokens: Tokens,
    private readonly events: Events,
  ) {}

  async register(details: UserDetails): Promise<{ user: User; token: string }> {
    const user = User.register(details.email, details.name, details.admin ?? false);
    if (details.password) user.passwordHash = await hashPassword(details.password, 'new users');
    user.quotaSize = details.quota_size?.toString() ?? null;
    return this.db.transaction(async () => {
      await this.add(user);
      return { user, token: (await this.tokens.issue(user.id, 'personal', 'First token')).secret };
    });
  }

  add(user: User): Promise<void> {
    return this.store(user, () => this.db.insert(user));
  }

  withEmail(email: string): Promise<User | undefined> {
    return this.db.selectOne(User, sql`WHERE email = ${normaliseEmail(email)}`);
  }

  async change(
    id: string,
    changes: Partial<UserDetails & { active: boolean }>,
    by: 'themselves' | 'administrator',
  ): Promise<User> {
    const passwordHash = changes.password && (await hashPassword(changes.password, id));
    return this.db.transaction(async () => {
      await this.locks.subject('users');
      const user = await this.get(id);
      const isNewAddress = changes.email !== undefined && normaliseEmail(changes.email) !== user.email;
      if (passwordHash && by === 'administrator') await this.reclaim(user);
      if (isNewAddress)
        Object.assign(user, { email: normaliseEmail(changes.email ?? ''), isEmailVerified: true });
      user.name = changes.name?.trim() ?? user.name;
      user.admin = changes.admin ?? user.admin;
      user.active = changes.active ?? user.active;
      if (changes.quota_size !== undefined) user.quotaSize = changes.quota_size?.toString() ?? null;
      if (passwordHash) await this.setPassword(user, passwordHash);
      if (isNewAddress) await this.voidResetsOf(user);
      await this.store(user, () => this.db.update(user));
      if ((await this.db.count(User, sql`WHERE admin AND active`)) === 0) {
        throw new Conflict('The last active administrator must stay one.');
      }
      if (changes.active === false || changes.admin === false)
        await this.events.publish(new RightsChanged([user.id]));
      return user;
    });
  }

  /**
   * For when an account gets a new password in the hands of whoever its address belongs to. If that was never
   * verified, someone else may have made the account in their name. The caller stores the user.
   */
  async reclaim(user: User): Promise<void> {
    if (user.isEmailVerified) return;
    await this.tokens.revokeAll(user.id, 'personal');
    await this.db.query(sql`DELETE FROM external_identities WHERE user_id = ${user.id}`);
    user.isEmailVerified = true;
  }

  /** It ends their sessions and resets. The caller stores the user. */
  async setPassword(user: User, passwordHash: string): Promise<void> {
    user.passwordHash = passwordHash;
    await this.tokens.revokeAll(user.id, 'session');
    await this.voidResetsOf(user);
  }

  async get(id: string): Promise<User> {
    const user = isSerial(id) ? await this.db.selectOne(User, sql`WHERE id = ${id}`) : undefined;
    if (!user) throw new NotFound('There is no such user.');
    return user;
  }

  /** Addresses are not searched: a hit would give one away. */
  searchNames(search: Search): Promise<Page<User>> {
    return search.run(this.db, User, sql`WHERE active AND ${containsParts(sql`name`, search.q)}`, [sql`id`]);
  }

  searchAccounts(search: Search): Promise<Page<User>> {
    return search.run(
      this.db,
      User,
      sql`WHERE ${containsParts(sql`concat_ws(' ', name, email)`, search.q)}`,
      [sql`id`],
    );
  }

  private async voidResetsOf({ id }: User): Promise<void> {
    await this.db.query(sql`DELETE FROM links WHERE user_id = ${id}`);
  }

  private async store(user: User, write: () => Promise<void>): Promise<void> {
    if (user.email !== null && !isEmail(user.email))
      throw Invalid.field('email', 'This is not an e-mail address.');
    try {
      await write();
    } catch (error) {
      throw violates(error, 'users_email')
        ? Invalid.field('email', 'A user with this address exists already.')
        : error;
    }
  }
}
