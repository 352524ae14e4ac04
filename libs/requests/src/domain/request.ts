import { randomUUID } from 'node:crypto';
import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { NewRequest, Readiness, RequestFacts, RequestState, RequestType, Turn } from '#contracts';
import { Conflict } from '#kernel';

interface Transition {
  from: RequestState;
  to: RequestState;
  by: 'creator' | 'receiver';
  /** Whose turn it must be, of an action that passes the turn. */
  turn?: Turn;
}

export const TRANSITIONS = {
  submit: { from: 'created', to: 'submitted', by: 'creator' },
  accept: { from: 'submitted', to: 'accepted', by: 'receiver' },
  decline: { from: 'submitted', to: 'declined', by: 'receiver' },
  cancel: { from: 'submitted', to: 'cancelled', by: 'creator' },
  'request-changes': { from: 'submitted', to: 'submitted', by: 'receiver', turn: 'curators' },
  resubmit: { from: 'submitted', to: 'submitted', by: 'creator', turn: 'submitter' },
} as const satisfies Record<string, Transition>;

export type RequestAction = keyof typeof TRANSITIONS;

const OUT_OF_TURN: Record<Turn, string> = {
  curators: 'Changes have been requested already, and it waits on the submitter. Add a comment instead.',
  submitter: 'No changes have been requested, so it waits on the curators already.',
};
const OPEN = { where: "status = 'submitted'" };

@Entity('requests')
@Index('requests_one_review', ['topicId'], { unique: true, where: 'is_review' })
@Index('requests_one_pending', ['subjectId', 'receiverId'], {
  unique: true,
  where: "status IN ('created', 'submitted') AND type <> 'check-waiver'",
})
@Index('requests_queue', ['receiverId', 'dated', 'number'])
@Index('requests_creator', ['creatorId', 'dated', 'number'])
@Index('requests_dated', ['dated', 'number'])
@Index('requests_open_dated', ['dated', 'number'], OPEN)
@Index('requests_open_activity', ['lastActivity', 'number'], OPEN)
// With all that a queue's counts ask about, so that they read no row.
@Index(
  'requests_triage',
  ['receiverId', 'waitingOn', 'readiness', 'assigneeId', 'type', 'wasSubmitted', 'creatorId'],
  OPEN,
)
export class Request implements RequestFacts {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('requests_number', { unique: true }) @Generated('increment') @Column('bigint') number!: string;
  @Column('text') type!: RequestType;
  @Column('text') status: RequestState = 'created';
  @Column('text') title!: string;
  @Column('bigint') creatorId!: string;
  @Column('bigint', { array: true, default: '{}' }) formerCreatorIds: string[] = [];
  @Column('uuid', { nullable: true }) receiverId!: string | null;
  @Index('requests_topic') @Column('text') topicId!: string;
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
  @Column('boolean', { default: false }) isNewVersion = false;
  /** Of the content that was accepted, for a new version: it may have to wait for other communities. */
  @Column('integer', { nullable: true }) acceptedRevision: number | null = null;
  /** Null unless it is open. */
  @Column('text', { nullable: true }) waitingOn: Turn | null = null;
  @Column('bigint', { nullable: true }) assigneeId: string | null = null;
  @Column('text', { nullable: true }) readiness: Readiness | null = null;
  /** The declined request that it follows. */
  @Column('uuid', { nullable: true }) previousId: string | null = null;
  @Column('integer', { default: 0 }) commentCount = 0;
  @Column('integer') revision = 1;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = this.created;
  /** When it was submitted, and until then when it was made. */
  @Column('timestamptz') dated = this.created;
  @Column('timestamptz') lastActivity = this.created;

  static open(facts: NewRequest): Request {
    return Object.assign(new Request(), facts, {
      isReview: facts.type === 'community-submission' && !facts.isNewVersion,
      readiness: facts.type === 'check-waiver' ? null : 'ready',
    });
  }

  get isPending(): boolean {
    return this.status === 'created' || this.status === 'submitted';
  }

  allows(action: RequestAction): boolean {
    return this.objectionTo(action) === undefined;
  }

  requireAllows(action: RequestAction): void {
    const objection = this.objectionTo(action);
    if (objection) throw new Conflict(objection);
  }

  moveTo(status: RequestState): void {
    this.status = status;
    this.wasSubmitted ||= status === 'submitted';
    this.isReview &&= status !== 'accepted';
    this.passTo(status === 'submitted' ? 'curators' : null);
    if (status === 'submitted') this.dated = this.updated;
  }

  passTo(turn: Turn | null): void {
    this.waitingOn = turn;
    this.waitingDirect = null;
    this.touch();
  }

  assignTo(userId: string | null): void {
    this.assigneeId = userId;
    this.touch();
  }

  private objectionTo(action: RequestAction): string | undefined {
    const { from, to, turn }: Transition = TRANSITIONS[action];
    if (from !== this.status)
      return `The request is ${this.status}, and only a ${from} one can be ${turn ? 'handed back and forth' : to}.`;
    if (turn && this.type === 'check-waiver') return 'A waiver request is accepted or declined as it is.';
    return turn && turn !== this.waitingOn ? OUT_OF_TURN[turn] : undefined;
  }

  private touch(): void {
    this.revision += 1;
    this.updated = new Date();
  }
}
