import { type Static, Type } from '@sinclair/typebox';
import {
  type Caller,
  ChoiceField,
  NestedField,
  Nullable,
  OneOf,
  type SignedIn,
  type Test,
  TextField,
  Timestamp,
} from '#kernel';
import { ChecksSummary } from './checks.js';
import { CommunityMention, type Roles } from './communities.js';

export const REQUEST_TYPES = [
  'community-submission',
  'community-inclusion',
  'subcommunity',
  'check-waiver',
] as const;
export type RequestType = (typeof REQUEST_TYPES)[number];

export const REQUEST_STATES = ['created', 'submitted', 'accepted', 'declined', 'cancelled'] as const;
export type RequestState = (typeof REQUEST_STATES)[number];

export const TURNS = ['curators', 'submitter'] as const;
export type Turn = (typeof TURNS)[number];

/** What the checks would say to an accept. */
export const READINESS = ['ready', 'blocked', 'pending'] as const;
export type Readiness = (typeof READINESS)[number];

export interface RequestFacts {
  id: string;
  type: RequestType;
  status: RequestState;
  title: string;
  creatorId: string;
  /** Whose it was before its record was handed over. */
  formerCreatorIds: string[];
  /** Null for the administrators, who waive the runs of instance-wide configs. */
  receiverId: string | null;
  topicId: string;
  /** The id that the topic is locked by: a record's parent, or the applicant community. */
  subjectId: string;
  details: {
    award_id?: string;
    reason?: string;
    run_id?: string;
    config_id?: string;
    subject?: 'draft' | 'record' | 'community';
  };
  /** A review of a new version, by a community that the record is in already. */
  isNewVersion: boolean;
  assigneeId: string | null;
  /** As `checks` last told it. Null for a waiver request, which no check holds. */
  readiness: Readiness | null;
}

/** What is known of a request before it is opened. */
export type NewRequest = Pick<
  RequestFacts,
  'type' | 'title' | 'creatorId' | 'receiverId' | 'topicId' | 'subjectId'
> &
  Partial<Pick<RequestFacts, 'id' | 'details' | 'isNewVersion'>>;

/** A request to enter a community, which gives that community a say. */
export type Entry<R extends RequestFacts = RequestFacts> = R & { receiverId: string };

export function isEntry<R extends RequestFacts>(request: R): request is Entry<R> {
  return request.type !== 'check-waiver';
}

export function isRecordEntry<R extends RequestFacts>(request: R): request is Entry<R> {
  return request.type === 'community-submission' || request.type === 'community-inclusion';
}

export abstract class RequestQueries {
  /** The created and submitted requests about these subjects. */
  abstract pendingOn(subjectIds: readonly string[]): Promise<RequestFacts[]>;
  /** Pages through the subjects of the submitted requests to these communities, or with null to any. */
  abstract subjectsOfOpen(
    receiverIds: readonly string[] | null,
    after: string,
    limit: number,
  ): Promise<string[]>;
  /** When the last of these requests was submitted. */
  abstract lastSubmitOf(ids: readonly string[]): Promise<Date | undefined>;
  /** The ids of the caller's drafts whose review passes a search's test of one of its fields. */
  abstract draftsWithReview(roles: Roles, field: string, test: Test): Promise<string[]>;
  abstract find(id: string): Promise<RequestFacts | undefined>;
  /** The beginning of each of these comments that has not been deleted, as HTML that may be cut off in a tag. */
  abstract openingsOf(commentIds: readonly string[]): Promise<Map<string, string>>;
  abstract visibleAmong(caller: Caller, requests: readonly RequestFacts[]): Promise<RequestFacts[]>;
  /** Throws 404 or 403 unless the caller may see it. */
  abstract visible(caller: Caller, id: string): Promise<RequestFacts>;
}

export abstract class RequestViews {
  abstract byId(caller: Caller, id: string): Promise<RequestView>;
}

export const MAX_COMMENT_LENGTH = 100_000;

export const COMMENT_FORMATS = ['html', 'markdown'] as const;

/** A comment as it was sent. */
export interface Written {
  content?: string;
  format?: (typeof COMMENT_FORMATS)[number];
}

class OptionalComment implements Written {
  @TextField({ max: MAX_COMMENT_LENGTH, min: 0, optional: true }) content?: string;
  @ChoiceField(COMMENT_FORMATS, { optional: true }) format?: Written['format'];
}

/** The body of an action that may come with a comment. */
export class WithComment {
  @NestedField(OptionalComment, { optional: true }) payload?: OptionalComment;
}

const UserReference = Type.Object({ user: Type.String() });
const link = Type.String();
const Named = Type.Object({ id: Type.String(), name: Type.String() });

