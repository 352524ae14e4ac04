import { promisify } from 'node:util';
import { constants, deflate, inflate } from 'node:zlib';
import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { RecordRevision } from '#contracts';
import { type Diagnostic, type OffendingValue, type Severity, type Text, withinLimit } from '#rules';
import { Audit } from './audit.js';
import type { Tally, Verdict } from './tally.js';

const MAX_VALUES = 5;
const MAX_VALUE_LENGTH = 200;
const MAX_TITLE_LENGTH = 500;

export type ShortValue = OffendingValue & { omitted?: true };

/** `message` is an index into the page's messages. */
type PackedFinding = [rule: number, severity: Severity, field: string, message: number, values: ShortValue[]];

export interface AuditedRecord {
  id: string;
  title: string;
  revision: number;
  /** The indexes of the rules that it fails. */
  rules: number[];
  findings: PackedFinding[];
  crashes?: [config: number, cause: string][];
}

export interface PageContent {
  messages: Text[];
  /** Those with nothing to report are left out. */
  records: AuditedRecord[];
}

/** The findings on a few hundred records. Nearly every record has some, so a row for each would cost more than the checks. */
@Entity('check_audit_pages')
export class AuditPage {
  @ForeignKey(() => Audit, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') auditId!: string;
  /** How many records had been checked before it. */
  @PrimaryColumn('integer') position!: number;
  /** How many of its records fail each rule, so that a page can be skipped unread. */
  @Column('integer', { array: true }) failures!: number[];
  /** Its content as deflated JSON. */
  @Column('bytea') findings!: Buffer;

  async open(): Promise<PageContent> {
    return JSON.parse((await promisify(inflate)(this.findings)).toString()) as PageContent;
  }
}

/** Counts records and collects their findings for one page. */
export class PageWriter {
  private readonly position: number;
  private readonly messages = new Map<Text, number>();
  private readonly records: AuditedRecord[] = [];

  constructor(
    private readonly auditId: string,
    private readonly tally: Tally,
  ) {
    this.position = tally.counts.checked;
  }

  add({ id, title, revision }: RecordRevision, verdicts: readonly Verdict[]): void {
    const rules = this.tally.add(verdicts);
    const record: AuditedRecord = { id, title: shortTitle(title), revision, rules, findings: [] };
    for (const [config, verdict] of verdicts.entries()) {
      if ('crash' in verdict) (record.crashes ??= []).push([config, verdict.crash]);
      else
        for (const found of withinLimit(verdict.diagnostics)) record.findings.push(this.pack(config, found));
    }
    if (rules.length > 0 || record.crashes) this.records.push(record);
  }

  /** Undefined if there is nothing to report. */
  async close(): Promise<AuditPage | undefined> {
    if (this.records.length === 0) return undefined;
    const failures = this.tally.counts.rules.map(() => 0);
    for (const { rules } of this.records)
      for (const rule of rules) failures[rule] = (failures[rule] ?? 0) + 1;
    const content: PageContent = { messages: [...this.messages.keys()], records: this.records };
    const findings = await promisify(deflate)(JSON.stringify(content), { level: constants.Z_BEST_SPEED });
    return Object.assign(new AuditPage(), {
      auditId: this.auditId,
      position: this.position,
      failures,
      findings,
    });
  }

  private pack(
    config: number,
    { rule_id, severity, error_path, message, values }: Diagnostic,
  ): PackedFinding {
    const known = this.messages.get(message) ?? this.messages.size;
    this.messages.set(message, known);
    const rule = this.tally.indexOf(config, rule_id);
    return [rule, severity, error_path[0], known, values.slice(0, MAX_VALUES).map(shortValue)];
  }
}

export function shortTitle(title: string): string {
  return title.length > MAX_TITLE_LENGTH
    ? `${title.slice(0, MAX_TITLE_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
    : title;
}

function shortValue(offending: OffendingValue): ShortValue {
  const { path, value } = offending;
  const text = typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value);
  return text.length > MAX_VALUE_LENGTH ? { path, value: null, omitted: true } : offending;
}
