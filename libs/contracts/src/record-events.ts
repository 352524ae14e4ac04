import type { Caller } from '#kernel';
import type { Action, Json } from '#rules';
import type { RecordView } from './record-views.js';
import type { ParentFacts, RecordRevision } from './records.js';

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

/** A version that was published without a DOI has been given one. */
export class DoiAssigned {
  constructor(
    readonly record: RecordRevision,
    readonly parent: ParentFacts,
  ) {}
}

/** A version can no longer be read. */
export class RecordTakenDown {
  constructor(
    readonly record: Pick<RecordRevision, 'id' | 'title'>,
    readonly parent: ParentFacts,
    /** Whether it was an older version, the latest, or the last that was left. */
    readonly was: 'older' | 'latest' | 'last',
    readonly caller: Caller,
  ) {}
}

export class RecordRestored {
  constructor(
    readonly record: RecordRevision,
    readonly parent: ParentFacts,
    readonly caller: Caller,
  ) {}
}

/** Nothing of a version that was taken down is to be kept. */
export class RecordPurged {
  constructor(
    readonly recordId: string,
    readonly parentId: string,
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
