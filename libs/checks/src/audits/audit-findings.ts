import { RecordQueries } from '#contracts';
import { Injectable } from '@nestjs/common';
import { Database, HUGE_BYTES, NotFound, type Page, type Search, sql, waitForRoom } from '#kernel';
import { fieldNotSeen, type Severity, type Text } from '#rules';
import { type AuditedRecord, AuditPage, type PageContent } from './audit-page.js';
import type { Audit, PinnedConfig } from './audit.js';
import { type ShortValue, weightOfFinding } from './short-verdict.js';

const MAX_LISTING_WEIGHT = 16 * 1024 * 1024;

/** A crash has no rule, severity or field, and a rule that was skipped has no severity. */
export interface AuditFinding {
  config: PinnedConfig;
  ruleId: string | null;
  severity: Severity | null;
  field: string | null;
  message: Text;
  values: ShortValue[];
  outcome?: 'skipped';
}

export interface RecordFindings extends Pick<AuditedRecord, 'id' | 'title' | 'revision'> {
  findings: AuditFinding[];
}

interface PageOutline {
  position: number;
  failing: number;
  first: string | null;
  last: string | null;
}

/**
 * Reads an audit's findings a page at a time, as far as the audit had come when it was loaded.
 * Versions that have been taken down are left out.
 */
@Injectable()
export class AuditFindings {
  constructor(
    private readonly db: Database,
    private readonly records: RecordQueries,
  ) {}

  /** Those of the given rules, or else all. */
  async *pages(audit: Audit, rules?: readonly number[]): AsyncGenerator<RecordFindings[]> {
    for (const { position } of await this.pagesWith(audit, rules))
      yield await this.read(audit, position, rules);
  }

  /** The records that fail one rule, in the order in which they were checked. */
  async behind(
    audit: Audit,
    rule: number,
    { q, page, size }: Search,
  ): Promise<Page<RecordFindings & { total: number }>> {
    const [from, to, words] = [(page - 1) * size, page * size, q.toLowerCase()];
    let weight = 0;
    const hits: (RecordFindings & { total: number })[] = [];
    let total = 0;
    const gone = await this.records.takenDownSince(audit.created);
    for (const { position, failing, first, last } of await this.pagesWith(audit, [rule])) {
      const isWhole = !gone.some(
        ({ parentId }) => parentId >= (first ?? '') && parentId <= (last ?? parentId),
      );
      if (q === '' && isWhole && (total + failing <= from || total >= to)) {
        total += failing;
        continue;
      }
      for (const record of await this.read(audit, position, [rule])) {
        if (record.id !== q && !record.title.toLowerCase().includes(words)) continue;
        if (total >= from && total < to) {
          const findings = firstOf(record.findings, MAX_LISTING_WEIGHT / size);
          hits.push({ ...record, findings, total: record.findings.length });
          if ((weight += JSON.stringify(findings).length) > HUGE_BYTES) await waitForRoom(this.db);
        }
        total += 1;
      }
    }
    return { hits, total };
  }

  private async pagesWith(audit: Audit, rules?: readonly number[]): Promise<PageOutline[]> {
    const pages = await this.db.query<PageOutline>(sql`
      SELECT position, first_parent AS first, last_parent AS last,
        (SELECT coalesce(sum(failures[rule + 1]), 0)::int FROM unnest(${rules ?? []}::int[]) AS rule) AS failing
      FROM check_audit_pages WHERE audit_id = ${audit.id} AND position < ${audit.counts.checked} ORDER BY position`);
    return pages.filter(({ failing }) => !rules || failing > 0);
  }

  async read(audit: Audit, position: number, rules?: readonly number[]): Promise<RecordFindings[]> {
    const page = await this.db.selectOne(
      AuditPage,
      sql`WHERE audit_id = ${audit.id} AND position = ${position}`,
    );
    if (!page) throw new NotFound('The audit has been cleaned up meanwhile.');
    const gone = new Set((await this.records.takenDownSince(audit.created)).map(({ id }) => id));
    return unpack(audit, await page.open(), rules).filter(({ id }) => !gone.has(id));
  }
}

function firstOf(findings: AuditFinding[], room: number): AuditFinding[] {
  let weight = 0;
  return findings.filter(
    ({ ruleId, field, ...rest }) =>
      weight <= room &&
      (weight += weightOfFinding({ ...rest, rule_id: ruleId ?? '', error_path: [field ?? ''] })) <= room,
  );
}

function unpack(
  { judging, counts }: Audit,
  { messages, records }: PageContent,
  rules?: readonly number[],
): RecordFindings[] {
  const wanted = (rule: number): boolean => rules?.includes(rule) ?? true;
  return records
    .filter((record) => !rules || record.rules.some(wanted))
    .map(({ id, title, revision, findings, crashes = [], unseen = [] }) => ({
      id,
      title,
      revision,
      findings: [
        ...findings
          .filter(([rule]) => wanted(rule))
          .map(([index, severity, field, message, values]): AuditFinding => {
            const rule = at(counts.rules, index);
            return {
              config: at(judging, rule.config),
              ruleId: rule.id,
              severity,
              field,
              message: at(messages, message),
              values,
            };
          }),
        ...(rules ? [] : unseen).map(([index, reason]): AuditFinding => {
          const { config, id: ruleId } = at(counts.rules, index);
          const place = { config: at(judging, config), ruleId, field: fieldNotSeen(at(messages, reason)) };
          return { ...place, severity: null, message: at(messages, reason), values: [], outcome: 'skipped' };
        }),
        ...(rules ? [] : crashes).map(([config, cause]): AuditFinding => {
          const message = `The check crashed: ${cause}`;
          return {
            config: at(judging, config),
            ruleId: null,
            severity: null,
            field: null,
            message,
            values: [],
          };
        }),
      ],
    }));
}

function at<T>(list: readonly T[], index: number): T {
  const item = list[index];
  if (item === undefined) throw new Error('A page of findings does not match its audit.');
  return item;
}
