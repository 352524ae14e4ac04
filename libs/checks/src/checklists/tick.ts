import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** A curator's word on one item. It counts until the content or the item's text changes. */
@Entity('check_ticks')
export class Tick {
  @PrimaryColumn('uuid') requestId!: string;
  @PrimaryColumn('uuid') configId!: string;
  @PrimaryColumn('text') itemId!: string;
  @Column('text') text!: string;
  @Column('bigint') userId!: string;
  @Index('check_ticks_subject') @Column('text') subjectId!: string;
  @Column('integer') contentRevision!: number;
  @Column('timestamptz') created!: Date;
}
