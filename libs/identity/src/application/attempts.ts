import { Injectable } from '@nestjs/common';
import { ClientError, Database, sql } from '#kernel';

export interface Allowance {
  count: number;
  seconds: number;
  /** As in "Too many …". */
  of: string;
}

/** Counts what may be tried only so often. */
@Injectable()
export class Attempts {
  constructor(private readonly db: Database) {}

  /** Throws 429 once the allowance is used up. */
  async count(key: string, allowance: Allowance, more = 1): Promise<void> {
    await this.db.query(sql`DELETE FROM sign_in_attempts WHERE expires < now()`);
    const [attempts] = await this.db.query<{ count: number; expires: Date }>(sql`
      INSERT INTO sign_in_attempts (key, count, expires) VALUES (${key}, ${more}, now() + make_interval(secs => ${allowance.seconds}))
      ON CONFLICT (key) DO UPDATE SET count = sign_in_attempts.count + ${more} RETURNING count, expires`);
    if (!attempts || attempts.count <= allowance.count) return;
    const seconds = Math.max(1, Math.ceil((attempts.expires.getTime() - Date.now()) / 1000));
    const message = `Too many ${allowance.of}. Try again in ${String(Math.ceil(seconds / 60))} minutes.`;
    throw new ClientError(429, message, [], { 'retry-after': String(seconds) });
  }

  async uncount(key: string): Promise<void> {
    await this.db.query(sql`UPDATE sign_in_attempts SET count = count - 1 WHERE key = ${key}`);
  }

  async forget(key: string): Promise<void> {
    await this.db.query(sql`DELETE FROM sign_in_attempts WHERE key = ${key}`);
  }
}
