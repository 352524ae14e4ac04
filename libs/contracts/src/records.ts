import { type Static, Type } from '@sinclair/typebox';
import { AnyObject, type Caller, Conflict, Nullable, OneOf, Timestamp } from '#kernel';
import { type Action, type Json, type JsonObject, SEVERITIES } from '#rules';
import { ChecksSummary } from './checks.js';
import { CommunityMention, CommunityPermissions, type Roles } from './communities.js';
import { type RequestFacts, RequestView } from './requests.js';

/** What a record's versions share. */
export interface ParentFacts {
  id: string;
  ownerId: string;
  communityIds: string[];
  /** Its place in each of those communities, oldest first. */
  placements: { communityId: string; viaChild: boolean }[];
  /** The newest published version. */
  latestId: string | null;
}

/** A draft or a published record as it is now. */
export interface RecordRevision {
  id: string;
  parentId: string;
  isDraft: boolean;
  revision: number;
  /** The revision that last changed the content: saving the same again moves only `revision`. */
  contentRevision: number;
  title: string;
  /** What checks see: the content with the committed files, and without internal notes. Throws if it is too large to parse. */
  document(): JsonObject;
  /** It has files, and they are not open to all. */
  withholdsFiles: boolean;
  /** For the key of each committed file, a text that differs for other bytes. */
  fileDigests(): ReadonlyMap<string, string>;
  /** Whether it has all that any record needs, such as a title and its files. */
  isComplete(): boolean;
}

/** Throws 409 unless the content is what it was at the revision that someone looked at. */
export function requireUnchangedSince(
  now: Pick<RecordRevision, 'revision' | 'contentRevision'>,
  seen: number | undefined,
): void {
  if (seen === undefined || (seen >= now.contentRevision && seen <= now.revision)) return;
  throw new Conflict(
    `The content is now at revision ${String(now.revision)}, not ${String(seen)}. Look at it again.`,
  );
}

export interface RecordRights {
  own: boolean;
  edit: boolean;
  /** Of one of the record's drafts, by its id. */
  readsDraft: (draftId: string) => boolean;
  readRestricted: boolean;
}

export abstract class RecordQueries {
  /** The parent of a draft or a published record; throws 404. */
  abstract parentOf(recordId: string): Promise<ParentFacts>;
  /** The same, once the present transaction holds the record's lock. */
  abstract lock(recordId: string): Promise<ParentFacts>;
  abstract parents(ids: readonly string[]): Promise<Map<string, ParentFacts>>;
  abstract draft(recordId: string): Promise<RecordRevision | undefined>;
  abstract published(recordId: string): Promise<RecordRevision | undefined>;
  /** A new version first, then the edits from the newest version to the oldest. */
  abstract draftIdsOf(parentId: string): Promise<string[]>;
  /** Those of these published records that are the latest version, without their content. */
  abstract latestAmong(
    ids: readonly string[],
  ): Promise<{ id: string; revision: number; parent: ParentFacts }[]>;
  /** Whether the draft is an edit that does nothing but tighten `access`. */
  abstract onlyWithdraws(draftId: string): Promise<boolean>;
  abstract countIn(communityId: string): Promise<number>;
  /**
   * The latest versions of a community's records, by parent id, from just past `afterParentId`.
   * Large records make the page shorter than `limit`, so only an empty page means the end.
   */
  abstract latestIn(communityId: string, afterParentId: string, limit: number): Promise<RecordRevision[]>;
  /** What an accept would let in: a review's draft, or for an inclusion the latest published version. */
  abstract judgedBy(request: RequestFacts): Promise<RecordRevision>;
  abstract rights(caller: Caller, parent: ParentFacts): Promise<RecordRights>;
  /** Since when someone other than the owner has been able to read the record's drafts, if they can. */
  abstract draftsReadSince(roles: Roles, parentId: string): Promise<Date | undefined>;
  /** Throws 404, 401 or 403 unless the draft exists and the caller may read it. */
  abstract readableDraft(
    caller: Caller,
    recordId: string,
  ): Promise<{ draft: RecordRevision; parent: ParentFacts }>;
  abstract readableRecord(
    caller: Caller,
    recordId: string,
  ): Promise<{ record: RecordRevision; parent: ParentFacts }>;
  /** Of a published record that the caller may read, or else of such a draft. */
  abstract readableParent(caller: Caller, recordId: string): Promise<ParentFacts>;
  /** The draft if the caller may read one, and else as much of the published record as they are shown. */
  abstract readableDocument(caller: Caller, recordId: string): Promise<JsonObject>;
}

