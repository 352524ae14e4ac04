import { promisify } from 'node:util';
import { constants, deflate, inflate } from 'node:zlib';
import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { RecordRevision } from '#contracts';
import type { Diagnostic, Severity, Text } from '#rules';
import { Audit } from './audit.js';
import { type ShortValue, weightOfFinding } from './short-verdict.js';
import type { Tally, Verdict } from './tally.js';

const MAX_PAGE_WEIGHT = 2 * 1024 * 1024;
const MAX_TITLE_LENGTH = 500;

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
  /** The rules that could not be judged, and why: an index into the page's messages. */
  unseen?: [rule: number, reason: number][];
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
  /** The parent ids of its first and its last record. */
  @Column('text', { nullable: true }) firstParent!: string | null;
  @Column('text', { nullable: true }) lastParent!: string | null;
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
  private readonly parentIds: string[] = [];
  private weight = 0;

  constructor(
    private readonly auditId: string,
    private readonly tally: Tally,
  ) {
    this.position = tally.counts.checked;
  }

  get isFull(): boolean {
    return this.weight > MAX_PAGE_WEIGHT;
  }

  /** `kept` has the findings to keep of each verdict. */
  add(
    { id, parentId, title, revision }: RecordRevision,
    verdicts: readonly Verdict[],
    kept: readonly Diagnostic[][],
  ): void {
    const rules = this.tally.add(verdicts);
    const record: AuditedRecord = { id, title: shortTitle(title), revision, rules, findings: [] };
    for (const [config, verdict] of verdicts.entries()) {
      if ('crash' in verdict) {
        (record.crashes ??= []).push([config, verdict.crash]);
        this.weight += verdict.crash.length;
        continue;
      }
      for (const found of kept[config] ?? []) record.findings.push(this.pack(config, found));
      for (const { id: ruleId, reason } of verdict.rules) {
        if (!reason) continue;
        (record.unseen ??= []).push([this.tally.indexOf(config, ruleId), this.indexOf(reason)]);
        this.weight += reason.length + ruleId.length;
      }
    }
    this.weight += 10 * rules.length;
    if (rules.length === 0 && !record.crashes && !record.unseen) return;
    this.records.push(record);
    this.parentIds.push(parentId);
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
      firstParent: this.parentIds[0],
      lastParent: this.parentIds.at(-1),
      failures,
      findings,
    });
  }

  private pack(config: number, finding: Diagnostic): PackedFinding {
    const { rule_id, severity, error_path, message, values } = finding;
    this.weight += weightOfFinding(finding);
    return [this.tally.indexOf(config, rule_id), severity, error_path[0], this.indexOf(message), values];
  }

  private indexOf(message: Text): number {
    const known = this.messages.get(message) ?? this.messages.size;
    this.messages.set(message, known);
    return known;
  }
}

export function shortTitle(title: string): string {
  return title.length > MAX_TITLE_LENGTH
    ? `${title.slice(0, MAX_TITLE_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
    : title;
}
