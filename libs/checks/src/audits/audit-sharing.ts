import { Injectable } from '@nestjs/common';
import { AuditShared, RecordQueries, type RecordToMend } from '#contracts';
import {
  BulkyRows,
  Conflict,
  Database,
  defineJob,
  Events,
  Handles,
  Outbox,
  type SignedIn,
  sql,
} from '#kernel';
import { localise, shorten } from '#rules';
import { RunStore } from '../runs/run-store.js';
import { AuditFindings, type RecordFindings } from './audit-findings.js';
import type { Audit } from './audit.js';
import { type Audited, Audits, AUDITS } from './audits.js';

interface Ticket {
  auditId: string;
  curatorId: string;
}

const SHARE_AUDIT = defineJob<Ticket>('checks.share-audit', 'bulk');
const TURN_MS = 1000;
const [LISTED_MESSAGES, MESSAGE_LENGTH] = [5, 500];
const ALL_TOLD = 2 ** 31 - 1;

/** Tells the owners what an audit has found wrong with their records. */
@Injectable()
export class AuditSharing {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly audits: Audits,
    private readonly findings: AuditFindings,
    private readonly runs: RunStore,
    private readonly records: RecordQueries,
  ) {}

  start(caller: SignedIn, audited: Audited, id: string): Promise<Audit> {
    return this.db.transaction(async () => {
      const { status } = await this.audits.get(audited, id);
      if (status !== 'done')
        throw new Conflict(`The audit is ${status}, and only one that is done can be told to the owners.`);
      const started = await this.db.query(
        sql`UPDATE check_audits SET shared = now() WHERE id = ${id} AND shared IS NULL RETURNING id`,
      );
      if (started.length === 0) throw new Conflict('The owners have been told of this audit already.');
      await this.outbox.add(SHARE_AUDIT, [
        { auditId: id, curatorId: caller.id, communityId: audited.communityId },
      ]);
      return this.audits.get(audited, id);
    });
  }

  @Handles(SHARE_AUDIT)
  async work(ticket: Ticket): Promise<void> {
    const audit = await this.rows.one(AUDITS, sql`id = ${ticket.auditId}`);
    if (!audit) return;
    const deadline = performance.now() + TURN_MS;
    const pages = await this.db.query<{ position: number }>(
      sql`SELECT position FROM check_audit_pages WHERE audit_id = ${audit.id} AND position >= ${audit.sharedUpTo} ORDER BY position`,
    );
    for (const { position } of pages) {
      await this.tell(
        audit,
        ticket,
        position + 1,
        await this.byOwner(audit, await this.findings.read(audit, position)),
      );
      if (performance.now() > deadline) return this.outbox.add(SHARE_AUDIT, [ticket]);
    }
    await this.tell(audit, ticket, ALL_TOLD, new Map());
  }

  /** A job that is repeated finds the position taken, and tells nobody twice. */
  private tell(
    { id, communityId }: Audit,
    { curatorId }: Ticket,
    upTo: number,
    byOwner: Map<string, RecordToMend[]>,
  ): Promise<void> {
    return this.db.transaction(async () => {
      const moved = await this.db.query(
        sql`UPDATE check_audits SET shared_up_to = ${upTo} WHERE id = ${id} AND shared_up_to < ${upTo} RETURNING id`,
      );
      if (moved.length > 0)
        await this.events.publish(
          new AuditShared({ id, communityId, curatorId }, byOwner, upTo === ALL_TOLD),
        );
    });
  }

  /** Leaves out hints, what has been waived, and records that have changed or left since. */
  private async byOwner(
    { communityId }: Audit,
    page: RecordFindings[],
  ): Promise<Map<string, RecordToMend[]>> {
    const latest = new Map(
      (await this.records.latestAmong(page.map(({ id }) => id))).map((record) => [record.id, record]),
    );
    const runsOf = await this.runs.currentOf(
      page.map(({ id }) => ({ kind: 'record', id })),
      'outline',
    );
    const byOwner = new Map<string, RecordToMend[]>();
    for (const { id, title, revision, findings } of page) {
      const now = latest.get(id);
      if (now?.revision !== revision || !now.parent.communityIds.includes(communityId)) continue;
      const runs = runsOf({ kind: 'record', id });
      const open = (['error', 'warning'] as const).flatMap((wanted) =>
        findings.filter(({ severity, config }) => {
          const excuse = runs.find(({ configId }) => configId === config.configId)?.excuse;
          return severity === wanted && !(wanted === 'error' ? excuse?.complete : excuse?.spotless);
        }),
      );
      const all = [...new Set(open.map(({ message }) => shorten(localise(message, []), MESSAGE_LENGTH)))];
      if (all.length === 0) continue;
      const messages =
        all.length > LISTED_MESSAGES
          ? [...all.slice(0, LISTED_MESSAGES), "The record's page has more."]
          : all;
      if (!byOwner.get(now.parent.ownerId)?.push({ id, title, messages }))
        byOwner.set(now.parent.ownerId, [{ id, title, messages }]);
    }
    return byOwner;
  }
}
