import { type Static, Type } from '@sinclair/typebox';
import { type Caller, Conflict, OneOf } from '#kernel';
import type { JsonObject } from '#rules';
import type { Roles } from './communities.js';
import type { RequestFacts } from './requests.js';

/** What a record's versions share. */
export interface ParentFacts {
  id: string;
  ownerId: string;
  communityIds: string[];
  /** Its place in each of those communities, oldest first. */
  placements: { communityId: string; viaChild: boolean }[];
  /** The newest published version. Where all have been taken down, the last of those. */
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
  /** The parent of a draft or a published record; throws 404, or 410 if it has been taken down. */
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
  /** The versions that have been taken down since then, and not restored. */
  abstract takenDownSince(time: Date): Promise<{ id: string; parentId: string }[]>;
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
