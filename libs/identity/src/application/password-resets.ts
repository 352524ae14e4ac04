import { Injectable } from '@nestjs/common';
import {
  Conflict,
  Database,
  defineJob,
  Handles,
  Invalid,
  Locks,
  Outbox,
  sha256,
  type SignedIn,
} from '#kernel';
import type { Link } from '../domain/link.js';
import { networkOf } from '../domain/network.js';
import { hashPassword } from '../domain/password.js';
import { normaliseEmail, type User } from '../domain/user.js';
import { Attempts } from './attempts.js';
import { type Issued, Links, noSuchLink } from './links.js';
import { Users } from './users.js';

const RESET_PASSWORD = defineJob<{ email: string }>('identity.reset-password', 'quick');
const PER_ADDRESS = { count: 3, seconds: 3600, of: 'resets for this address' };
const PER_CLIENT = { count: 30, seconds: 3600, of: 'resets' };

@Injectable()
export class PasswordResets {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly outbox: Outbox,
    private readonly links: Links,
    private readonly users: Users,
    private readonly attempts: Attempts,
  ) {}

  /** A job looks the address up, so that neither the answer nor its delay tells whether it is known. */
  async ask(address: string, client: string): Promise<void> {
    if (!this.links.sendsMail)
      throw new Invalid('This site sends no mail. Ask an administrator for a link to reset your password.');
    const email = normaliseEmail(address);
    await this.attempts.count(sha256(`resets from ${networkOf(client)}`), PER_CLIENT);
    await this.attempts.count(sha256(`resets of ${email}`), PER_ADDRESS);
    await this.db.transaction(() => this.outbox.add(RESET_PASSWORD, [{ email }]));
  }

  @Handles(RESET_PASSWORD)
  async mailIfKnown({ email }: { email: string }): Promise<void> {
    if (!this.links.sendsMail)
      throw new Error('A password reset is waiting, but this process has no SMTP_URL.');
    await this.db.transaction(async () => {
      await this.locks.subject('users');
      const user = await this.users.withEmail(email);
      if (user?.active) await this.links.issue({ purpose: 'password-reset', email, userId: user.id });
    });
  }

  issueFor(administrator: SignedIn, userId: string): Promise<Issued> {
    return this.db.transaction(async () => {
      await this.locks.subject('users');
      const { email, active } = await this.users.get(userId);
      if (!active || email === null)
        throw new Conflict(
          active
            ? 'They have no address to sign in with. Give them one first.'
            : 'They have been deactivated.',
        );
      return this.links.issue({ purpose: 'password-reset', email, userId, senderId: administrator.id });
    });
  }

  /** It ends their sessions and their other resets. */
  async complete(link: Link, password: string | undefined): Promise<User> {
    if (!password) throw Invalid.field('password', 'Give a new password.');
    const passwordHash = await hashPassword(password, `link ${link.id}`);
    return this.db.transaction(async () => {
      await this.locks.subject('users');
      await this.links.useUp(link);
      const user = await this.users.get(link.userId ?? '');
      const sender = link.isMailed ? undefined : await this.users.get(link.senderId ?? '');
      if (!user.active || (sender && !(sender.active && sender.admin))) throw noSuchLink();
      await this.users.reclaim(user);
      await this.users.setPassword(user, passwordHash);
      await this.db.update(user, 'passwordHash', 'isEmailVerified');
      return user;
    });
  }
}
