import { Injectable } from '@nestjs/common';
import { Database, type FieldError, Outbox, Settings, sql } from '#kernel';
import { idInDoi, mintDoi, ownDoiIn } from '../domain/doi.js';
import type { Draft } from '../domain/draft.js';
import type { Parent } from '../domain/parent.js';
import type { Revision } from '../domain/revision.js';
import { REGISTER_DOI } from './doi-registrations.js';
import { RecordLookup } from './record-lookup.js';

export const BORROWED_DOI: FieldError = {
  field: 'pids.doi',
  messages: ['This DOI was made here for another record or version. Take it out, and this one gets its own.'],
};

/** Gives out the DOIs that are made here. The caller holds the record's lock. */
@Injectable()
export class MintedDois {
  constructor(
    private readonly db: Database,
    private readonly outbox: Outbox,
    private readonly settings: Settings,
    private readonly lookup: RecordLookup,
  ) {}

  /** Undefined without DataCite. */
  for(id: string): string | undefined {
    return this.settings.dataCite && mintDoi(this.settings.dataCite.prefix, id);
  }

  /** An edit gets one only in place of its own: about versions that never had one, the operator decides. */
  async mintAtPublishing(draft: Draft): Promise<void> {
    const doi = this.for(draft.id);
    if (!doi || draft.mintedDoi || ownDoiIn(draft.content)) return;
    if (!draft.isEdit || ownDoiIn((await this.lookup.existingRecord(draft.id)).content))
      draft.mintedDoi = doi;
  }

  /** After any change to a version. The first that has a minted DOI brings the one that they all share. */
  async follow({ id, mintedDoi }: Pick<Revision, 'id' | 'mintedDoi'>, parent: Parent): Promise<void> {
    if (mintedDoi && !parent.doi) {
      parent.doi = mintDoi(mintedDoi.replace(/\/.*/, ''), parent.id);
      await this.db.update(parent, 'doi');
    }
    await this.outbox.add(REGISTER_DOI, [
      ...(mintedDoi ? [{ doi: mintedDoi, id, parentId: parent.id }] : []),
      ...(parent.doi ? [{ doi: parent.doi, id: parent.id, parentId: parent.id }] : []),
    ]);
  }

  /** The ids of those whose own DOI was minted for something else, to which it will always lead. */
  async borrowing(drafts: readonly Revision[]): Promise<Set<string>> {
    const ids = drafts.flatMap(({ content }) => idInDoi(ownDoiIn(content) ?? '') ?? []);
    if (ids.length === 0) return new Set();
    const minted = await this.db.query<{ doi: string | null }>(
      sql`SELECT doi FROM (
        SELECT id, doi FROM record_parents UNION ALL SELECT id, minted_doi FROM records
        UNION ALL SELECT id, minted_doi FROM drafts UNION ALL SELECT id, minted_doi FROM record_takedowns
      ) AS minted WHERE id = ANY(${ids})`,
      { writes: [] },
    );
    const borrowers = drafts.filter(({ content }) => minted.some(({ doi }) => doi === ownDoiIn(content)));
    return new Set(borrowers.map(({ id }) => id));
  }
}
