import { Injectable } from '@nestjs/common';
import { CommunityQueries, RecordQueries, type RecordRevision } from '#contracts';
import {
  Database,
  defineJob,
  GiveUp,
  Handles,
  type JobAttempt,
  Log,
  messageOf,
  Outbox,
  sql,
  storableText,
} from '#kernel';
import type { Diagnostic } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { Allowances } from '../runs/allowances.js';
import { Pace, SHORT_TURN_MS } from '../runs/pace.js';
import { InspectedFiles } from '../subjects/inspected-files.js';
import { Policy } from '../subjects/policy.js';
import { Subject } from '../subjects/subject.js';
import { type Answers, AuditBackground } from './audit-background.js';
import { AuditInspections } from './audit-inspections.js';
import { type AuditPage, PageWriter } from './audit-page.js';
import { Audit } from './audit.js';
import { resultOf, shortFindings } from './short-verdict.js';
import { Tally, type Verdict } from './tally.js';

interface BatchTicket {
  auditId: string;
  batch: number;
  /** How many batches in a row have only waited for background runs or inspections. */
  idle: number;
}

export const AUDIT_BATCH = defineJob<BatchTicket>('checks.audit-batch', 'bulk');

// A page is parsed as it arrives, while requests wait.
const PAGE_SIZE = 100;
const BACKGROUND_PAGE_SIZE = 16;
const BATCH_RECORDS = 10_000;
const BATCH_MS = 1000;
// Fewer than the job has, so that the audit can still be marked as ended.
const MAX_ATTEMPTS = 6;
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 5000;

interface Batch {
  pages: AuditPage[];
  end: 'finished' | 'waiting' | 'full';
}

/** Takes an audit forward by one short batch per job, so that other bulk jobs get their turn. */
@Injectable()
export class AuditBatches {
  constructor(
    private readonly db: Database,
    private readonly outbox: Outbox,
    private readonly policy: Policy,
    private readonly background: AuditBackground,
    private readonly inspections: AuditInspections,
    private readonly files: InspectedFiles,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
    private readonly log: Log,
  ) {}

  @Handles(AUDIT_BATCH)
  async work(ticket: BatchTicket, attempt: JobAttempt): Promise<void> {
    const audit = await this.due(ticket);
    if (!audit) return;
    try {
      if (attempt.number > MAX_ATTEMPTS) throw new GiveUp('No attempt at the next records came to an end.');
      const before = audit.counts.checked;
      const batch = await this.judgeBatch(audit, attempt.signal);
      await this.commit(audit, batch, audit.counts.checked > before ? 0 : ticket.idle + 1);
    } catch (error) {
      if (!(error instanceof GiveUp) && (attempt.number < MAX_ATTEMPTS || attempt.signal.aborted))
        throw error;
      this.log.warn('an audit ended in error', { audit_id: audit.id, cause: messageOf(error) });
      await this.db.query(sql`
        UPDATE check_audits SET status = 'error', message = ${storableText(messageOf(error))}, updated = now()
        WHERE id = ${audit.id} AND batch = ${ticket.batch} AND status IN ('pending', 'running')`);
    }
  }

  private async due({ auditId, batch }: Omit<BatchTicket, 'idle'>, lock = sql``): Promise<Audit | undefined> {
    const audit = await this.db.selectOne(Audit, sql`WHERE id = ${auditId} AND batch = ${batch} ${lock}`);
    return audit?.underWay ? audit : undefined;
  }

