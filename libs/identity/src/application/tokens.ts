import { Injectable } from '@nestjs/common';
import {
  contains,
  Database,
  isUuid,
  newSecret,
  NotFound,
  type Page,
  type Search,
  sha256,
  sql,
} from '#kernel';
import { Token, type TokenKind } from '../domain/token.js';
import { User } from '../domain/user.js';

@Injectable()
export class Tokens {
  constructor(private readonly db: Database) {}

  async issue(
    userId: string,
    kind: TokenKind,
    name: string,
    secret = newSecret(),
  ): Promise<{ token: Token; secret: string }> {
    const token = Token.issue(userId, kind, name, secret);
    await this.db.insert(token);
    return { token, secret };
  }

  /** The active user whom a bearer token or a session cookie stands for. */
  holderOf(secret: string, asSession: boolean): Promise<User | undefined> {
    return this.db.selectOne(
      User,
      sql`JOIN tokens ON tokens.user_id = users.id
        WHERE tokens.hash = ${sha256(secret)} AND (tokens.kind = 'session') = ${asSession} AND users.active
          AND (tokens.expires IS NULL OR tokens.expires > now())`,
    );
  }

  list(userId: string, search: Search): Promise<Page<Token>> {
    const where = sql`WHERE user_id = ${userId} AND kind <> 'session' AND ${contains(sql`name`, search.q)}`;
    return search.run(this.db, Token, where, [sql`created`, sql`id`]);
  }

  async revoke(userId: string, id: string): Promise<void> {
    const revoked = isUuid(id)
      ? await this.db.query(sql`DELETE FROM tokens WHERE id = ${id} AND user_id = ${userId} RETURNING id`)
      : [];
    if (revoked.length === 0) throw new NotFound('You have no such token.');
  }

  async revokeAll(userId: string, kind: TokenKind): Promise<void> {
    await this.db.query(sql`DELETE FROM tokens WHERE user_id = ${userId} AND kind = ${kind}`);
  }
}
