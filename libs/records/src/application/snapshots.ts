import { Injectable } from '@nestjs/common';
import {
  type ChangeQueries,
  ChangesRequested,
  isRecordEntry,
  RequestAccepted,
  RequestEnded,
  type RequestFacts,
  RequestSubmitted,
} from '#contracts';
import { type BulkyEntity, BulkyRows, type Caller, Database, heavyWork, Invalid, On, sql } from '#kernel';
import { changesBetween, type State } from '../domain/changes.js';
import { isOversize, OUTLINES } from '../domain/oversize.js';
import { Snapshot } from '../domain/snapshot.js';
import { RecordLookup } from './record-lookup.js';

const SNAPSHOTS: BulkyEntity<Snapshot> = { entity: Snapshot, shapes: OUTLINES };

/** Keeps what a review or an inclusion began with, to tell what has changed since. */
@Injectable()
export class Snapshots implements ChangeQueries {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly lookup: RecordLookup,
  ) {}

  async of(caller: Caller, request: RequestFacts): ReturnType<ChangeQueries['of']> {
    if (request.status !== 'submitted') return undefined;
    const before = await this.rows.one(
      SNAPSHOTS,
      sql`parent_id = ${request.subjectId} AND ${request.id} = ANY(request_ids)`,
    );
    if (!before) return undefined;
    const now = await this.lookup.judgedBy(request);
    if (isOversize(before) || isOversize(now)) throw new Invalid('The record is too large to be compared.');
    const showsNotes = (await this.lookup.rights(caller, await this.lookup.parentOf(now.id))).readsDraft(
      now.id,
    );
    const shown = ({ content, files }: State): State => {
      const { internal_notes, ...open } = content;
      return { content: showsNotes ? content : open, files };
    };
    return heavyWork(() => changesBetween(shown(before), shown(now)));
  }

  @On(RequestSubmitted)
  @On(ChangesRequested)
  async take({ request }: RequestSubmitted | ChangesRequested): Promise<void> {
    if (!isRecordEntry(request)) return;
    await this.release({ request });
    const judged =
      request.type === 'community-submission'
        ? sql`drafts WHERE id = ${request.topicId}`
        : sql`records WHERE parent_id = ${request.subjectId} AND is_latest`;
    await this.db.query(
      sql`INSERT INTO record_snapshots AS kept (id, parent_id, request_ids, content, files)
        SELECT id || ':' || content_revision, parent_id, ${[request.id]}::uuid[], content, files FROM ${judged}
        ON CONFLICT (id) DO UPDATE SET request_ids = kept.request_ids || excluded.request_ids`,
      { writes: ['record_snapshots'] },
    );
  }

  @On(RequestAccepted)
  @On(RequestEnded)
  async release({ request }: Pick<RequestEnded, 'request'>): Promise<void> {
    if (!isRecordEntry(request)) return;
    const its = sql`parent_id = ${request.subjectId} AND ${request.id} = ANY(request_ids)`;
    await this.db.query(
      sql`WITH unused AS (DELETE FROM record_snapshots WHERE ${its} AND cardinality(request_ids) = 1)
        UPDATE record_snapshots SET request_ids = array_remove(request_ids, ${request.id}) WHERE ${its} AND cardinality(request_ids) > 1`,
      { writes: ['record_snapshots'] },
    );
  }
}
