import { Injectable } from '@nestjs/common';
import { DoiAssigned, DraftSaved } from '#contracts';
import { Database, defineJob, Events, Handles, Invalid, Outbox, Settings, sql } from '#kernel';
import { ownDoiIn } from '../domain/doi.js';
import { isOversize } from '../domain/oversize.js';
import { PublishedRecord } from '../domain/published-record.js';
import { NO_DATACITE } from './doi-reservations.js';
import { MintedDois } from './minted-dois.js';
import { Publishing } from './publishing.js';
import { RecordLookup } from './record-lookup.js';

const ASSIGN_DOIS = defineJob<{ after: string }>('records.assign-dois', 'bulk');
const BATCH = 50;

/** What was imported belongs to another repository. */
const LACKS_DOI = sql`doi IS NULL AND NOT (version_index = 1
  AND EXISTS (SELECT FROM record_parents WHERE id = records.parent_id AND import_key IS NOT NULL))`;

/** Gives DOIs to the versions that were published before there was a DataCite account, at an administrator's word. */
@Injectable()
export class OlderDois {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly settings: Settings,
    private readonly lookup: RecordLookup,
    private readonly publishing: Publishing,
    private readonly dois: MintedDois,
  ) {}

  count(): Promise<number> {
    return this.db.count(PublishedRecord, sql`WHERE ${LACKS_DOI}`);
  }

  async start(): Promise<void> {
    if (!this.settings.dataCite) throw new Invalid(NO_DATACITE);
    await this.db.transaction(() => this.outbox.add(ASSIGN_DOIS, [{ after: '' }]));
  }

  @Handles(ASSIGN_DOIS)
  async assignBatch({ after }: { after: string }): Promise<void> {
    const batch = await this.db.query<{ id: string }>(
      sql`SELECT id FROM records WHERE id > ${after} AND ${LACKS_DOI} ORDER BY id LIMIT ${BATCH}`,
    );
    for (const { id } of batch) await this.db.transaction(() => this.assign(id));
    const last = batch[BATCH - 1];
    if (last) await this.db.transaction(() => this.outbox.add(ASSIGN_DOIS, [{ after: last.id }]));
  }

  private async assign(id: string): Promise<void> {
    const doi = this.dois.for(id);
    if (!doi) throw new Error(NO_DATACITE);
    const parent = await this.lookup.lockEvenIfTakenDown(id);
    const [record, edit] = [await this.lookup.published(id), await this.lookup.draft(id)];
    if (!record || record.mintedDoi) return;
    // Its owner may be about to publish a DOI of its own.
    if ([record, edit].some((each) => each && (isOversize(each) || ownDoiIn(each.content)))) return;

    const revision = Math.max(record.lastRevision, edit?.revision ?? 0) + 1;
    Object.assign(record, {
      mintedDoi: edit?.mintedDoi ?? doi,
      revision,
      lastRevision: revision,
      updated: new Date(),
    });
    await this.db.update(record, 'mintedDoi', 'revision', 'lastRevision', 'updated');
    await this.events.publish(new DoiAssigned(await this.publishing.announce(id, parent), parent));
    if (!edit) return;
    edit.revision = revision;
    edit.reserveDoi(record.mintedDoi);
    await this.db.update(edit, 'mintedDoi', 'revision', 'updated');
    await this.events.publish(new DraftSaved(edit, parent, false));
  }
}
