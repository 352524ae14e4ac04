import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { EmbargoOutcome, RecordToMend, RequestType } from '#contracts';
import { OCCASIONS } from './notice.js';

/** What happens to someone's records outside a request. */
export const RECORD_OCCASIONS = [
  'removed',
  'audited',
  'embargo_lifted',
  'embargo_due',
  'handed_over',
  'taken_down',
  'restored',
] as const;
export type RecordOccasion = (typeof RECORD_OCCASIONS)[number];
export const NOTIFICATION_TYPES = [...OCCASIONS, ...RECORD_OCCASIONS] as const;

export function isOnRecords(type: string): type is RecordOccasion {
  return RECORD_OCCASIONS.some((occasion) => occasion === type);
}

export interface Details {
  requestType?: RequestType;
  /** Its text stays on the timeline, so that a comment which is deleted there is gone here too. */
  commentId?: string;
  recordId?: string;
  isDraft?: boolean;
  /** The first of the records that an audit found fault with, and how many there are. */
  records?: RecordToMend[];
  total?: number;
  embargo?: EmbargoOutcome;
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
