import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import { type ApprovalCheck, type Checklist, type CompiledCheck, type Progress } from '#catalogue';
import { storableText } from '#kernel';
import { type CheckResult, type Diagnostic, fieldNotSeen, type Json } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { weightOf } from '../configs/weight.js';
import { AWAITING_INSPECTION } from '../subjects/inspected-files.js';
import { type Subject, type SubjectKey, type SubjectKind } from '../subjects/subject.js';
import type { ValueTexts } from '../subjects/value-texts.js';
import { type Excuse } from './excuse.js';
import { type Charges, chargesOf } from './file-offences.js';
import { FILE_ENTRIES } from './offences.js';
import { fitted, storable, type StoredResult } from './stored-result.js';
import type { ItemState } from './ticks.js';

export const RUN_STATES = ['pending', 'running', 'done', 'error', 'cancelled'] as const;
export const VERDICTS = ['passed', 'advice', 'waived', 'excused', 'failed'] as const;
/** The input that a migration gives the runs of a check whose code has changed, so that they are judged again. */
const EARLIER_RELEASE = 'earlier release';
type RunState = (typeof RUN_STATES)[number];

/** One config applied to one revision. While what the check reads stays the same, it follows to later revisions. */
@Entity('check_runs')
@Index('check_runs_current', ['subjectId', 'subjectKind', 'configId'], { unique: true, where: 'current' })
@Index('check_runs_scope', ['scopeId'])
@Index('check_runs_config', ['configId', 'scopeId'])
@Index('check_runs_running', ['updated'], { where: "status = 'running'" })
export class Run {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') configId!: string;
  @Column('integer') configRevision!: number;
  @Column('text') checkId!: string;
  /** Of a plugin that states one. */
  @Column('text', { nullable: true }) checkVersion: string | null = null;
  @Column('uuid', { nullable: true }) communityId!: string | null;
  @Column('text') subjectKind!: SubjectKind;
  @Column('text') subjectId!: string;
  @Column('text') scopeId!: string;
  @Column('integer') revision!: number;
  /** A fingerprint of what the check read. */
  @Column('text') input!: string;
  @Column('text') status: RunState = 'pending';
  /** Only `RunStore` loads it, within a limit. */
  @Column('json', { nullable: true, select: false }) result: StoredResult | null = null;
  /** About the memory that the result takes when it is loaded. */
  @Column('integer', { default: 0 }) weight = 0;
  /** Why it crashed or is still waiting. */
  @Column('text', { nullable: true }) message: string | null = null;
  /** What a background check keeps between its steps, or a checklist's items. */
  @Column('json', { nullable: true }) state: Json = null;
  /** Counts the retries, so that an answer to an earlier try is dropped. */
  @Column('integer', { default: 0 }) generation = 0;
  @Column('boolean') required!: boolean;
  @Column('json', { nullable: true }) excuse: Excuse | null = null;
  /** False once it is history. */
  @Column('boolean') current = true;
  /** A publish or an accept relied on it, so no clean-up removes it. */
  @Column('boolean') reliedOn = false;
  /** The requests that were decided on it. One that is named here without `reliedOn` was declined. */
  @Column('uuid', { array: true }) acceptedIn: string[] = [];
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();
  /** It is not stored, but pieced together from what this audit found. */
  auditId?: string;

  static begin(config: ActiveConfig, subject: Subject, input: string): Run {
    const run = new Run();
    run.configId = config.id;
    run.configRevision = config.revision;
    run.checkId = config.settings.check_id;
    run.checkVersion = config.check.version ?? null;
    run.communityId = config.communityId;
    run.required = config.check.required;
    run.subjectKind = subject.kind;
    run.subjectId = subject.id;
    run.scopeId = subject.scopeId;
    run.revision = subject.revision;
    run.input = input;
    return run;
  }

  get subjectKey(): SubjectKey {
    return { kind: this.subjectKind, id: this.subjectId };
  }

  get outcome(): 'passed' | 'failed' | null {
    if (this.status !== 'done' || !this.result) return null;
    return this.result.counts.error + this.result.counts.warning > 0 ? 'failed' : 'passed';
  }

  /** No clean-up removes it. */
  get isKept(): boolean {
    return this.reliedOn || this.acceptedIn.length > 0;
  }

  /** What its outcome comes to. Only `failed` blocks. */
  get verdict(): (typeof VERDICTS)[number] | null {
    if (this.outcome === 'passed') return 'passed';
    if (this.obstacle === 'failed') return 'failed';
    if (this.excuse?.waiver && this.obstacle === null) return 'waived';
    if (this.outcome === null) return null;
    return this.result?.counts.error === 0 ? 'advice' : 'excused';
  }

  get unfinished(): boolean {
    return this.status === 'pending' || this.status === 'running';
  }

