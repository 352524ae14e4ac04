import type { SignedIn } from '#kernel';
import type { Role } from './communities.js';

export interface Person {
  id: string;
  name: string;
  /** Empty for someone whose sign-in provider gave none. */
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

/** Someone has followed an invitation. A handler vetoes if whoever sent it may no longer add them. */
export class InvitationAccepted {
  constructor(
    readonly userId: string,
    readonly communityId: string,
    readonly role: Role,
    readonly inviter: SignedIn,
  ) {}
}

/** A link that works once is to be mailed now. A job publishes this, outside any transaction. */
export class LinkReady {
  constructor(
    readonly link: {
      purpose: 'invitation' | 'password-reset';
      url: string;
      email: string;
      expires: Date;
      /** The names of whoever made it, and of the community that it leads into. */
      sender?: string;
      community?: string;
      role?: Role;
    },
  ) {}
}