export const ChangeView = Type.Object(
  {
    field: Type.String(),
    label: Type.String(),
    kind: OneOf(['added', 'removed', 'changed', 'reordered']),
    before: Type.Optional(Type.String()),
    after: Type.Optional(Type.String()),
    message: Type.String(),
  },
  { title: 'Change' },
);
export type ChangeView = Static<typeof ChangeView>;

export abstract class ChangeQueries {
  /**
   * What an open request's record has now, against what it had at the submit or when changes were last requested.
   * Undefined where that was not kept. The caller may see the request.
   */
  abstract of(
    caller: Caller,
    request: RequestFacts,
  ): Promise<{ changes: ChangeView[]; total: number } | undefined>;
}

export const Finding = Type.Object(
  {
    field: Type.String(),
    messages: Type.Array(Type.String()),
    description: Type.Optional(Type.String({ description: 'Sanitised HTML.' })),
    severity: Type.Optional(OneOf(SEVERITIES)),
    context: Type.Optional(Type.Object({ community: Type.Optional(Type.String()), check: Type.String() })),
    rule_id: Type.Optional(Type.String()),
    run_id: Type.Optional(Type.String()),
    excused: Type.Optional(Type.Boolean({ description: 'Waived, or allowed as an existing problem.' })),
  },
  {
    title: 'Finding',
    description:
      "A check's finding or, without `context`, a validation error or a warning of the server's own.",
  },
);
export type Finding = Static<typeof Finding>;

export const FileView = Type.Object(
  {
    key: Type.String(),
    status: OneOf(['pending', 'completed']),
    file_id: Type.Optional(Type.String()),
    size: Type.Optional(Type.Integer()),
    checksum: Type.Optional(Type.String()),
    mimetype: Type.String(),
    storage_class: OneOf(['L']),
    transfer: Type.Object({
      type: OneOf(['L', 'M']),
      parts: Type.Optional(Type.Integer()),
      part_size: Type.Optional(Type.Integer()),
      received: Type.Optional(Type.Array(Type.Integer(), { description: 'The parts that have arrived.' })),
    }),
    metadata: Nullable(AnyObject),
    created: Type.String(),
    updated: Type.String(),
    links: Type.Object({
      self: Type.String(),
      content: Type.String(),
      commit: Type.Optional(Type.String()),
      parts: Type.Optional(
        Type.Array(Type.Object({ part: Type.Integer(), url: Type.String(), expiration: Type.String() })),
      ),
      preview: Type.Optional(Type.String({ description: 'Of a README, a table or an archive.' })),
      original: Type.Optional(
        Type.String({ description: 'Where an imported file is, whose bytes are not here.' }),
      ),
    }),
  },
  { title: 'File' },
);
export type FileView = Static<typeof FileView>;

export const RecordView = Type.Object(
  {
    id: Type.String(),
    metadata: AnyObject,
    custom_fields: AnyObject,
    pids: AnyObject,
    access: AnyObject,
    files: Type.Object({
      enabled: Type.Boolean(),
      count: Type.Integer(),
      total_bytes: Type.Integer(),
      entries: Type.Optional(Type.Record(Type.String(), AnyObject)),
    }),
    parent: Type.Object({
      id: Type.String(),
      access: Type.Object({
        owned_by: Type.Object({ user: Type.String() }),
        grants: Type.Array(AnyObject, { description: 'Always empty.' }),
        links: Type.Array(AnyObject, { description: 'Always empty.' }),
      }),
      communities: Type.Object({
        ids: Type.Array(Type.String()),
        default: Nullable(Type.String()),
        entries: Type.Array(CommunityMention),
        unnamed: Type.Optional(
          Type.Array(Type.String(), {
            description: 'For the owner: stand-ins for the ids of restricted communities that it may leave.',
          }),
        ),
      }),
      review: Type.Optional(
        Type.Composite(
          [RequestView, Type.Object({ ui: Type.Object({ permissions: CommunityPermissions }) })],
          {
            title: 'Review',
          },
        ),
      ),
    }),
    versions: Type.Object({
      index: Type.Integer(),
      is_latest: Type.Boolean(),
      is_latest_draft: Type.Boolean(),
    }),
    status: OneOf(['draft', 'draft_with_review', 'in_review', 'declined', 'new_version_draft', 'published']),
    imported: Type.Optional(
      Type.Object(
        { id: Nullable(Type.String()), url: Nullable(Type.String()) },
        { description: 'Where an imported record comes from.' },
      ),
    ),
    is_draft: Type.Boolean(),
    is_published: Type.Boolean(),
    revision_id: Type.Integer(),
    created: Timestamp,
    updated: Timestamp,
    errors: Type.Optional(Type.Array(Finding)),
    ui: Type.Object({
      permissions: Type.Object({ can_edit: Type.Boolean(), can_manage: Type.Boolean() }),
      checks_summary: Type.Optional(ChecksSummary),
      version_reviews: Type.Optional(
        Type.Array(
          Type.Object({
            community: Nullable(CommunityMention),
            state: OneOf(['needed', 'open', 'accepted']),
            request_id: Nullable(Type.String()),
          }),
          { description: 'Of a new version: the communities that have to accept it.' },
        ),
      ),
      communities: Type.Optional(Type.Record(Type.String(), CommunityMention)),
      checks: Type.Optional(
        Type.Record(
          Type.String(),
          Type.Object({ id: Type.String(), name: Type.String(), description: Type.String() }),
        ),
      ),
    }),
    links: Type.Record(Type.String(), Type.String()),
  },
  {
    title: 'Record',
    description: 'A draft or a published record. Keys that we do not know are kept beside these.',
  },
);
export type RecordView = Static<typeof RecordView>;

