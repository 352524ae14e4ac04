import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { type PoolClient } from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import {
  DataSource,
  type EntityManager,
  type ObjectLiteral,
  QueryFailedError,
  type QueryRunner,
} from 'typeorm';

type Work = () => Promise<unknown>;
export type EntityClass<T> = new () => T;

export interface Transaction {
  runner: QueryRunner;
  /** Advisory locks held, by name; true if exclusively. */
  locks: Map<string, boolean>;
  survivors: Work[];
}

/** The connection pool, and the transaction that the present use case runs in. */
@Injectable()
export class Database {
  private readonly ambient = new AsyncLocalStorage<Transaction>();
  private readonly selectLists = new Map<unknown, Sql>();

  constructor(private readonly source: DataSource) {}

  get manager(): EntityManager {
    return this.ambient.getStore()?.runner.manager ?? this.source.manager;
  }

  get current(): Transaction {
    const transaction = this.ambient.getStore();
    if (!transaction) throw new Error('This must run inside a transaction.');
    return transaction;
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
    const inner: Transaction = { ...outer, locks: new Map(outer.locks), survivors: [] };
    await outer.runner.query('SAVEPOINT attempt');
    try {
      const result = await this.ambient.run(inner, work);
      await outer.runner.query('RELEASE attempt');
      outer.locks = inner.locks;
      return result;
    } catch (error) {
      await outer.runner.query('ROLLBACK TO attempt; RELEASE attempt');
      for (const survivor of inner.survivors) await survivor();
      throw error;
    } finally {
      outer.survivors.push(...inner.survivors);
    }
  }

  /** `work` is done after a rollback of the present transaction or savepoint. It takes its own locks. */
  afterRollback(work: Work): void {
    this.current.survivors.push(work);
  }

  async query<Row = never>(statement: Sql): Promise<Row[]> {
    const ambient = this.ambient.getStore()?.runner;
    const runner = ambient ?? this.source.createQueryRunner();
    try {
      return (await runner.query(statement.text, statement.values, true)).records as Row[];
    } finally {
      if (!ambient) await runner.release();
    }
  }

  /** The entities that `clauses` (joins, WHERE, ORDER BY) select from their table. */
  async select<T extends object>(entity: EntityClass<T>, clauses: Sql): Promise<T[]> {
    const rows = await this.query<object>(sql`${this.selectList(entity)} ${clauses}`);
    return rows.map((row) => Object.assign(new entity(), row));
  }

  async selectOne<T extends object>(entity: EntityClass<T>, clauses: Sql): Promise<T | undefined> {
    return (await this.select(entity, clauses))[0];
  }

  async count(entity: EntityClass<object>, clauses: Sql): Promise<number> {
    const table = raw(this.source.getMetadata(entity).tableName);
    const [row] = await this.query<{ total: number }>(
      sql`SELECT count(*)::int AS total FROM ${table} ${clauses}`,
    );
    return row?.total ?? 0;
  }

  /** Fills in the entity's generated columns. */
  async insert(entity: ObjectLiteral): Promise<void> {
    await this.manager.insert(entity.constructor, entity);
  }

  /** Writes the given properties, or all of them. */
  async update<T extends ObjectLiteral>(entity: T, ...properties: (keyof T & string)[]): Promise<void> {
    const metadata = this.source.getMetadata(entity.constructor);
    const written =
      properties.length > 0
        ? properties
        : metadata.columns
            .filter((column) => !column.isPrimary && !column.isGenerated && column.isSelect)
            .map((column) => column.propertyName);
    const values: ObjectLiteral = Object.fromEntries(written.map((name) => [name, entity[name]]));
    await this.manager.update(entity.constructor, metadata.getEntityIdMap(entity) ?? {}, values);
  }

  async delete(entity: ObjectLiteral): Promise<void> {
    const id = this.source.getMetadata(entity.constructor).getEntityIdMap(entity);
    await this.manager.delete(entity.constructor, id ?? {});
  }

  private async inNewTransaction<T>(work: () => Promise<T>, survivors: Work[]): Promise<T> {
    const runner = this.source.createQueryRunner();
    const connection = (await runner.connect()) as PoolClient;
    try {
      // By hand, since TypeORM does not tell when a COMMIT has turned into a ROLLBACK.
      await runner.query('BEGIN');
      const result = await this.ambient.run({ runner, locks: new Map(), survivors }, work);
      const { command } = await connection.query('COMMIT');
      if (command !== 'COMMIT')
        throw new Error('A statement failed, so PostgreSQL rolled the transaction back.');
      return result;
    } catch (error) {
      if (!runner.isReleased) await runner.query('ROLLBACK');
      throw error;
    } finally {
      await runner.release();
    }
  }

  private selectList(entity: EntityClass<object>): Sql {
    let list = this.selectLists.get(entity);
    if (!list) {
      const { tableName, columns } = this.source.getMetadata(entity);
      const aliased = columns
        .filter((column) => column.isSelect)
        .map((column) => `${tableName}."${column.databaseName}" AS "${column.propertyName}"`);
      list = raw(`SELECT ${aliased.join(', ')} FROM ${tableName}`);
      this.selectLists.set(entity, list);
    }
    return list;
  }
}

export function violates(error: unknown, constraint: string): boolean {
  return (
    error instanceof QueryFailedError &&
    (error.driverError as { constraint?: string }).constraint === constraint
  );
}
