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
  abstract administratorIds(): Promise<string[]>;
}