  /** Why it holds an accept or a publish, if it does. */
  get obstacle(): 'failed' | 'pending' | 'crashed' | null {
    if (this.excuse?.complete) return null;
    if (this.status === 'done') return this.result?.counts.error === 0 ? null : 'failed';
    if (!this.required) return null;
    return this.unfinished ? 'pending' : 'crashed';
  }

  /** Whether both are of the same config revision and the same input, and so come to the same result. */
  isTwinOf(other: Run): boolean {
    return (
      this.configId === other.configId &&
      this.configRevision === other.configRevision &&
      this.checkVersion === other.checkVersion &&
      this.input === other.input
    );
  }

  get isOfEarlierRelease(): boolean {
    return this.input === EARLIER_RELEASE;
  }

  /** A run of an earlier release stays, with its id and its links, if today's code finds the same. */
  confirm(fresh: Run): boolean {
    const isSame =
      this.isOfEarlierRelease &&
      this.configRevision === fresh.configRevision &&
      JSON.stringify(this.result) === JSON.stringify(fresh.result);
    if (isSame) this.input = fresh.input;
    return isSame;
  }

  /** Whether the config, and its check's code, are still those that made this run. */
  isOf({ id, revision, check }: ActiveConfig): boolean {
    return (
      this.configId === id &&
      this.configRevision === revision &&
      this.checkVersion === (check.version ?? null)
    );
  }

  chargesAgainst(subject: Subject): Charges {
    return chargesOf(this.result, subject);
  }

  /** Keeps it in step with its subject. False if it already is. */
  follow(revision: number, excuse: Excuse | null): boolean {
    if (revision === this.revision && isDeepStrictEqual(excuse, this.excuse)) return false;
    this.revision = revision;
    this.excuse = excuse;
    return true;
  }

  carryOver({ result }: Run, room: number): void {
    this.keep(result && fitted(result, room));
    this.moveTo('done', null);
  }

  finish(result: CheckResult, check: CompiledCheck, texts?: ValueTexts, room?: number): void {
    const diagnostics = [...result.diagnostics, ...whatWasNotSeen(result)];
    this.keep(storable({ ...result, diagnostics }, check, texts, room));
    this.moveTo('done', null);
  }

  /** More configs leave each less room. False if the result has not changed. */
  shrinkTo(room: number): boolean {
    if (this.weight <= room || !this.result || this.result.outline) return false;
    const { weight } = this;
    const smaller = fitted(this.result, room);
    if (smaller === this.result) return false;
    this.keep(smaller);
    return this.weight !== weight;
  }

  tally(approvers: readonly string[], check: ApprovalCheck): void {
    const title = `${String(approvers.length)} of ${String(check.quorum.count)} approvals given.`;
    if (approvers.length < check.quorum.count) this.moveTo('pending', title);
    else
      this.finish(
        { diagnostics: [], actions: [], rules: [{ id: this.checkId, title, outcome: 'passed' }] },
        check,
      );
  }

  tickOff(items: ItemState[], check: Checklist): void {
    this.state = items as unknown as Json;
    const { length } = items.filter(({ user }) => user);
    const title = `${String(length)} of ${String(items.length)} items ticked.`;
    if (length < items.length) this.moveTo('pending', title);
    else
      this.finish(
        { diagnostics: [], actions: [], rules: [{ id: this.checkId, title, outcome: 'passed' }] },
        check,
      );
  }

  awaitFiles(): void {
    this.moveTo('pending', AWAITING_INSPECTION);
  }

  /** Whether an answer to this generation is still wanted. */
  awaits(generation: number): boolean {
    return this.current && this.unfinished && this.generation === generation;
  }

  progress({ state, message }: Progress): void {
    if (state !== undefined) this.state = state;
    this.moveTo('running', message === undefined ? null : storableText(message));
  }

  restart(): this {
    this.generation += 1;
    this.state = null;
    this.moveTo('pending', null);
    return this;
  }

  cancel(): void {
    this.moveTo('cancelled', null);
  }

  crash(message: string): void {
    this.moveTo('error', storableText(message));
  }

  private keep(result: StoredResult | null): void {
    this.result = result;
    this.weight = weightOf(result);
  }

  private moveTo(status: RunState, message: string | null): void {
    this.status = status;
    this.message = message;
    this.updated = new Date();
  }
}

/** A gate must not take a rule that could not be judged for one that has passed. A waiver of it is tied to the files that it names. */
function whatWasNotSeen({ rules }: CheckResult): Diagnostic[] {
  return rules.flatMap(({ id, reason, severity, unread = [] }): Diagnostic[] =>
    reason && severity
      ? [
          {
            rule_id: id,
            message: reason,
            severity,
            error_path: [fieldNotSeen(reason), ...unread.map((key) => FILE_ENTRIES + key)],
            values: [],
          },
        ]
      : [],
  );
}
