import { Injectable } from '@nestjs/common';
import { DraftSaved } from '#contracts';
import { type Caller, Database, Events, Invalid, NotFound } from '#kernel';
import { ownDoiIn, withoutDoi } from '../domain/doi.js';
import { refuseOversize } from '../domain/oversize.js';
import { Drafts, type OpenDraft } from './drafts.js';
import { MintedDois } from './minted-dois.js';
import { RecordLookup } from './record-lookup.js';

export const NO_DATACITE =
  'This repository gives out no DOIs, as it has no DataCite account. A DOI from elsewhere can be entered in pids.doi.';

/** A draft's DOI can be known before it is published. DataCite hears nothing of it until then. */
@Injectable()
export class DoiReservations {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly lookup: RecordLookup,
    private readonly drafts: Drafts,
    private readonly dois: MintedDois,
  ) {}

  reserve(caller: Caller, id: string): Promise<OpenDraft> {
    return this.change(caller, id, (open, doi) => {
      const had = ownDoiIn(open.draft.content) ?? open.draft.mintedDoi;
      if (had) throw Invalid.field('pids.doi', `The draft has the DOI ${had} already.`);
      return this.keep(open, doi);
    });
  }

  /** As in InvenioRDM, it drops a DOI of the draft's own too. */
  drop(caller: Caller, id: string): Promise<OpenDraft> {
    return this.change(caller, id, async (open) => {
      const { content, mintedDoi } = open.draft;
      if (ownDoiIn(content))
        return this.drafts.save(
          caller,
          id,
          { ...content, pids: withoutDoi(content, content) },
          () => undefined,
        );
      if (!mintedDoi) throw new NotFound('The draft has no DOI.');
      if ((await this.lookup.published(id))?.mintedDoi)
        throw Invalid.field('pids.doi', `The DOI ${mintedDoi} has been published, and stays for good.`);
      return this.keep(open, null);
    });
  }

  private change(
    caller: Caller,
    id: string,
    work: (open: OpenDraft, doi: string) => Promise<OpenDraft>,
  ): Promise<OpenDraft> {
    return this.db.transaction(async () => {
      const open = await this.drafts.openForEditing(caller, id);
      // One that was reserved while there was an account can still be dropped.
      const doi = open.draft.mintedDoi ?? this.dois.for(id);
      if (!doi) throw Invalid.field('pids.doi', NO_DATACITE);
      refuseOversize(open.draft);
      return work(open, doi);
    });
  }

  private async keep(open: OpenDraft, doi: string | null): Promise<OpenDraft> {
    open.draft.reserveDoi(doi);
    await this.db.update(open.draft, 'mintedDoi', 'revision', 'updated');
    await this.events.publish(new DraftSaved(open.draft, open.parent, false));
    return open;
  }
}
