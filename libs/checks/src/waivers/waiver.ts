import { randomUUID } from 'node:crypto';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Conflict, type SignedIn } from '#kernel';
import { type Grant } from '../runs/excuse.js';
import type { Run } from '../runs/run.js';
import { sameSubject, type Subject, type SubjectKey, type SubjectKind } from '../subjects/subject.js';

/** Forgives what one run found, for as long as that stays the same. Until it is granted, it is a wish. */
@Entity('check_waivers')
export class Waiver {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('check_waivers_scope') @Column('text') scopeId!: string;
  @Column('uuid') configId!: string;
  @Column('integer') configRevision!: number;
  @Column('text', { nullable: true }) checkVersion: string | null = null;
  @Column('text') subjectKind!: SubjectKind;
  @Column('text') subjectId!: string;
  @Column('integer') contentRevision!: number;
  /** Null if the run had no result: then it is forgiven whatever it finds, until the content, the config or the check changes. */
  @Column('text', { array: true, nullable: true }) offences!: string[] | null;
  @Column('text') reason!: string;
  /** The request that asks for it. */
  @Column('uuid', { nullable: true }) requestId: string | null = null;
  @Column('json', { nullable: true }) granted: Grant | null = null;
  @Column('timestamptz') created = new Date();

  static of(run: Run, subject: Subject, reason: string): Waiver {
    if (run.outcome === 'passed') throw new Conflict('The run has passed, so there is nothing to waive.');
    const { scopeId, configId, configRevision, checkVersion, subjectKind, subjectId } = run;
    return Object.assign(
      new Waiver(),
      { scopeId, configId, configRevision, checkVersion, subjectKind, subjectId, reason },
      {
        contentRevision: subject.contentRevision,
        offences: run.result && !run.result.outline ? run.chargesAgainst(subject).all : null,
      },
    );
  }

  get subjectKey(): SubjectKey {
    return { kind: this.subjectKind, id: this.subjectId };
  }

  /**
   * Keeps only what the run still finds: a curator is shown the present run, and must not forgive what it no longer shows.
   * False if nothing is left.
   */
  narrowTo(run: Run, subject: Subject): boolean {
    if (this.offences === null) return this.coversWhole(run, subject);
    const present = new Set(run.chargesAgainst(subject).all);
    this.offences = this.offences.filter((offence) => present.has(offence));
    return this.offences.length > 0;
  }

  /** Whether it leaves nothing of this wish to decide. */
  answers(wish: Waiver): boolean {
    if (wish.configId !== this.configId) return false;
    const forgiven = new Set(this.offences);
    return (
      sameSubject(wish.subjectKey, this.subjectKey) ||
      (wish.offences?.every((offence) => forgiven.has(offence)) ?? false)
    );
  }

  grant({ id, name }: Pick<SignedIn, 'id' | 'name'>): void {
    this.granted = { reason: this.reason, user: { id, name }, created: new Date().toISOString() };
  }

  coversWhole(run: Run, subject: Subject): boolean {
    const sameContent = this.subjectId === subject.id && this.contentRevision === subject.contentRevision;
    return (
      this.offences === null &&
      sameContent &&
      this.configRevision === run.configRevision &&
      this.checkVersion === run.checkVersion
    );
  }
}
