export interface Person {
  id: string;
  name: string;
  email: string;
  admin: boolean;
  active: boolean;
}

export abstract class PeopleQueries {
  /** By id; unknown and malformed ids are left out. */
  abstract byIds(ids: readonly string[]): Promise<Map<string, Person>>;
  /** Those whose name has these words in it. */
  abstract idsNamed(words: string): Promise<string[]>;
  abstract administratorIds(): Promise<string[]>;
  /** How many bytes the files of this person's records may take up. Null for no limit. */
  abstract quotaOf(id: string): Promise<number | null>;
}

/** Answered by the module that has the files. */
export abstract class StorageQueries {
  /** The bytes that count against each person's quota. Those who have none are left out. */
  abstract usedBy(ownerIds: readonly string[]): Promise<Map<string, number>>;
}

/** These people's roles or accounts have changed, and they may have lost rights. */
export class RightsChanged {
  constructor(readonly userIds: readonly string[]) {}
}
