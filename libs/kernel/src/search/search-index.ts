import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { type BulkyEntity, BulkyRows } from '../database/bulky-rows.js';
import { Database } from '../database/database.js';
import { together } from '../database/statements.js';
import { heavyIfBulky } from '../heavy-work.js';
import { Log } from '../log.js';

const BATCH = 200;
const LOGGED_EVERY = 10_000;

interface Revised {
  id: string;
  revision: number;
}

export interface IndexedEntity<T extends Revised> extends BulkyEntity<T> {
  /** The assignments to its `Indexed` columns, and to any others that serve a search. */
  entryOf: (row: T) => Sql;
}

/** Keeps the columns by which rows are searched in step with their revisions. */
@Injectable()
export class SearchIndex {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly log: Log,
  ) {}

  /** It leaves a row alone that has moved on meanwhile. */
  async write<T extends Revised>(kind: IndexedEntity<T>, row: T): Promise<void> {
    const entry = await heavyIfBulky(() => kind.entryOf(row));
    await this.db.query(
      sql`UPDATE ${this.rows.tableOf(kind)} SET ${entry} WHERE id = ${row.id} AND revision = ${row.revision}`,
      { writes: [this.rows.tableOf(kind).text] },
    );
  }

  /** Indexes the rows within `scope` that have changed since they last were. It takes no lock, and may be cut off. */
  async catchUp<T extends Revised>(kind: IndexedEntity<T>, scope: Sql = sql`true`): Promise<void> {
    const table = this.rows.tableOf(kind);
    const stale = await this.db.query<{ id: string }>(
      sql`SELECT id FROM ${table} WHERE indexed <> revision AND ${scope}`,
    );
    const ids = stale.map(({ id }) => id);
    for (let done = 0, logged = -LOGGED_EVERY; done < ids.length;) {
      if (ids.length > BATCH && done >= logged + LOGGED_EVERY) {
        this.log.warn('building the search index', { table: table.text, done, of: ids.length });
        logged = done;
      }
      const { rows, settled } = await this.rows.leading(kind, ids.slice(done, done + BATCH));
      // Two at a time, so that PostgreSQL writes one while the next is made.
      await together(
        ...[0, 1].map(async (lane) => {
          for (const row of rows.filter((_, index) => index % 2 === lane)) await this.write(kind, row);
        }),
      );
      done += settled;
    }
  }
}
