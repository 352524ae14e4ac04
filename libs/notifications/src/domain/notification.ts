import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { RecordToMend, RequestType } from '#contracts';
import { OCCASIONS } from './notice.js';

export const NOTIFICATION_TYPES = [...OCCASIONS, 'removed', 'audited'] as const;

export interface Details {
  requestType?: RequestType;
  /** Its text stays on the timeline, so that a comment which is deleted there is gone here too. */
  commentId?: string;
  recordId?: string;
  /** The first of the records that an audit found fault with, and how many there are. */
  records?: RecordToMend[];
  total?: number;
}

/** One entry of someone's inbox. */
@Entity('notifications')
@Index('notifications_inbox', ['recipientId', 'position'])
@Index('notifications_unread', ['recipientId'], { where: 'NOT is_read' })
@Index('notifications_topic', ['topicId', 'recipientId'])
export class Notification {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('bigint') recipientId!: string;
  @Column('text') type!: (typeof NOTIFICATION_TYPES)[number];
  /** The request or the audit. */
  @Column('uuid', { nullable: true }) topicId!: string | null;
  @Column('uuid', { nullable: true }) communityId!: string | null;
  /** They were told as a curator, and see it only while they are one. */
  @Column('boolean') asCurator!: boolean;
  /** Null if it happened automatically. */
  @Column('bigint', { nullable: true }) actorId!: string | null;
  @Column('text') title!: string;
  @Column('json') details!: Details;
  @Column('boolean') isRead!: boolean;
  @Column('timestamptz') created!: Date;
}
