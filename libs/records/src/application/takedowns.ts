import { Injectable } from '@nestjs/common';
import { DraftDiscarded, DraftSaved, RecordTakenDown } from '#contracts';
import { abridged, citationOf } from '#exports';
import { Database, Events, heavyIfBulky, type Precondition, Settings, type SignedIn, sql } from '#kernel';
import { shorten } from '#rules';
import type { Parent } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';
import type { Tombstone } from '../domain/takedown.js';
import { MintedDois } from './minted-dois.js';
import { Publishing } from './publishing.js';
import { RecordLookup } from './record-lookup.js';
import { bytesIn } from './stored-revisions.js';

export const MAX_TOMBSTONE_TEXT = 2000;

export type Grounds = Partial<Pick<Tombstone, 'note' | 'removal_reason' | 'citation_text' | 'is_visible'>>;

/** An administrator takes published versions out of view. No check is asked, and nothing is lost until a purge. */
@Injectable()
export class Takedowns {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly dois: MintedDois,
  ) {}

  takeDown(
    caller: SignedIn,
    id: string,
    { all_versions: allVersions = false, ...grounds }: Grounds & { all_versions?: boolean },
    precondition: Precondition,
  ): Promise<void> {
    return this.db.transaction(async () => {
      const parent = await this.lookup.lockEvenIfTakenDown(id);
      const meansTheRest = allVersions && !parent.isTakenDown && (await this.lookup.takedown(id));
      if (!meansTheRest) precondition((await this.lookup.existingRecord(id)).revision);
      const versions = await this.db.query<{ id: string }>(
        sql`SELECT id FROM records WHERE parent_id = ${parent.id} AND (${allVersions} OR id = ${id}) ORDER BY version_index`,
      );
      for (const version of versions)
        await this.takeOne(caller, await this.lookup.existingRecord(version.id), parent, grounds);
      await this.stripNextVersion(caller, parent);
    });
  }

  private async takeOne(
    caller: SignedIn,
    record: PublishedRecord,
    parent: Parent,
    grounds: Grounds,
  ): Promise<void> {
    const { id } = record;
    const removed = new Date();
    const tombstone: Tombstone = {
      note: grounds.note ?? '',
      removal_reason: grounds.removal_reason,
      removed_by: { user: caller.id },
      removal_date: removed.toISOString(),
      citation_text: grounds.citation_text ?? (await this.citationOf(record)),
      is_visible: grounds.is_visible ?? true,
    };
    const edit = await this.lookup.draft(id);
    if (edit) await this.events.publish(new DraftDiscarded(edit, parent, caller));
    await this.db.query(sql`
      WITH version AS (DELETE FROM records WHERE id = ${id} RETURNING *),
        edit AS (DELETE FROM drafts WHERE id = ${id} RETURNING *),
        snapshots AS (DELETE FROM record_snapshots WHERE parent_id = ${parent.id} AND starts_with(id, ${`${id}:`}))
      INSERT INTO record_takedowns (id, parent_id, version_index, title, is_public, minted_doi, community_ids, tombstone, removed,
        last_revision, content_revision, content, files, created, embargo_end, embargo_plan, edit_content, edit_title, edit_doi)
      SELECT v.id, v.parent_id, v.version_index, v.title, v.is_public, v.minted_doi, ${parent.communityIds}::uuid[],
        ${JSON.stringify(tombstone)}, ${removed}, greatest(v.last_revision, edit.revision), v.content_revision, v.content, v.files,
        v.created, v.embargo_end, v.embargo_plan, edit.content, edit.title, edit.minted_doi
      FROM version AS v LEFT JOIN edit ON true`);
    await this.publishing.findLatest(parent);
    await this.dois.follow(record, parent);
    const was = parent.isTakenDown ? 'last' : record.isLatest ? 'latest' : 'older';
    await this.events.publish(new RecordTakenDown(record, parent, was, caller));
  }

  /** Of a restricted record, a tombstone must not tell even the title. */
  private async citationOf(record: PublishedRecord): Promise<string> {
    if (!record.isPublic) return '';
    const { id, content, pids, created } = record;
    const addresses = { page: `${this.settings.publicUrl}/records/${id}`, files: '' };
    return heavyIfBulky(() => {
      const cited = abridged({ id, metadata: content.metadata, pids, created: created.toISOString() });
      return cited ? shorten(citationOf(cited, addresses), MAX_TOMBSTONE_TEXT).toWellFormed() : '';
    });
  }

  /** The draft of a new version may have taken over files that no published version has any more. */
  private async stripNextVersion(caller: SignedIn, parent: Parent): Promise<void> {
    const draft = await this.lookup.nextDraft(parent.id);
    if (!draft) return;
    const ofRecord = sql`parent_id = ${parent.id}`;
    const withdrawn = await this.db.query<{ id: string }>(
      sql`${bytesIn(sql`record_takedowns`, ofRecord)} EXCEPT ${bytesIn(sql`records`, ofRecord)}`,
    );
    const filesRemoved = draft.dropFilesWith(new Set(withdrawn.map(({ id }) => id)));
    if (filesRemoved === 0) return;
    await this.db.update(draft, 'files', 'revision', 'contentRevision', 'updated');
    await this.events.publish(
      new DraftSaved(draft, parent, false, { caller, fields: () => [], filesAdded: 0, filesRemoved }),
    );
  }
}
