import { randomUUID } from 'node:crypto';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { isByPeople } from '#catalogue';
import type { ActiveConfig } from '../configs/active-config.js';
import { type Counts, noCounts } from './tally.js';

export const AUDIT_STATES = ['pending', 'running', 'done', 'cancelled', 'error'] as const;
export type AuditState = (typeof AUDIT_STATES)[number];

/** A config as it was when the audit started. */
export interface PinnedConfig {
  configId: string;
  configRevision: number;
  checkId: string;
  communityId: string | null;
  /** Of a restricted parent, a subcommunity's curators learn only what blocks. */
  errorsOnly: boolean;
  /** Why the audit leaves it out. */
  skipped: string | null;
}

/** A community's checks applied to all its records. */
@Entity('check_audits')
@Index('check_audits_community', ['communityId', 'created'])
@Index('check_audits_one_background', ['communityId'], {
  unique: true,
  where: "background AND status IN ('pending', 'running')",
})
export class Audit {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Column('uuid') communityId!: string;
  @Column('bigint') authorId!: string;
  @Column('boolean') background!: boolean;
  /** It has the files inspected that have no facts yet, and waits for them. */
  @Column('boolean', { default: false }) inspect!: boolean;
  @Column('json') configs: PinnedConfig[] = [];
  @Column('text') status: AuditState = 'pending';
  /** Why it ended in error. */
  @Column('text', { nullable: true }) message: string | null = null;
  @Column('integer') total!: number;
  @Column('json') counts: Counts = noCounts();
  /** The parent id of the last record that has been counted. */
  @Column('text') cursor = '';
  /** The number of the batch that is due. A job for any other has been done before. */
  @Column('integer') batch = 0;
  /** When a curator had the owners told. */
  @Column('timestamptz', { nullable: true }) shared: Date | null = null;
  /** The position from which its pages have yet to be told. */
  @Column('integer', { default: 0 }) sharedUpTo = 0;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();

  static begin(facts: Pick<Audit, 'communityId' | 'authorId' | 'background' | 'inspect' | 'total'>): Audit {
    return Object.assign(new Audit(), facts);
  }

  get underWay(): boolean {
    return this.status === 'pending' || this.status === 'running';
  }

  /** The configs that are not skipped. Counts and findings name one by its place here. */
  get judging(): PinnedConfig[] {
    return this.configs.filter(({ skipped }) => skipped === null);
  }

  pin({ id, revision, communityId, settings, check }: ActiveConfig, errorsOnly: boolean): void {
    if (settings.target_type !== 'record' || (errorsOnly && !check.required)) return;
    let skipped: string | null = null;
    if (isByPeople(check))
      skipped = `${'quorum' in check ? 'Approvals' : 'Checklists'} hold only the entry into a community.`;
    if ('background' in check && !this.background)
      skipped = 'This audit was started without background checks.';
    const checkId = settings.check_id;
    this.configs.push({ configId: id, configRevision: revision, checkId, communityId, errorsOnly, skipped });
  }

  /** The indexes of the rules with this id, in one config or in all. */
  rulesNamed(ruleId: string, configId?: string): number[] {
    const { judging } = this;
    return this.counts.rules.flatMap(({ id, config }, index) =>
      id === ruleId && (configId === undefined || judging[config]?.configId === configId) ? index : [],
    );
  }

  /** Records come and go meanwhile, so the total is only known for sure at the end. */
  closeBatch(finished: boolean): void {
    this.batch += 1;
    this.total = finished ? this.counts.checked : Math.max(this.total, this.counts.checked);
    this.status = finished ? 'done' : 'running';
    this.updated = new Date();
  }
}
