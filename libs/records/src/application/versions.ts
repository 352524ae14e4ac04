import { Injectable } from '@nestjs/common';
import { DraftSaved } from '#contracts';
import { type Caller, Database, Events, Forbidden, sql } from '#kernel';
import { Draft } from '../domain/draft.js';
import { isOversize } from '../domain/oversize.js';
import type { Parent } from '../domain/parent.js';
import { RecordLookup } from './record-lookup.js';

/** Starts the drafts that follow a first publish. Asking again gives the draft that is there. */
@Injectable()
export class Versions {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
  ) {}

  edit(caller: Caller, id: string): Promise<{ draft: Draft; parent: Parent }> {
    return this.db.transaction(async () => {
      const parent = await this.lookup.lock(id);
      if (!(await this.lookup.rights(caller, parent)).edit)
        throw new Forbidden('You may not edit this record.');
      const draft =
        (await this.lookup.draft(id)) ??
        (await this.begin(Draft.editing(await this.lookup.existingRecord(id)), parent));
      return { draft, parent };
    });
  }

  next(caller: Caller, id: string): Promise<{ draft: Draft; parent: Parent }> {
    return this.db.transaction(async () => {
      const parent = await this.lookup.lock(id);
      if (!(await this.lookup.rights(caller, parent)).own)
        throw new Forbidden('Only the owner may make a new version.');
      const latest = await this.lookup.existingRecord(parent.latestId ?? id);
      const begun = await this.lookup.nextDraft(parent.id);
      if (begun) return { draft: begun, parent };
      // One that has been taken down keeps its number.
      const [down] = await this.db.query<{ index: number | null }>(
        sql`SELECT max(version_index) AS index FROM record_takedowns WHERE parent_id = ${parent.id}`,
      );
      const index = Math.max(latest.versionIndex, down?.index ?? 0) + 1;
      return { draft: await this.begin(Draft.following(latest, parent, index), parent), parent };
    });
  }

  private async begin(draft: Draft, parent: Parent): Promise<Draft> {
    if (isOversize(draft)) {
      // Only an update writes unparsed JSON.
      await this.db.insert(Object.assign(new Draft(), draft, { content: {}, files: [] }));
      await this.db.update(draft, 'content', 'files');
    } else await this.db.insert(draft);
    await this.events.publish(new DraftSaved(await this.lookup.withDueDoi(draft), parent, false));
    return draft;
  }
}
