import { type BulkyEntity, sql, type Sql } from '#kernel';
import { Draft } from '../domain/draft.js';
import { OUTLINES } from '../domain/oversize.js';
import { PublishedRecord } from '../domain/published-record.js';

export const DRAFTS: BulkyEntity<Draft> = { entity: Draft, shapes: OUTLINES };
export const RECORDS: BulkyEntity<PublishedRecord> = { entity: PublishedRecord, shapes: OUTLINES };

/** The `parent_id` and `files` of all that holds on to bytes: drafts, versions, and versions that may be restored. */
export const FILE_LISTS = sql`(SELECT parent_id, files FROM drafts UNION ALL SELECT parent_id, files FROM records
  UNION ALL SELECT parent_id, files FROM record_takedowns WHERE purged IS NULL) AS lists`;

/** Selects, as `id`, the bytes of the files of some rows. */
export function bytesIn(table: Sql, where: Sql): Sql {
  return sql`SELECT entry #>> '{bytes,id}' AS id FROM ${table}, json_array_elements(files) AS entry
    WHERE ${where} AND entry #>> '{bytes,id}' IS NOT NULL`;
}
