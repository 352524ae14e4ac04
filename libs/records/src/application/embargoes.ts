import { Injectable } from '@nestjs/common';
import { CommunityQueries, DraftSaved, EmbargoEnded, type EmbargoOutcome } from '#contracts';
import { Database, defineJob, Events, Handles, type JobAttempt, Log, sql } from '#kernel';
import { grantsSameAccess } from '../domain/content.js';
import { Draft } from '../domain/draft.js';
import { afterEmbargo, endOfEmbargo, today } from '../domain/embargo.js';
import { isOversize } from '../domain/oversize.js';
import type { Parent } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { anyRestricted } from './fitness.js';
import { Publishing } from './publishing.js';
import { RecordLookup } from './record-lookup.js';

const END_EMBARGOES = defineJob<object>('records.end-embargoes', 'bulk', { everyMs: 60_000 });
const BATCH = 1000;

/** Opens records on their day, in UTC, or else asks their owners. No check is asked. */
@Injectable()
export class Embargoes {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly log: Log,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly communities: CommunityQueries,
  ) {}

  @Handles(END_EMBARGOES)
  async endDue(_: object, { signal }: JobAttempt): Promise<void> {
    const due = await this.db.query<{ id: string }>(
      sql`SELECT id FROM records WHERE embargo_plan IS NOT NULL AND embargo_end <= ${today()} LIMIT ${BATCH}`,
    );
    for (const { id } of due) {
      if (signal.aborted) return;
      // It stays due, and holds up no other.
      await this.db
        .transaction(() => this.end(id))
        .catch((error: unknown) => {
          this.log.error(`could not end the embargo of ${id}`, error);
        });
    }
  }

  private async end(id: string): Promise<void> {
    const parent = await this.lookup.lock(id);
    const record = await this.lookup.existingRecord(id);
    if (record.embargoPlan === null || (record.embargoEnd ?? '') > today()) return;
    const outcome = await this.outcomeFor(record, parent);
    if (outcome !== 'lifted') {
      record.embargoPlan = null;
      await this.db.update(record, 'embargoPlan');
      await this.events.publish(new EmbargoEnded(record, parent, outcome));
      return;
    }
    const edit = await this.lookup.draft(id);
    const opened = Draft.editing(record);
    opened.revision = Math.max(opened.revision, edit?.revision ?? 0);
    opened.save({ ...record.content, access: afterEmbargo(record.content.access) });
    await this.events.publish(new EmbargoEnded(await this.publishing.store(opened, parent), parent, outcome));
    if (edit) await this.follow(edit, record, opened.revision, parent);
  }

  private async outcomeFor(record: PublishedRecord, { communityIds }: Parent): Promise<EmbargoOutcome> {
    if (record.embargoPlan === 'ask' || !endOfEmbargo(record.content.access)) return 'was-past';
    if (isOversize(record)) return 'too-large';
    const isInRestricted = anyRestricted(communityIds, await this.communities.withParents(communityIds));
    return isInRestricted ? 'in-restricted-community' : 'lifted';
  }

  /** An open edit would close the record again. One that has changed the access is left as its owner wants it. */
  private async follow(
    edit: Draft,
    embargoed: PublishedRecord,
    revision: number,
    parent: Parent,
  ): Promise<void> {
    const isUntouched = !isOversize(edit) && grantsSameAccess(edit.content.access, embargoed.content.access);
    // It must come after the record's new revision, so that no ETag is used twice.
    edit.revision = revision + 1;
    if (isUntouched) edit.save({ ...edit.content, access: afterEmbargo(edit.content.access) });
    await this.db.update(edit, 'content', 'revision', 'contentRevision', 'updated');
    await this.events.publish(new DraftSaved(edit, parent, false));
  }
}