export abstract class RecordViews {
  abstract draft(caller: Caller, id: string): Promise<RecordView>;
}

/** Someone wants a suggested action carried out on a draft. */
export class FixChosen {
  constructor(
    readonly draftId: string,
    readonly action: Action,
    readonly value: Json | undefined,
    readonly caller: Caller,
  ) {}
}

/** How someone has changed a draft's content. */
export interface Edit {
  caller: Caller;
  /** The names of the fields, in words. They are worked out on demand. */
  fields: () => string[];
  filesAdded: number;
  filesRemoved: number;
}

/** A draft was made, saved, or its files changed. */
export class DraftSaved {
  constructor(
    readonly draft: RecordRevision,
    readonly parent: ParentFacts,
    readonly retitled: boolean,
    readonly edit?: Edit,
  ) {}
}

/** A handler may veto it. */
export class DraftDiscarded {
  constructor(
    readonly draft: RecordRevision,
    readonly parent: ParentFacts,
    readonly caller: Caller,
  ) {}
}

/** Gate: a draft is about to be published, into the communities that `parent` lists. */
export class RecordPublishing {
  constructor(
    readonly draft: RecordRevision,
    readonly parent: ParentFacts,
    readonly caller: Caller,
    /** A `withdrawal` is an edit that does nothing but tighten `access`. */
    readonly kind: 'first' | 'version' | 'edit' | 'withdrawal',
  ) {}
}

export class RecordPublished {
  constructor(
    readonly record: RecordRevision,
    readonly parent: ParentFacts,
    readonly caller: Caller,
    readonly isEdit: boolean,
  ) {}
}

/** That it was lifted, or why it was not. */
export type EmbargoOutcome = 'lifted' | 'was-past' | 'in-restricted-community' | 'too-large';

/** A published version's embargo has reached its day. */
export class EmbargoEnded {
  constructor(
    readonly record: RecordRevision,
    readonly parent: ParentFacts,
    readonly outcome: EmbargoOutcome,
  ) {}
}

/** `parent` has its new owner. `shown` is the draft or version by which it was named. */
export class RecordHandedOver {
  constructor(
    readonly shown: RecordRevision,
    readonly parent: ParentFacts,
    readonly formerOwnerId: string,
    readonly caller: Caller,
  ) {}
}

export class RecordIncluded {
  constructor(readonly parentId: string) {}
}

/** These records are now in these communities, whichever way they came. */
export class RecordsPlaced {
  constructor(
    readonly parentIds: readonly string[],
    readonly communityIds: readonly string[],
    /** Whether their locks are held. */
    readonly isLocked: boolean,
  ) {}
}

/** A record was taken out of a community. */
export class RecordRemoved {
  constructor(
    readonly parentId: string,
    readonly communityId: string,
    readonly caller: Caller,
  ) {}
}

/** Handlers add what they know to these responses. */
export class DraftsPresenting {
  constructor(
    readonly caller: Caller,
    readonly drafts: readonly { view: RecordView; parent: ParentFacts }[],
  ) {}
}
