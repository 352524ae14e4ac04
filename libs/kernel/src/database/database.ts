import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { type PoolClient, type QueryConfig } from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { DataSource, type EntityManager, type ObjectLiteral, type QueryRunner } from 'typeorm';
import { selectFrom, updateOf } from './entity-statements.js';
import { Recollection } from './recollection.js';
import { nameOf, send } from './statements.js';

type Work = () => Promise<unknown>;
export type EntityClass<T> = new () => T;

interface Transaction {
  runner: QueryRunner;
  connection: PoolClient;
  /** Of the statements that nobody waits for. */
  failures: unknown[];
  /** Advisory locks held, by name; true if exclusively. */
  locks: Map<string, boolean>;
  survivors: Work[];
  recollection: Recollection;
}

interface QueryOptions {
  /** All the tables that it reads. The answer may then be one that the transaction has had, so callers must not change it. */
  reads?: readonly string[];
  /** All the tables that it changes. A statement that says neither this nor `reads` may have changed any. */
  writes?: readonly string[];
  /** Not prepared, as the best plan depends on the values. */
  search?: true;
}

/** The connection pool, and the transaction that the present use case runs in. */
@Injectable()
export class Database {
  private readonly ambient = new AsyncLocalStorage<Transaction>();

  constructor(private readonly source: DataSource) {}

  get current(): Transaction {
    const transaction = this.ambient.getStore();
    if (!transaction) throw new Error('This must run inside a transaction.');
    return transaction;
  }

  get inTransaction(): boolean {
    return this.ambient.getStore() !== undefined;
  }

  /** Outside a transaction nothing is remembered. */
  get recollection(): Recollection {
    return this.ambient.getStore()?.recollection ?? new Recollection();
  }

  /** Runs `work` in the present transaction, or else in a new one. */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    if (this.ambient.getStore()) return work();
    const survivors: Work[] = [];
    try {
      return await this.inNewTransaction(work, survivors);
    } catch (error) {
      for (const survivor of survivors) await this.inNewTransaction(survivor, []);
      throw error;
    }
  }

  /** If `work` throws, undoes it alone; the transaction goes on. */
  async savepoint<T>(work: () => Promise<T>): Promise<T> {
    const outer = this.current;
    const inner: Transaction = { ...outer, locks: new Map(outer.locks), survivors: [], failures: [] };
    await outer.runner.query('SAVEPOINT attempt');
    try {
      const result = await this.ambient.run(inner, work);
      await outer.runner.query('RELEASE attempt');
      outer.locks = inner.locks;
      return result;
    } catch (error) {
      await outer.runner.query('ROLLBACK TO attempt; RELEASE attempt');
      outer.recollection.forget();
      const [cause = error] = inner.failures;
      for (const survivor of inner.survivors) await survivor();
      throw cause;
    } finally {
      outer.survivors.push(...inner.survivors);
    }
  }

  /** `work` is done after a rollback of the present transaction or savepoint. It takes its own locks. */
  afterRollback(work: Work): void {
    this.current.survivors.push(work);
  }

  query<Row = never>(statement: Sql, { reads, writes, search }: QueryOptions = {}): Promise<Row[]> {
    const { text, values } = statement;
    const name = search ? undefined : nameOf(text);
    const run = (): Promise<Row[]> => this.send({ text, values, name });
    if (reads) return this.recollection.recall(JSON.stringify([name ?? text, values]), reads, run);
    this.recollection.forget(writes);
    return run();
  }

  /**
   * Saves a round trip: goes on without the answer to a statement that has been sent. If that fails, so does every
   * later one, and the transaction or savepoint ends with its error.
   */
  goAhead(sent: Promise<unknown>): void {
    const { failures } = this.current;
    sent.catch((error: unknown) => failures.push(error));
  }

  /** The entities that `clauses` (joins, WHERE, ORDER BY) select from their table. */
  async select<T extends object>(entity: EntityClass<T>, clauses: Sql, options?: QueryOptions): Promise<T[]> {
    const rows = await this.query<object>(sql`${selectFrom(this.source.getMetadata(entity))} ${clauses}`, {
      writes: [],
      ...options,
    });
    return rows.map((row) => Object.assign(new entity(), row));
  }

  async selectOne<T extends object>(entity: EntityClass<T>, clauses: Sql): Promise<T | undefined> {
    return (await this.select(entity, clauses))[0];
  }

  async count(entity: EntityClass<object>, clauses: Sql): Promise<number> {
    const table = raw(this.source.getMetadata(entity).tableName);
    const [row] = await this.query<{ total: number }>(
      sql`SELECT count(*)::int AS total FROM ${table} ${clauses}`,
      { search: true, writes: [] },
    );
    return row?.total ?? 0;
  }

  /** Fills in the entity's generated columns. */
  async insert(entity: ObjectLiteral): Promise<void> {
    await this.managerForWriting().insert(entity.constructor, entity);
  }

  /** Writes the given properties, or all of them. */
  async update<T extends ObjectLiteral>(entity: T, ...properties: (keyof T & string)[]): Promise<void> {
    const metadata = this.source.getMetadata(entity.constructor);
    await this.query(updateOf(metadata, entity, properties), { writes: [metadata.tableName] });
  }

  async delete(entity: ObjectLiteral): Promise<void> {
    const id = this.source.getMetadata(entity.constructor).getEntityIdMap(entity);
    await this.managerForWriting().delete(entity.constructor, id ?? {});
  }

  private managerForWriting(): EntityManager {
    this.recollection.forget();
    return this.ambient.getStore()?.runner.manager ?? this.source.manager;
  }

  private async send<Row>(query: QueryConfig): Promise<Row[]> {
    const transaction = this.ambient.getStore();
    // Its connection may be serving someone else by now.
    if (transaction?.runner.isReleased) throw new Error('Connection terminated: the transaction has ended.');
    // After a BEGIN that failed, PostgreSQL would run it outside any transaction.
    if (transaction?.failures.length) throw transaction.failures[0];
    if (transaction) return (await send(transaction.connection, query)).rows as Row[];
    const runner = this.source.createQueryRunner();
    try {
      return (await ((await runner.connect()) as PoolClient).query(query)).rows as Row[];
    } finally {
      await runner.release();
    }
  }

  private async inNewTransaction<T>(work: () => Promise<T>, survivors: Work[]): Promise<T> {
    const runner = this.source.createQueryRunner();
    const connection = (await runner.connect()) as PoolClient;
    const failures: unknown[] = [];
    const transaction = {
      runner,
      connection,
      failures,
      locks: new Map(),
      survivors,
      recollection: new Recollection(),
    };
    try {
      const result = await this.ambient.run(transaction, () => {
        // By hand, since TypeORM does not tell when a COMMIT has turned into a ROLLBACK.
        this.goAhead(send(connection, { text: 'BEGIN' }));
        return work();
      });
      const { command } = await send(connection, { text: 'COMMIT' });
      if (command !== 'COMMIT' || failures.length > 0)
        throw new Error('A statement failed, so PostgreSQL rolled the transaction back.');
      return result;
    } catch (error) {
      if (!runner.isReleased) await runner.query('ROLLBACK');
      throw failures[0] ?? error;
    } finally {
      await runner.release();
    }
  }
}

export function violates(error: unknown, constraint: string): boolean {
  return error instanceof Error && 'constraint' in error && error.constraint === constraint;
}