  /** Moves the audit's cursor and counts in memory only. */
  private async judgeBatch(audit: Audit, signal: AbortSignal): Promise<Batch> {
    const homes = await this.communities.withParents([audit.communityId]);
    if (homes.size === 0) throw new GiveUp('The community has been deleted.');
    const pins = audit.judging;
    const configs: ActiveConfig[] = [];
    for (const pin of pins) configs.push(await this.policy.revisionOf(pin));
    const outside = configs.filter(({ check }) => 'background' in check);
    const inspecting = audit.inspect ? configs.filter(({ check }) => check.inspects) : [];
    await this.background.requireUnchanged(outside, [...homes.keys()]);

    const pace = new Pace(SHORT_TURN_MS);
    const judge = async (writer: PageWriter, record: RecordRevision, answers?: Answers): Promise<void> => {
      const [subject, allowances] = [Subject.of(record), new Allowances(configs)];
      const [verdicts, kept]: [Verdict[], Diagnostic[][]] = [[], []];
      const dossier = this.files.of(() => subject.document);
      for (const [index, config] of configs.entries()) {
        const { id, check } = config;
        const { budget, room } = allowances.of(config);
        const facts = check.inspects && 'run' in check ? await dossier.factsFor(check) : undefined;
        const judged = await pace.tryWithin(budget, () => {
          const whole =
            'run' in check ? resultOf(check, () => subject.document, facts) : (answers?.get(id) ?? NOT_RUN);
          const verdict = pins[index]?.errorsOnly ? onlyErrors(whole) : whole;
          return { verdict, findings: 'crash' in verdict ? [] : shortFindings(verdict.diagnostics, room) };
        });
        verdicts.push('crash' in judged ? judged : judged.verdict);
        kept.push('crash' in judged ? [] : judged.findings);
      }
      writer.add(record, verdicts, kept);
    };
    const tally = new Tally(audit.counts);
    const pages: AuditPage[] = [];
    const [deadline, most] = [performance.now() + BATCH_MS, audit.counts.checked + BATCH_RECORDS];
    do {
      signal.throwIfAborted();
      const size = outside.length + inspecting.length > 0 ? BACKGROUND_PAGE_SIZE : PAGE_SIZE;
      const records = await this.records.latestIn(audit.communityId, audit.cursor, size);
      if (records.length === 0) return { pages, end: 'finished' };
      const ready = inspecting.length > 0 ? await this.inspections.readyAmong(records, inspecting) : records;
      const answered = outside.length > 0 ? await this.background.answersFor(ready, outside) : undefined;
      const writer = new PageWriter(audit.id, tally);
      for (const record of answered ? answered.keys() : ready) {
        await judge(writer, record, answered?.get(record));
        audit.cursor = record.parentId;
        if (writer.isFull || performance.now() > deadline) break;
      }
      const page = await writer.close();
      if (page) pages.push(page);
      if ((answered?.size ?? ready.length) < records.length) return { pages, end: 'waiting' };
    } while (performance.now() < deadline && audit.counts.checked < most);
    return { pages, end: 'full' };
  }

  /** Findings, counts, cursor and the next job go in together, or not at all. */
  private commit(audit: Audit, { pages, end }: Batch, idle: number): Promise<void> {
    return this.db.transaction(async () => {
      if (!(await this.due({ auditId: audit.id, batch: audit.batch }, sql`FOR UPDATE`))) return;
      await this.db.query(sql`
        INSERT INTO check_audit_pages (audit_id, position, failures, findings, first_parent, last_parent)
        SELECT ${audit.id}, position, failures::int[], findings, first_parent, last_parent FROM unnest(
          ${pages.map(({ position }) => position)}::int[], ${pages.map(({ failures }) => `{${failures.join()}}`)}::text[],
          ${pages.map(({ findings }) => findings)}::bytea[], ${pages.map(({ firstParent }) => firstParent)}::text[],
          ${pages.map(({ lastParent }) => lastParent)}::text[]) AS page (position, failures, findings, first_parent, last_parent)`);
      audit.closeBatch(end === 'finished');
      await this.db.update(audit, 'status', 'total', 'counts', 'cursor', 'batch', 'updated');
      if (end === 'finished') return;
      const pause = end === 'waiting' ? Math.min(FIRST_PAUSE_MS * 1.5 ** idle, MAX_PAUSE_MS) : 0;
      await this.outbox.add(AUDIT_BATCH, [{ auditId: audit.id, batch: audit.batch, idle }], pause);
    });
  }
}

const NOT_RUN: Verdict = { crash: 'The config stopped applying to the record during the audit.' };

function onlyErrors(verdict: Verdict): Verdict {
  if ('crash' in verdict) return verdict;
  const diagnostics = verdict.diagnostics.filter(({ severity }) => severity === 'error');
  const broken = new Set(diagnostics.map(({ rule_id }) => rule_id));
  return {
    diagnostics,
    rules: verdict.rules.filter(({ id, severity }) => broken.has(id) || severity === 'error'),
  };
}
