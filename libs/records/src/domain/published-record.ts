import { Column, Entity, Index } from 'typeorm';
import { Revision } from './revision.js';

@Entity('records')
@Index('records_version', ['parentId', 'versionIndex'], { unique: true })
@Index('records_age', ['created', 'id'])
@Index('records_updated', ['updated', 'id'])
@Index('records_search', ['search'], { type: 'gin' })
@Index('records_doi', ['doi'], { where: 'doi IS NOT NULL' })
@Index('records_embargo', ['embargoEnd'], { where: 'embargo_plan IS NOT NULL' })
@Index('records_unindexed', ['id'], { where: 'indexed <> revision' })
export class PublishedRecord extends Revision {
  readonly isDraft = false;

  /** The highest revision that it or a discarded edit has had, so that no ETag is ever used twice. */
  @Column('integer') lastRevision!: number;
  @Column('boolean') isPublic!: boolean;
  @Column('boolean') isLatest!: boolean;
  /** It is the newest public version, and the latest is restricted. */
  @Column('boolean', { default: false }) standsIn!: boolean;
  /** The day on which its embargo ends. */
  @Column('text', { nullable: true }) embargoEnd!: string | null;
  /** What is still to be done on that day. A date that had passed when it was stored may be a slip, so its owner is asked. */
  @Column('text', { nullable: true }) embargoPlan!: 'lift' | 'ask' | null;
}
