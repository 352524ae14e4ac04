import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { type ClientError, Gone, type NotFound } from '#kernel';
import { Parent } from './parent.js';

/** What anyone who asks for the version is told, in InvenioRDM's shape. */
export interface Tombstone {
  note: string;
  removal_reason?: { id: string };
  removed_by: { user: string };
  removal_date: string;
  citation_text: string;
  /** If not, it is as if the version had never been there. */
  is_visible: boolean;
}

/** For columns that only SQL reads, as it moves a version out of `records` and back. */
const KEPT = { select: false } as const;

/** A version that has been taken down. Its row has left `records`, so no query there can find it by oversight. */
@Entity('record_takedowns')
export class Takedown {
  @PrimaryColumn('text') id!: string;
  @Index('record_takedowns_parent') @ForeignKey(() => Parent) @Column('text') parentId!: string;
  @Column('integer') versionIndex!: number;
  @Column('text') title!: string;
  @Column('boolean') isPublic!: boolean;
  @Column('text', { nullable: true }) mintedDoi!: string | null;
  /** Those that it was in, and that the record has not left since. */
  @Column('uuid', { array: true }) communityIds!: string[];
  @Column('json') tombstone!: Tombstone;
  @Index('record_takedowns_removed') @Column('timestamptz') removed!: Date;
  /** Since then it has no content and no files, and cannot be restored. */
  @Column('timestamptz', { nullable: true }) purged!: Date | null;

  @Column({ ...KEPT, type: 'integer' }) lastRevision?: number;
  @Column({ ...KEPT, type: 'integer' }) contentRevision?: number;
  @Column({ ...KEPT, type: 'json' }) content?: object;
  @Column({ ...KEPT, type: 'json' }) files?: object;
  @Column({ ...KEPT, type: 'timestamptz' }) created?: Date;
  @Column({ ...KEPT, type: 'text', nullable: true }) embargoEnd?: string;
  @Column({ ...KEPT, type: 'text', nullable: true }) embargoPlan?: string;
  /** Of the edit that was open. */
  @Column({ ...KEPT, type: 'json', nullable: true }) editContent?: object;
  @Column({ ...KEPT, type: 'text', nullable: true }) editTitle?: string;
  @Column({ ...KEPT, type: 'text', nullable: true }) editDoi?: string;

  refusal(unknown: NotFound): ClientError {
    return this.tombstone.is_visible ? new Gone('This record has been taken down.', this.tombstone) : unknown;
  }
}
