import { Injectable } from '@nestjs/common';
import { CommunityQueries, DraftSaved, RecordPurged, RecordRestored } from '#contracts';
import { Conflict, contains, Database, Events, type Page, type Search, type SignedIn, sql } from '#kernel';
import { today } from '../domain/embargo.js';
import type { Parent } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { Takedown } from '../domain/takedown.js';
import { anyRestricted } from './fitness.js';
import { Publishing } from './publishing.js';
import { Quotas } from './quotas.js';
import { RecordLookup } from './record-lookup.js';
import { StoredFiles } from './stored-files.js';
import { bytesIn } from './stored-revisions.js';
import type { Grounds } from './takedowns.js';

const LEAVE_FIRST = 'Take the record out of it first, with DELETE /api/records/{id}/communities.';

/** What an administrator can do with a version that has been taken down: restore it, or purge it. */
@Injectable()
export class TakenDownVersions {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly stored: StoredFiles,
    private readonly quotas: Quotas,
    private readonly communities: CommunityQueries,
  ) {}

  search(search: Search): Promise<Page<Takedown>> {
    const text = sql`concat_ws(' ', id, parent_id, minted_doi, title, tombstone ->> 'note')`;
    return search.run(this.db, Takedown, sql`WHERE ${contains(text, search.q)}`, [
      sql`removed`,
      sql`version_index`,
      sql`id`,
    ]);
  }

  /** The published versions that have some of its files too, and so still serve them. */
  async sharingFilesWith({ id, parentId }: Takedown): Promise<string[]> {
    const sharing = await this.db.query<{ id: string }>(sql`
      SELECT id FROM records WHERE parent_id = ${parentId} AND EXISTS (
        SELECT FROM json_array_elements(files) AS file
        WHERE file #>> '{bytes,id}' IN (${bytesIn(sql`record_takedowns AS down`, sql`down.id = ${id}`)}))
      ORDER BY version_index`);
    return sharing.map((version) => version.id);
  }

  restore(caller: SignedIn, id: string): Promise<{ record: PublishedRecord; parent: Parent }> {
    return this.db.transaction(async () => {
      const { takedown, parent } = await this.open(id);
      if (takedown.purged) throw new Conflict('This version has been purged, and cannot be restored.');
      const latest = parent.isTakenDown ? undefined : await this.lookup.existingRecord(parent.latestId ?? id);
      const leads = takedown.versionIndex > (latest?.versionIndex ?? 0);
      await this.requireWelcome(takedown, parent, leads);
      // Revisions count on across versions, so that a curator who names one cannot mean another version's.
      const passed = leads ? (latest?.revision ?? 0) : 0;
      await this.db.query(sql`
        WITH down AS (DELETE FROM record_takedowns WHERE id = ${id} RETURNING *, greatest(last_revision, ${passed}) + 1 AS next),
        edit AS (
          INSERT INTO drafts (id, parent_id, version_index, revision, content_revision, title, content, files, created, updated,
            minted_doi, is_edit)
          SELECT id, parent_id, version_index, next + 1, next + 1, edit_title, edit_content, files, created, now(), edit_doi, true
          FROM down WHERE edit_content IS NOT NULL)
        INSERT INTO records (id, parent_id, version_index, revision, content_revision, title, content, files, created, updated,
          minted_doi, is_public, is_latest, last_revision, embargo_end, embargo_plan)
        SELECT id, parent_id, version_index, next, CASE WHEN content_revision > ${passed} THEN content_revision ELSE next END,
          title, content, files, created, now(), minted_doi, is_public, false, next, embargo_end,
          -- Nobody should be surprised by a record that opens the moment it is back.
          CASE WHEN embargo_plan IS NOT NULL AND embargo_end <= ${today()} THEN 'ask' ELSE embargo_plan END
        FROM down`);
      await this.publishing.findLatest(parent);
      const record = await this.publishing.announce(id, parent);
      await this.events.publish(new RecordRestored(record, parent, caller));
      const edit = await this.lookup.draft(id);
      if (edit) await this.events.publish(new DraftSaved(edit, parent, false));
      return { record, parent };
    });
  }

  /** What is left out stays. */
  reword(id: string, changes: Grounds): Promise<Takedown> {
    return this.db.transaction(async () => {
      const { takedown } = await this.open(id);
      const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
      takedown.tombstone = { ...takedown.tombstone, ...Object.fromEntries(given) };
      await this.db.update(takedown, 'tombstone');
      return takedown;
    });
  }

  /** Bytes that another version has too stay until that is purged. Asking again changes nothing. */
  async purge(id: string): Promise<Takedown> {
    const { takedown, parent, unused } = await this.db.transaction(async () => {
      const open = await this.open(id);
      const bytes = await this.db.query<{ id: string }>(
        bytesIn(sql`record_takedowns AS down`, sql`down.id = ${id}`),
      );
      open.takedown.purged ??= new Date();
      // The ids of its bytes stay, to tell which versions still serve them.
      await this.db.query(sql`
        UPDATE record_takedowns SET purged = ${open.takedown.purged}, content = '{}', edit_content = NULL, edit_title = NULL,
          files = ${JSON.stringify(bytes.map((each) => ({ bytes: each })))}
        WHERE id = ${id}`);
      await this.events.publish(new RecordPurged(id, open.parent.id));
      return {
        ...open,
        unused: await this.stored.dropUnused(
          open.parent,
          bytes.map((each) => each.id),
        ),
      };
    });
    await this.stored.remove(unused);
    await this.quotas.refresh(parent.ownerId);
    return takedown;
  }

  private async open(id: string): Promise<{ takedown: Takedown; parent: Parent }> {
    const parent = await this.lookup.lockEvenIfTakenDown(id);
    const takedown = await this.lookup.takedown(id);
    if (!takedown) throw new Conflict('This version has not been taken down.');
    return { takedown, parent };
  }

  /** A restore passes no gate, so it must not put anything into a community that the takedown did not take out. */
  private async requireWelcome(takedown: Takedown, parent: Parent, leads: boolean): Promise<void> {
    const entered = parent.placements.find(
      ({ communityId, viaChild }) => !viaChild && !takedown.communityIds.includes(communityId),
    );
    const known = await this.communities.withParents(parent.communityIds);
    const named = (communityId: string): string =>
      `the community "${known.get(communityId)?.slug ?? communityId}"`;
    if (leads && entered)
      throw new Conflict(
        `The record has since entered ${named(entered.communityId)}, which has not judged this version. ${LEAVE_FIRST}`,
      );
    const restricted = takedown.isPublic && parent.communityIds.find((each) => anyRestricted([each], known));
    if (restricted)
      throw new Conflict(
        `This version is public, and ${named(restricted)} is now restricted. ${LEAVE_FIRST}`,
      );
  }
}
