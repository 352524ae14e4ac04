import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { abridged, MAX_EXPORTED_CHARACTERS, registrationOf } from '#exports';
import { Database, defineJob, GiveUp, Handles, heavyWork, type JobAttempt, Settings, sql } from '#kernel';
import { isDoi, type JsonObject } from '#rules';
import { pidsOf } from '../domain/doi.js';
import { isOversize } from '../domain/oversize.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { DataCite } from '../infrastructure/datacite.js';
import { RecordLookup } from './record-lookup.js';

/** `id` is a version's, or the parent's for the DOI that its versions share. */
interface Ticket {
  doi: string;
  id: string;
  parentId: string;
}

// Enough attempts for an outage of weeks.
export const REGISTER_DOI = defineJob<Ticket>('records.register-doi', 'dois', { attempts: 5000 });
const LISTED_VERSIONS = 1000;

/** Makes what DataCite has of a DOI follow its record: findable while that is public, and else hidden or unknown. */
@Injectable()
export class DoiRegistrations {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly lookup: RecordLookup,
    private readonly dataCite: DataCite,
  ) {}

  /** It looks again after each call, since a job for a later change may have overtaken that. */
  @Handles(REGISTER_DOI)
  async register(ticket: Ticket, { signal }: JobAttempt): Promise<void> {
    let sent: JsonObject | undefined;
    for (
      let due = await this.dueFor(ticket);
      due && !isDeepStrictEqual(due, sent);
      due = await this.dueFor(ticket)
    ) {
      await this.db.query(sql`INSERT INTO sent_dois (doi) VALUES (${ticket.doi}) ON CONFLICT DO NOTHING`);
      await this.dataCite.put(ticket.doi, due, signal);
      sent = due;
    }
  }

  private async dueFor(ticket: Ticket): Promise<JsonObject | undefined> {
    const { doi, id, parentId } = ticket;
    const versions = id === parentId ? await this.publicVersionsOf(parentId) : [];
    const record = await this.lookup.published(versions[0]?.id ?? id);
    if (!record?.isPublic) {
      const known = await this.db.query(sql`SELECT FROM sent_dois WHERE doi = ${doi}`);
      return known.length > 0 ? { event: 'hide' } : undefined;
    }
    const shared = id === parentId ? null : (await this.lookup.parents([parentId])).get(parentId)?.doi;
    const versionDois = versions.flatMap((version) => (version.doi && isDoi(version.doi) ? version.doi : []));
    return heavyWork(() =>
      registrationOf(
        { ...this.described(record), parent: { pids: pidsOf(shared ?? null) } },
        {
          doi,
          page: `${this.settings.publicUrl}/records/${id}`,
          versions: versionDois,
        },
      ),
    );
  }

  /** The newest first. */
  private publicVersionsOf(parentId: string): Promise<{ id: string; doi: string | null }[]> {
    return this.db.query(sql`
      SELECT id, doi FROM records WHERE parent_id = ${parentId} AND is_public
      ORDER BY version_index DESC LIMIT ${LISTED_VERSIONS}`);
  }

  private described(record: PublishedRecord): JsonObject {
    const { metadata, access } = record.content;
    const described =
      !isOversize(record) && abridged({ metadata, access, created: record.created.toISOString() });
    if (described) return described;
    throw new GiveUp(
      `The record ${record.id} has over ${String(MAX_EXPORTED_CHARACTERS)} characters of metadata, too many to be sent to DataCite.`,
    );
  }
}
