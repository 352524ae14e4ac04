import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Content } from './content.js';
import type { FileEntry } from './file-entry.js';
import { Parent } from './parent.js';

/** Content as the curators of some open requests last had it before them. Requests share one, as a record may have hundreds. */
@Entity('record_snapshots')
export class Snapshot {
  /** The record's id and the revision of its content. */
  @PrimaryColumn('text') id!: string;
  @Index('record_snapshots_parent')
  @ForeignKey(() => Parent, { onDelete: 'CASCADE' })
  @Column('text')
  parentId!: string;
  @Column('uuid', { array: true }) requestIds!: string[];
  @Column('json') content!: Content;
  @Column('json') files!: FileEntry[];
}
