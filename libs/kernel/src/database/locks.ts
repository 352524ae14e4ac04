import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { holdBack } from '../admission/held-back.js';
import { Turns } from '../admission/turns.js';
import { Visit } from '../admission/visit.js';
import { ClientError } from '../errors.js';
import { Database } from './database.js';

const INSTANCE = 'instance';
const LOCK_NOT_AVAILABLE = '55P03';

const KEY = raw('hashtextextended(name, 0)');
const TAKE = sql`CASE WHEN exclusive THEN pg_advisory_xact_lock(${KEY}) ELSE pg_advisory_xact_lock_shared(${KEY}) END`;

const SHORT_TRY_MS = 100;
/** How long each try for the instance's lock may keep other writes waiting. The longer ones outlast a job's work. */
const PATIENCE_MS = [...Array<number>(20).fill(SHORT_TRY_MS), ...Array<number>(50).fill(250)];
/** After keeping others from writing, a caller leaves them this many times as long. */
const REST_FACTOR = 3;
const MAX_REST_MS = 5000;

/**
 * Advisory locks, held until the transaction ends. They are always taken in one order: the instance,
 * then one subject, then communities sorted by id. Whoever changes many subjects at once holds the
 * instance exclusively and needs no other lock, so no two transactions can wait for each other.
 */
@Injectable()
export class Locks {
  private readonly alone = new Turns(1);

  constructor(private readonly db: Database) {}

  /**
   * For changes to the instance's configs, or to who has a say in a community's records. PostgreSQL queues every
   * other write behind whoever waits for this, so it waits in short tries. Those whose slow changes stand in its
   * way start no new ones before the next try.
   */
  async instance(): Promise<void> {
    if (this.db.current.locks.get(INSTANCE) === true) return;
    await awaitLock(this.keepTrying());
  }

  /** A transaction with the instance's lock, for what any user may ask for again and again. Authorise them first. */
  async withInstance<T>(work: () => Promise<T>): Promise<T> {
    const endTurn = await this.alone.take(Visit.current?.caller ?? '');
    let heldSince: number | undefined;
    const asked = performance.now();
    try {
      return await this.db.transaction(async () => {
        await this.instance();
        // The last try kept others waiting too.
        heldSince = Math.max(asked, performance.now() - SHORT_TRY_MS);
        return work();
      });
    } finally {
      const held = performance.now() - (heldSince ?? performance.now());
      setTimeout(endTurn, Math.min(held * REST_FACTOR, MAX_REST_MS)).unref();
    }
  }

  /** For any change to a record (by its parent's id) or an applicant community, its requests and its runs. */
  async subject(id: string): Promise<void> {
    await this.take([
      [INSTANCE, false],
      [`subject:${id}`, true],
    ]);
  }

  /** The same for the subject whose id `lookup` selects, in one statement. False if it selects none. */
  async subjectFoundBy(lookup: Sql): Promise<boolean> {
    const held = this.db.current.locks;
    if (held.get(INSTANCE) === true) return (await this.db.query(lookup)).length > 0;
    const taken = await whileSharing(
      this.db.query<{ name: string; exclusive: boolean }>(sql`
        SELECT name, exclusive, ${TAKE} FROM (${lookup}) AS found (id),
          LATERAL (VALUES (${INSTANCE}, false), ('subject:' || id, true)) AS wanted (name, exclusive)`),
    );
    for (const { name, exclusive } of taken) held.set(name, exclusive);
    return taken.length > 0;
  }

  /** For changes to one community's configs, members or settings. */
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

  private async keepTrying(): Promise<void> {
    let lift = holdBack([]);
    try {
      for (const patience of PATIENCE_MS) {
        const start = performance.now();
        if (await this.takeInstanceWithin(patience)) return;
        lift();
        lift = holdBack(Visit.callersLockingSince(start));
        await sleep(patience * REST_FACTOR);
      }
    } finally {
      lift();
    }
    const message = 'This change has to wait for others, which are taking long. Try again shortly.';
    throw new ClientError(503, message, [], { 'retry-after': '10' });
  }

  private async takeInstanceWithin(ms: number): Promise<boolean> {
    try {
      await this.db.savepoint(async () => {
        const [before] = await this.db.query<{ timeout: string }>(
          sql`SELECT current_setting('lock_timeout') AS timeout, set_config('lock_timeout', ${String(ms)}, true)`,
        );
        await this.take([[INSTANCE, true]]);
        await this.db.query(sql`SELECT set_config('lock_timeout', ${before?.timeout}, true)`);
      });
      return true;
    } catch (error) {
      if ((error as { code?: unknown }).code === LOCK_NOT_AVAILABLE) return false;
      throw error;
    }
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
    const granted = this.db.query(sql`
      SELECT ${TAKE}
      FROM unnest(${missing.map(([name]) => name)}::text[], ${missing.map(([, exclusive]) => exclusive)}::bool[])
        AS wanted (name, exclusive)`);
    // A wait for the instance's lock counts as one, over all its tries.
    await (missing.some(([name, exclusive]) => name === INSTANCE && exclusive)
      ? granted
      : whileSharing(granted));
    for (const [name, exclusive] of missing) held.set(name, exclusive);
  }
}

function whileSharing<T>(granted: Promise<T>): Promise<T> {
  const visit = Visit.current;
  if (visit) visit.lockedSince ??= performance.now();
  return awaitLock(granted);
}

function awaitLock<T>(granted: Promise<T>): Promise<T> {
  return Visit.current?.awaitLock(granted) ?? granted;
}
