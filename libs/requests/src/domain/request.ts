import { randomUUID } from 'node:crypto';
import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { RequestFacts, RequestState, RequestType } from '#contracts';
import { Conflict } from '#kernel';

export const TRANSITIONS = {
  submit: { from: 'created', to: 'submitted', by: 'creator' },
  accept: { from: 'submitted', to: 'accepted', by: 'receiver' },
  decline: { from: 'submitted', to: 'declined', by: 'receiver' },
  cancel: { from: 'submitted', to: 'cancelled', by: 'creator' },
} as const satisfies Record<string, { from: RequestState; to: RequestState; by: 'creator' | 'receiver' }>;

export type RequestAction = keyof typeof TRANSITIONS;

@Entity('requests')
@Index('requests_one_review', ['topicId'], { unique: true, where: 'is_review' })
@Index('requests_one_pending', ['subjectId', 'receiverId'], {
  unique: true,
  where: "status IN ('created', 'submitted') AND type <> 'check-waiver'",
})
@Index('requests_queue', ['receiverId', 'number'])
@Index('requests_open', ['receiverId', 'number'], { where: "status = 'submitted'" })
@Index('requests_creator', ['creatorId', 'number'])
export class Request implements RequestFacts {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('requests_number', { unique: true }) @Generated('increment') @Column('bigint') number!: string;
  @Column('text') type!: RequestType;
  @Column('text') status: RequestState = 'created';
  @Column('text') title!: string;
  @Column('bigint') creatorId!: string;
  @Column('uuid', { nullable: true }) receiverId!: string | null;
  @Column('text') topicId!: string;
  @Index('requests_subject') @Column('text') subjectId!: string;
  @Column('json') details: RequestFacts['details'] = {};
  /** It is the review that its draft shows, until that is published or the review dropped. */
  @Column('boolean') isReview = false;
  /** A request that was never submitted stays out of the receiver's lists. */
  @Column('boolean') wasSubmitted = false;
  /** The submitter wants a curator to look at it, whatever the community would allow. */
  @Column('boolean') requiresReview = false;
  /** A direct publish that only unfinished runs held up: who asked for it, and of what content. */
  @Column('json', { nullable: true }) waitingDirect: {
    userId: string;
    recordId: string;
    contentRevision: number;
  } | null = null;
  @Column('integer') revision = 1;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();

  static open(
    facts: Omit<RequestFacts, 'id' | 'status' | 'details'> & Partial<Pick<RequestFacts, 'id' | 'details'>>,
  ): Request {
    return Object.assign(new Request(), facts, { isReview: facts.type === 'community-submission' });
  }

  get isPending(): boolean {
    return this.status === 'created' || this.status === 'submitted';
  }

  allows(action: RequestAction): boolean {
    return TRANSITIONS[action].from === this.status;
  }

  requireAllows(action: RequestAction): void {
    if (this.allows(action)) return;
    throw new Conflict(
      `The request is ${this.status}, and only a ${TRANSITIONS[action].from} one can be ${TRANSITIONS[action].to}.`,
    );
  }

  moveTo(status: RequestState): void {
    this.status = status;
    this.wasSubmitted ||= status === 'submitted';
    this.isReview &&= status !== 'accepted';
    this.revision += 1;
    this.updated = new Date();
  }
}
