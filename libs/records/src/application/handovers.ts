import { Injectable } from '@nestjs/common';
import { PeopleQueries, RecordHandedOver } from '#contracts';
import { Database, Events, Invalid, type SignedIn, sql } from '#kernel';
import { RecordLookup } from './record-lookup.js';
import { FILE_LISTS } from './stored-revisions.js';

@Injectable()
export class Handovers {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
    private readonly people: PeopleQueries,
  ) {}

  /** All its versions and drafts. Its files count against the new owner's quota, even beyond it. */
  handOver(administrator: SignedIn, recordId: string, userId: string): Promise<void> {
    return this.db.transaction(async () => {
      const parent = await this.lookup.lock(recordId);
      const heir = (await this.people.byIds([userId])).get(userId);
      if (!heir?.active) throw Invalid.field('user', 'The new owner must be an active user.');
      const formerId = parent.ownerId;
      if (heir.id === formerId) return;
      parent.ownerId = heir.id;
      await this.db.update(parent, 'ownerId');
      const shown = (await this.lookup.published(recordId)) ?? (await this.lookup.existingDraft(recordId));
      await this.db.query(sql`
        UPDATE stored_files SET owner_id = ${heir.id} WHERE id IN (
          SELECT unnest(ARRAY(SELECT value FROM json_each_text(entry #> '{parts,received}')) || (entry #>> '{bytes,id}'))
          FROM ${FILE_LISTS}, json_array_elements(files) AS entry WHERE parent_id = ${parent.id})`);
      await this.events.publish(new RecordHandedOver(shown, parent, formerId, administrator));
    });
  }
}
