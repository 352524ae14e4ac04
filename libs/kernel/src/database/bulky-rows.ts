import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { DataSource } from 'typeorm';
import { DOCUMENT_LIMITS, type JsonLimits, scanJson } from '#rules';
import { bulkOf, HUGE_BYTES } from '../admission/bulk.js';
import { Visit } from '../admission/visit.js';
import { heavyWork } from '../heavy-work.js';
import { outline, type Shape } from '../json/outline.js';
import { type BulkyStatements, bulkyStatementsOf } from './bulky-statements.js';
import { Database, type EntityClass } from './database.js';

/** An entity whose JSON columns hold what users wrote. */
export interface BulkyEntity<T extends { id: string }> {
  entity: EntityClass<T>;
  /** For each JSON column, what to parse of it even if it is over the limits. */
  shapes: Partial<Record<keyof T & string, Shape>>;
}

/** Some rows, and how many of the ids asked for they settle. A row that is gone settles its id too. */
export interface Part<T> {
  rows: T[];
  settled: number;
}

type Row = Record<string, unknown>;

// What is stored has a few more values than the body that it came from.
const STORED_LIMITS: JsonLimits = {
  depth: Infinity,
  values: DOCUMENT_LIMITS.values + 1000,
  keys: DOCUMENT_LIMITS.keys + 1000,
  keyLength: Infinity,
};

/**
 * Loads rows that may be large, in bounded memory. It waits for room before it takes in a bulky one, and only
 * outlines JSON that was stored before the limits on values and keys applied.
 */
@Injectable()
export class BulkyRows {
  private readonly statements = new Map<unknown, BulkyStatements>();

  constructor(
    private readonly db: Database,
    private readonly source: DataSource,
  ) {}

  async one<T extends { id: string }>(kind: BulkyEntity<T>, condition: Sql): Promise<T | undefined> {
    const { columns, table, texts, bytes } = this.statementsFor(kind);
    const visit = Visit.current;
    const mayBeHuge = !visit || visit.bulk === 'huge';
    const [row] = await this.db.query<Row>(
      sql`
      SELECT ${columns} FROM ${table}, LATERAL (${texts}) AS texts,
        LATERAL (SELECT ${mayBeHuge} OR ${bytes} <= ${HUGE_BYTES} AS fits) AS weighed
      WHERE ${condition}`,
      { writes: [] },
    );
    if (!row) return undefined;
    if (row.fits) return (await this.parse(kind, [row]))[0];
    await waitForRoom(this.db);
    return this.one(kind, condition);
  }

  /** In the order of `ids`, as many as make up a mebibyte, or else the first alone. */
  async leading<T extends { id: string }>(
    kind: BulkyEntity<T>,
    ids: readonly string[],
    condition: Sql = sql`true`,
  ): Promise<Part<T>> {
    if (ids.length === 0) return { rows: [], settled: 0 };
    const { columns, table, texts, bytes, idType } = this.statementsFor(kind);
    // Only the text tells a row's size, as it is stored compressed. The walk stops unpacking when it has enough.
    const steps = await this.db.query<Row>(sql`
      WITH RECURSIVE walk AS (
        SELECT 0 AS step, 0 AS walked, nothing.* FROM (SELECT) AS start LEFT JOIN (
          SELECT ${columns}, 0 AS bytes FROM ${table}, LATERAL (${texts}) AS texts, (SELECT true AS fits) AS weighed
        ) AS nothing ON false
        UNION ALL
        SELECT step + 1, walked + coalesce(found.bytes, 0), found.* FROM walk LEFT JOIN LATERAL (
          SELECT ${columns}, ${bytes} AS bytes FROM ${table}, LATERAL (${texts}) AS texts,
            LATERAL (SELECT walked + ${bytes} <= ${HUGE_BYTES} AS fits) AS weighed
          WHERE ${table}.id = (${ids}::${idType}[])[step + 1] AND ${condition} LIMIT 1
        ) AS found ON true
        WHERE step < ${ids.length} AND walked <= ${HUGE_BYTES}
      )
      SELECT * FROM walk WHERE step > 0 AND walked <= ${HUGE_BYTES} ORDER BY step`);
    if (steps.length > 0) {
      const rows = steps.filter(({ id }) => id !== null).map(({ step, walked, bytes, ...row }) => row);
      return { rows: await this.parse(kind, rows), settled: steps.length };
    }
    await waitForRoom(this.db);
    const first = await this.one(kind, sql`${table}.id = ${ids[0]} AND ${condition}`);
    return { rows: first ? [first] : [], settled: 1 };
  }

  tableOf(kind: { entity: EntityClass<object> }): Sql {
    return this.statementsFor(kind).table;
  }

  private async parse<T extends { id: string }>(
    { entity, shapes }: BulkyEntity<T>,
    rows: Row[],
  ): Promise<T[]> {
    const columns = Object.entries(shapes) as [string, Shape][];
    const texts = rows.flatMap((row) => columns.flatMap(([name]) => (row[name] as string | null) ?? []));
    const build = (parse: (text: string, shape: Shape) => unknown): T[] =>
      rows.map(({ fits, ...row }) => {
        for (const [name, shape] of columns) row[name] &&= parse(row[name] as string, shape);
        return Object.assign(new entity(), row);
      });

    const bulk = bulkOf(texts);
    if (!bulk) return build((text) => JSON.parse(text));
    const visit = Visit.current;
    await visit?.makeRoom(bulk, this.db.inTransaction);
    return visit && bulk === 'dense' ? build(parseOrOutline) : heavyWork(() => build(parseOrOutline));
  }

  private statementsFor({ entity }: { entity: EntityClass<object> }): BulkyStatements {
    const statements = this.statements.get(entity) ?? bulkyStatementsOf(this.source.getMetadata(entity));
    this.statements.set(entity, statements);
    return statements;
  }
}

/** For other things that weigh as much as a huge document: a request waits here before it takes them in. */
export async function waitForRoom(db: Database): Promise<void> {
  await Visit.current?.makeRoom('huge', db.inTransaction);
}

function parseOrOutline(text: string, shape: Shape): unknown {
  return scanJson(text, STORED_LIMITS).fault ? outline(text, shape) : JSON.parse(text);
}
