import { Injectable } from '@nestjs/common';
import { DraftSaved, RecordPublished } from '#contracts';
import { Database, On, sql } from '#kernel';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';

/** Writes a request's timeline, and with it its last activity and its number of comments. Its callers hold the subject's lock. */
@Injectable()
export class Timeline {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
  ) {}

  async add(entry: TimelineEntry): Promise<void> {
    await this.db.insert(entry);
    await this.follow(entry, entry.type === 'C' ? 1 : 0);
  }

  /** After it has been reworded or retracted, which is no activity. */
  async saveComment(entry: TimelineEntry): Promise<void> {
    await this.db.update(entry);
    if (entry.type !== 'C')
      await this.db.query(
        sql`UPDATE requests SET comment_count = comment_count - 1 WHERE id = ${entry.requestId}`,
      );
  }

  @On(DraftSaved)
  async noteEdit({ draft, parent, edit }: DraftSaved): Promise<void> {
    if (!edit) return;
    for (const { id, type, status, topicId } of await this.lookup.pendingOn([parent.id])) {
      if (type !== 'community-submission' || status !== 'submitted' || topicId !== draft.id) continue;
      const last = await this.db.selectOne(
        TimelineEntry,
        sql`WHERE id = (SELECT id FROM request_events WHERE request_id = ${id} ORDER BY position DESC LIMIT 1)
          AND type = 'L' AND payload ->> 'event' = 'edited' AND author_id = ${edit.caller.id}`,
      );
      const entry = last ?? TimelineEntry.log(id, edit.caller.id, 'edited');
      entry.takeIn(edit);
      await (last ? this.db.update(entry) : this.db.insert(entry));
      await this.follow(entry, 0);
    }
  }

  /** An inclusion is about the published record, so its drafts are no news until then. */
  @On(RecordPublished)
  async notePublication({ record, parent, caller, isEdit }: RecordPublished): Promise<void> {
    if (record.id !== parent.latestId) return;
    const reason = isEdit ? 'Published an edit of the record.' : 'Published a new version.';
    for (const { id, type } of await this.lookup.pendingOn([parent.id]))
      if (type === 'community-inclusion') await this.add(TimelineEntry.log(id, caller.id, 'edited', reason));
  }

  private async follow({ requestId, updated }: TimelineEntry, comments: number): Promise<void> {
    await this.db.query(
      sql`UPDATE requests SET last_activity = ${updated}, comment_count = comment_count + ${comments} WHERE id = ${requestId}`,
      { writes: ['requests'] },
    );
  }
}
