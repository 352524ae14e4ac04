import { Injectable } from '@nestjs/common';
import { Database, Locks, sql, storableText } from '#kernel';
import { ExternalIdentity } from '../domain/external-identity.js';
import { isEmail, normaliseEmail, User } from '../domain/user.js';
import type { Claims } from '../infrastructure/openid-provider.js';
import { Users } from './users.js';

const MAX_NAME_LENGTH = 200;

/** The sign-in page has the words for these. */
export type Obstacle = 'deactivated' | 'administrator' | 'other-address';

/** Finds or makes the account of someone whom the provider has vouched for. */
@Injectable()
export class ExternalSignIn {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly users: Users,
  ) {}

  /** `signedInId` is whose session the browser has already. */
  accountFor(claims: Claims, signedInId: string | null): Promise<User | Obstacle> {
    const { issuer, subject } = claims;
    return this.db.transaction(async () => {
      await this.locks.subject('users');
      const known = await this.db.selectOne(
        ExternalIdentity,
        sql`WHERE issuer = ${issuer} AND subject = ${subject}`,
      );
      const user = known
        ? await this.users.get(known.userId)
        : await this.firstAccountFor(claims, signedInId);
      if (typeof user === 'string') return user;
      if (!user.active) return 'deactivated';
      if (!known)
        await this.db.insert(Object.assign(new ExternalIdentity(), { issuer, subject, userId: user.id }));
      return user;
    });
  }

  async knows(userId: string): Promise<boolean> {
    return (await this.db.count(ExternalIdentity, sql`WHERE user_id = ${userId}`)) > 0;
  }

  private async firstAccountFor(
    { issuer, subject, name, email: told }: Claims,
    signedInId: string | null,
  ): Promise<User | Obstacle> {
    const email = told !== undefined && isPlainlySpelled(told) ? normaliseEmail(told) : null;
    const holder = email === null ? undefined : await this.users.withEmail(email);
    // If the provider knows the holder as another person, the address has passed on.
    if (
      holder &&
      (await this.db.count(ExternalIdentity, sql`WHERE user_id = ${holder.id} AND issuer = ${issuer}`)) === 0
    ) {
      if (holder.id === signedInId) {
        holder.isEmailVerified = true;
        await this.db.update(holder, 'isEmailVerified');
        return holder;
      }
      if (holder.admin) return 'administrator';
      if (holder.isEmailVerified && signedInId === null) return holder;
    }
    if (signedInId !== null) return 'other-address';
    const shown = storableText((name ?? email?.replace(/@.*/, '') ?? subject).slice(0, MAX_NAME_LENGTH));
    const user = User.register(holder ? null : email, shown, false);
    await this.users.add(user);
    return user;
  }
}

/** In lower case the Kelvin sign is a k, which would make it someone else's address. */
function isPlainlySpelled(address: string): boolean {
  const inAsciiLowerCase = address.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return (
    isEmail(address) && storableText(address) === address && inAsciiLowerCase === normaliseEmail(address)
  );
}
