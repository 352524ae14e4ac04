import { Injectable } from '@nestjs/common';
import sql, { raw } from 'sql-template-tag';
import { Database } from './database.js';

const INSTANCE = 'instance';

/**
 * Advisory locks, held until the transaction ends. They are always taken in one order: the instance,
 * then one subject, then communities sorted by id. Whoever changes many subjects at once holds the
 * instance exclusively and needs no other lock, so no two transactions can wait for each other.
 */
@Injectable()
export class Locks {
  constructor(private readonly db: Database) {}

  /** For changes to the instance's configs, or to a community's settings, parent or existence. */
  async instance(): Promise<void> {
    await this.take([[INSTANCE, true]]);
  }

  /** For any change to a record (by its parent's id) or an applicant community, its requests and its runs. */
  async subject(id: string): Promise<void> {
    await this.take([
      [INSTANCE, false],
      [`subject:${id}`, true],
    ]);
  }

  /** For changes to one community's configs or members. */
  async community(id: string): Promise<void> {
    await this.take([
      [INSTANCE, false],
      [`community:${id}`, true],
    ]);
  }

  /** Keeps these communities' configs as they are while a gate applies them. */
  async policies(communityIds: readonly string[]): Promise<void> {
    await this.take(communityIds.toSorted().map((id) => [`community:${id}`, false]));
  }

  private async take(wanted: [name: string, exclusive: boolean][]): Promise<void> {
    const held = this.db.current.locks;
    if (held.get(INSTANCE) === true) return;
    const missing = wanted.filter(([name, exclusive]) => {
      if (exclusive && held.get(name) === false)
        throw new Error(`Upgrading the lock "${name}" could deadlock.`);
      return !held.has(name);
    });
    if (missing.length === 0) return;
    const key = raw('hashtextextended(name, 0)');
    await this.db.query(sql`
      SELECT CASE WHEN exclusive THEN pg_advisory_xact_lock(${key}) ELSE pg_advisory_xact_lock_shared(${key}) END
      FROM unnest(${missing.map(([name]) => name)}::text[], ${missing.map(([, exclusive]) => exclusive)}::bool[])
        AS wanted (name, exclusive)`);
    this.db.recollection.forget('everything');
    for (const [name, exclusive] of missing) held.set(name, exclusive);
  }
}
