import type { FileFacts } from '#inspection';

/** `weight` is the length of the facts as JSON. A `failure` is the server's, not the file's, and is soon forgotten. */
export type InspectionState =
  { status: 'waiting' } | { status: 'done'; weight: number } | { status: 'failed'; failure: string };

/** Both go by the id of a file's bytes, which versions of a record share. */
export abstract class InspectionQueries {
  /** Leaves out those that nobody has asked for. */
  abstract statesOf(ids: readonly string[]): Promise<Map<string, InspectionState>>;
  abstract factsOf(ids: readonly string[]): Promise<Map<string, FileFacts>>;
}

/** A check needs to know what is in these files of a record, whose lock is held. */
export class InspectionWanted {
  constructor(
    readonly parentId: string,
    readonly files: readonly { id: string; key: string; size: number }[],
    /** Whose turns the jobs use. */
    readonly communityId: string | null,
  ) {}
}

/** The inspection of one or more of a record's files has ended. */
export class FileInspected {
  constructor(readonly parentId: string) {}
}