export const RequestView = Type.Object(
  {
    id: Type.String(),
    number: Type.String(),
    type: OneOf(REQUEST_TYPES),
    title: Type.String(),
    status: OneOf(REQUEST_STATES),
    is_open: Type.Boolean(),
    is_closed: Type.Boolean(),
    is_expired: Type.Boolean({ description: 'Always false: requests do not expire.' }),
    expires_at: Nullable(Timestamp),
    created_by: UserReference,
    sender: UserReference,
    topic: Type.Partial(Type.Object({ record: Type.String(), community: Type.String() })),
    receiver: Type.Partial(Type.Object({ community: Type.String(), group: OneOf(['administrators']) })),
    waiting_on: Nullable(OneOf(TURNS)),
    assignee: Nullable(UserReference),
    checks_state: Nullable(OneOf(READINESS)),
    is_new_version: Type.Boolean({
      description: 'A review of a new version, by a community that has the record.',
    }),
    previous: Nullable(
      Type.Object({ request: Type.String() }, { description: 'The declined request that it follows.' }),
    ),
    comment_count: Type.Integer(),
    created: Timestamp,
    updated: Timestamp,
    submitted_at: Nullable(Timestamp),
    last_activity_at: Timestamp,
    revision_id: Type.Integer(),
    payload: Type.Record(Type.String(), Type.Optional(Type.String())),
    checks: Type.Optional(ChecksSummary),
    expanded: Type.Object({
      created_by: Named,
      assignee: Type.Optional(Named),
      receiver: Type.Optional(CommunityMention),
    }),
    links: Type.Object({
      self: link,
      self_html: link,
      comments: link,
      timeline: link,
      events: link,
      checks: Type.Optional(link),
      changes: Type.Optional(link),
      previous: Type.Optional(link),
      assignee: Type.Optional(Type.String({ description: 'Given to those who may assign it.' })),
      cancel: Type.Optional(link),
      actions: Type.Record(Type.String(), link),
    }),
  },
  { title: 'Request' },
);
export type RequestView = Static<typeof RequestView>;

abstract class RequestEvent {
  constructor(
    readonly request: RequestFacts,
    readonly caller: Caller,
    /** What came with the action, as sanitised HTML, and the id of the last comment in it. */
    readonly comment?: { id: string; html: string },
  ) {}
}

export class RequestCreated extends RequestEvent {}

/** Gate. */
export class RequestSubmitting extends RequestEvent {}

export class RequestSubmitted extends RequestEvent {}

/** It is now the submitter's turn. */
export class ChangesRequested extends RequestEvent {}

/** It is the curators' turn again. */
export class RequestResubmitted extends RequestEvent {}

export class RequestAssigned extends RequestEvent {}

/** All have accepted a new version, and a check keeps it from being published. */
export class VersionHeld extends RequestEvent {}

/** What the checks would say to an accept of this request has changed. */
export class RequestJudged {
  constructor(
    readonly requestId: string,
    readonly readiness: Readiness,
  ) {}
}

/** Every community that reviews a record's new versions has accepted this draft. A handler may veto its publication. */
export class VersionAccepted {
  constructor(
    readonly draftId: string,
    readonly caller: Caller,
  ) {}
}

/** A comment by itself, not one that came with an action. */
export class RequestCommented extends RequestEvent {}

/** Gate. */
export class RequestAccepting extends RequestEvent {}

export class RequestAccepted extends RequestEvent {}

/** Declined, cancelled, or dropped before it was submitted: the receiver has no more say through it. */
export class RequestEnded extends RequestEvent {}

/** Something for a request's timeline that does not change its state. */
export class RequestNoted {
  constructor(
    readonly request: RequestFacts,
    readonly caller: Caller,
    readonly note: {
      event: 'approved' | 'waived' | 'ticked' | 'unticked';
      reason?: string;
      comment?: Written;
    },
  ) {}
}

/** An owner asks for a waiver. The request that this makes gets the id given here. */
export class WaiverRequested {
  constructor(
    readonly wish: Omit<NewRequest, 'type' | 'creatorId'> & Pick<RequestFacts, 'id' | 'details'>,
    readonly caller: SignedIn,
  ) {}
}

/** There is nothing left to waive. */
export class WaiverRequestLapsed {
  constructor(
    readonly requestId: string,
    readonly reason: string,
  ) {}
}

/** Nothing is accepted automatically unless a handler vouches for it. */
export class AutoAcceptAsked {
  deserved = false;

  constructor(readonly request: RequestFacts) {}
}

/** Handlers add those of the `candidates` where this member's approval counts, which lets them see its requests. */
export class ApproversAsked {
  readonly communityIds: string[] = [];

  constructor(
    readonly roles: Roles,
    readonly candidates: readonly string[],
  ) {}
}

/** Handlers add what they know to these responses. */
export class RequestsPresenting {
  constructor(
    readonly caller: Caller,
    readonly requests: readonly { request: RequestFacts; view: RequestView }[],
  ) {}
}

/** Their approval never counts. */
export function hasSubmitted(userId: string | null, { creatorId, formerCreatorIds }: RequestFacts): boolean {
  return userId !== null && [creatorId, ...formerCreatorIds].includes(userId);
}
