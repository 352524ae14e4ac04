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
import { MintedDois } from './minted-dois.js';
import { RecordLookup } from './record-lookup.js';

@Injectable()
export class Publishing {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
    private readonly drafts: Drafts,
    private readonly index: SearchIndex,
    private readonly dois: MintedDois,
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
    draft.takeDueDoi();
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
        created, updated, is_public, is_latest, last_revision, embargo_end, embargo_plan, minted_doi)
      VALUES (${draft.id}, ${parent.id}, ${draft.versionIndex}, ${draft.revision}, ${draft.contentRevision}, ${draft.title},
        ${JSON.stringify(draft.content)}, ${JSON.stringify(draft.files)}, ${now}, ${now}, ${draft.openToPublic}, true, ${draft.revision}, ${end}, ${plan},
        ${draft.mintedDoi})
      ON CONFLICT (id) DO UPDATE SET revision = excluded.revision, content_revision = excluded.content_revision,
        title = excluded.title, content = excluded.content, updated = excluded.updated,
        is_public = excluded.is_public, last_revision = excluded.revision, embargo_end = excluded.embargo_end,
        minted_doi = coalesce(records.minted_doi, excluded.minted_doi),
        embargo_plan = CASE WHEN records.embargo_end = excluded.embargo_end THEN records.embargo_plan ELSE excluded.embargo_plan END`);
    await this.markStandIn(parent);
    return this.announce(draft.id, parent);
  }

  /** After a version's row has been written: search and DataCite follow it. */
  async announce(id: string, parent: Parent): Promise<PublishedRecord> {
    const record = await this.lookup.existingRecord(id);
    await this.index.write(INDEXED_RECORDS, record);
    await this.dois.follow(record, parent);
    return record;
  }

  /** After a version has been taken down or restored. */
  async findLatest(parent: Parent): Promise<void> {
    const [newest] = await this.db.query<{ id: string }>(
      sql`SELECT id FROM records WHERE parent_id = ${parent.id} ORDER BY version_index DESC LIMIT 1`,
    );
    Object.assign(parent, { latestId: newest?.id ?? parent.latestId, isTakenDown: !newest });
    await this.db.update(parent, 'latestId', 'isTakenDown');
    await this.db.query(
      sql`UPDATE records SET is_latest = NOT is_latest WHERE parent_id = ${parent.id} AND is_latest <> (id = ${parent.latestId})`,
    );
    await this.markStandIn(parent);
  }

  private async markStandIn(parent: Parent): Promise<void> {
    await this.db.query(sql`
      UPDATE records SET stands_in = NOT stands_in WHERE parent_id = ${parent.id} AND stands_in <> (NOT is_latest AND is_public
        AND version_index = (SELECT max(version_index) FROM records WHERE parent_id = ${parent.id} AND is_public))`);
  }

  private async kindOf(draft: Draft, parent: Parent): Promise<RecordPublishing['kind']> {
    if (!draft.isEdit) return parent.latestId === null ? 'first' : 'version';
    return onlyWithdraws(await this.lookup.existingRecord(draft.id), draft) ? 'withdrawal' : 'edit';
  }
}
