import { Injectable } from '@nestjs/common';
import { RecordPublished, RecordPublishing, VersionAccepted } from '#contracts';
import { type Caller, Database, Events, On, type Precondition, SearchIndex, sql } from '#kernel';
import type { Draft } from '../domain/draft.js';
import { endOfEmbargo, today } from '../domain/embargo.js';
import type { Parent } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { onlyWithdraws } from '../domain/withdrawal.js';
import { INDEXED_RECORDS } from '../search/record-index.js';
import { Drafts } from './drafts.js';
import { RecordLookup } from './record-lookup.js';

@Injectable()
export class Publishing {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
    private readonly drafts: Drafts,
    private readonly index: SearchIndex,
  ) {}

  publishOwn(
    caller: Caller,
    id: string,
    precondition: Precondition,
  ): Promise<{ record: PublishedRecord; parent: Parent }> {
    return this.db.transaction(async () => {
      const { draft, parent } = await this.drafts.openForEditing(caller, id);
      precondition(draft.revision);
      return { record: await this.publish(caller, draft, parent), parent };
    });
  }

  @On(VersionAccepted)
  async publishAccepted({ draftId, caller }: VersionAccepted): Promise<void> {
    await this.publish(caller, await this.lookup.existingDraft(draftId), await this.lookup.parentOf(draftId));
  }

  /** The only way by which a draft becomes a record. The caller holds the record's lock. */
  async publish(caller: Caller, draft: Draft, parent: Parent): Promise<PublishedRecord> {
    await this.events.gate(new RecordPublishing(draft, parent, caller, await this.kindOf(draft, parent)));
    const record = await this.store(draft, parent);
    await this.db.delete(draft);
    await this.events.publish(new RecordPublished(record, parent, caller, draft.isEdit));
    return record;
  }

  /** Passes no gate: beside `publish`, only an import and the end of an embargo call it. */
  async store(draft: Draft, parent: Parent): Promise<PublishedRecord> {
    if (!draft.isEdit) {
      if (parent.latestId !== null) draft.succeed(await this.lookup.existingRecord(parent.latestId));
      await this.db.query(
        sql`UPDATE records SET is_latest = false WHERE parent_id = ${parent.id} AND is_latest`,
      );
      parent.latestId = draft.id;
      parent.hasNextDraft = false;
      await this.db.update(parent, 'latestId');
    }
    const now = new Date();
    const end = endOfEmbargo(draft.content.access) ?? null;
    const plan = end && (end > today() ? 'lift' : 'ask');
    await this.db.query(sql`
      INSERT INTO records (id, parent_id, version_index, revision, content_revision, title, content, files,
        created, updated, is_public, is_latest, last_revision, embargo_end, embargo_plan)
      VALUES (${draft.id}, ${parent.id}, ${draft.versionIndex}, ${draft.revision}, ${draft.contentRevision}, ${draft.title},
        ${JSON.stringify(draft.content)}, ${JSON.stringify(draft.files)}, ${now}, ${now}, ${draft.openToPublic}, true, ${draft.revision}, ${end}, ${plan})
      ON CONFLICT (id) DO UPDATE SET revision = excluded.revision, content_revision = excluded.content_revision,
        title = excluded.title, content = excluded.content, updated = excluded.updated,
        is_public = excluded.is_public, last_revision = excluded.revision, embargo_end = excluded.embargo_end,
        embargo_plan = CASE WHEN records.embargo_end = excluded.embargo_end THEN records.embargo_plan ELSE excluded.embargo_plan END`);
    await this.db.query(sql`
      UPDATE records SET stands_in = NOT stands_in WHERE parent_id = ${parent.id} AND stands_in <> (NOT is_latest AND is_public
        AND version_index = (SELECT max(version_index) FROM records WHERE parent_id = ${parent.id} AND is_public))`);
    const record = await this.lookup.existingRecord(draft.id);
    await this.index.write(INDEXED_RECORDS, record);
    return record;
  }

  private async kindOf(draft: Draft, parent: Parent): Promise<RecordPublishing['kind']> {
    if (!draft.isEdit) return parent.latestId === null ? 'first' : 'version';
    return onlyWithdraws(await this.lookup.existingRecord(draft.id), draft) ? 'withdrawal' : 'edit';
  }
}
