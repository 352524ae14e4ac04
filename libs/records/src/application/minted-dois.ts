import { Injectable } from '@nestjs/common';
import { Database, type FieldError, Outbox, Settings, sql } from '#kernel';
import { isDoi } from '#rules';
import { idInDoi, mintDoi, ownDoiIn } from '../domain/doi.js';
import type { Parent } from '../domain/parent.js';
import type { Revision } from '../domain/revision.js';
import { REGISTER_DOI } from './doi-registrations.js';

const BORROWED =
  'This DOI is that of another record or version here. Take it out, and this one gets its own.';
const MALFORMED =
  'This is not a DOI such as 10.1234/example. Correct it, or take it out to get one from this repository.';

/** Gives out the DOIs that are made here. */
@Injectable()
export class MintedDois {
  constructor(
    private readonly db: Database,
    private readonly outbox: Outbox,
    private readonly settings: Settings,
  ) {}

  /** Undefined without DataCite. */
  for(id: string): string | undefined {
    return this.settings.dataCite && mintDoi(this.settings.dataCite.prefix, id);
  }

  /** After any change to a version, under its lock. The first that has a minted DOI brings the one that they all share. */
  async follow({ id, mintedDoi }: Pick<Revision, 'id' | 'mintedDoi'>, parent: Parent): Promise<void> {
    if (mintedDoi && !parent.doi) {
      parent.doi = mintDoi(mintedDoi.replace(/\/.*/, ''), parent.id);
      await this.db.update(parent, 'doi');
    }
    if (mintedDoi) await this.register(mintedDoi, id, parent);
    if (parent.doi) await this.register(parent.doi, parent.id, parent);
  }

  /** What is wrong with the DOIs that these drafts give as their own, by their ids. */
  async faultsOf(drafts: readonly Revision[]): Promise<Map<string, FieldError>> {
    const owners = await this.ownersOf(
      drafts.flatMap(({ content }) => idInDoi(ownDoiIn(content) ?? '') ?? []),
    );
    const faults = new Map<string, FieldError>();
    for (const { id, content, dueDoi } of drafts) {
      const doi = ownDoiIn(content);
      if (doi === undefined) continue;
      const fault = (owners.get(doi) ?? id) !== id ? BORROWED : dueDoi && !isDoi(doi) && MALFORMED;
      if (fault) faults.set(id, { field: 'pids.doi', messages: [fault] });
    }
    return faults;
  }

  /** For the DOI that each of these versions or parents has, or would get, its id. */
  private async ownersOf(ids: string[]): Promise<Map<string | undefined, string>> {
    if (ids.length === 0) return new Map();
    const known = await this.db.query<{ id: string; doi: string | null }>(
      sql`SELECT id, doi FROM (
        SELECT id, doi FROM record_parents UNION ALL SELECT id, minted_doi FROM records
        UNION ALL SELECT id, minted_doi FROM drafts UNION ALL SELECT id, minted_doi FROM record_takedowns
      ) AS known WHERE id = ANY(${ids})`,
      { writes: [] },
    );
    return new Map(known.map(({ id, doi }) => [doi ?? this.for(id), id]));
  }

  /** The new job does the work of those that an outage or a refusal has left. Only a DOI that was sent can have such. */
  private async register(doi: string, id: string, parent: Parent): Promise<void> {
    const ticket = { doi, id, parentId: parent.id };
    const sent = await this.db.query(sql`SELECT FROM sent_dois WHERE doi = ${doi}`);
    if (sent.length > 0) await this.outbox.dropUnsuccessful(REGISTER_DOI, ticket);
    await this.outbox.add(REGISTER_DOI, [ticket]);
  }
}
