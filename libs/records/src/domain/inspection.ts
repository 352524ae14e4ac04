import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { FileFacts } from '#inspection';

/** What is in one upload. The row is there from the moment that a check asks, so that only one job is made. */
@Entity('file_inspections')
@Index('file_inspections_waiting', ['parentId'], { where: `status = 'waiting'` })
export class Inspection {
  /** Of the bytes. */
  @PrimaryColumn('text') id!: string;
  @Column('text') parentId!: string;
  @Column('text') status!: 'waiting' | 'done' | 'failed';
  @Column('json', { nullable: true }) facts!: FileFacts | null;
  @Column('integer', { default: 0 }) weight!: number;
  @Column('text', { nullable: true }) failure!: string | null;
  @Column('timestamptz') updated!: Date;
}
