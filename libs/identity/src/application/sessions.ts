import { Injectable } from '@nestjs/common';
import { Database, sha256, sql, Unauthenticated } from '#kernel';
import { networkOf } from '../domain/network.js';
import { passwordMatches } from '../domain/password.js';
import { normaliseEmail, User } from '../domain/user.js';
import { Attempts } from './attempts.js';
import { Tokens } from './tokens.js';

const FAILURES_PER_ACCOUNT = { count: 10, seconds: 15 * 60, of: 'failed sign-ins' };
const FAILURES_PER_ADDRESS = { ...FAILURES_PER_ACCOUNT, count: 100 };

export interface Session {
  user: User;
  secret: string;
}

@Injectable()
export class Sessions {
  constructor(
    private readonly db: Database,
    private readonly tokens: Tokens,
    private readonly attempts: Attempts,
  ) {}

  async signIn(email: string, password: string, address: string): Promise<Session> {
    return this.begin(await this.verify(email, password, address));
  }

  /** For those who have no password yet, as the first administrator. A token is too long to guess. */
  async signInWithToken(token: string): Promise<Session> {
    const user = await this.tokens.holderOf(token.trim(), false);
    if (!user) throw new Unauthenticated('This is not a valid token.');
    return this.db.transaction(async () => {
      const session = await this.begin(user);
      await this.db.query(sql`
        UPDATE tokens SET bought_with = (SELECT id FROM tokens WHERE hash = ${sha256(token.trim())}) WHERE hash = ${sha256(session.secret)}`);
      return session;
    });
  }

  /** Throws 401 for a wrong password, and 429 after too many. */
  async verify(email: string, password: string, address: string): Promise<User> {
    const keys = {
      account: sha256(`account ${normaliseEmail(email)}`),
      address: sha256(`address ${networkOf(address)}`),
    };
    // Counted before the password is tried, so that guesses sent all at once count too.
    await this.attempts.count(keys.address, FAILURES_PER_ADDRESS);
    await this.attempts.count(keys.account, FAILURES_PER_ACCOUNT);

    const user = await this.db.selectOne(User, sql`WHERE email = ${normaliseEmail(email)} AND active`);
    const matches = await passwordMatches(password, user?.passwordHash ?? null, keys.address).catch(
      async (error: unknown) => {
        // Turned away before it was tried, it was no guess.
        await this.attempts.uncount(keys.account);
        await this.attempts.uncount(keys.address);
        throw error;
      },
    );
    if (!matches || !user) throw new Unauthenticated('The e-mail address or the password is wrong.');
    await this.attempts.forget(keys.account);
    await this.attempts.uncount(keys.address);
    return user;
  }

  async begin(user: User): Promise<Session> {
    await this.db.query(sql`DELETE FROM tokens WHERE user_id = ${user.id} AND expires < now()`);
    return { user, secret: (await this.tokens.issue(user.id, 'session', 'Session')).secret };
  }

  async signOut(secret: string): Promise<void> {
    await this.db.query(sql`DELETE FROM tokens WHERE hash = ${sha256(secret)} AND kind = 'session'`);
  }
}
