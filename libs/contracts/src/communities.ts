import { type Static, Type } from '@sinclair/typebox';
import {
  AnyObject,
  type Caller,
  denied,
  FacetView,
  Nullable,
  OneOf,
  type PageInParts,
  type Search,
  SearchOf,
  type SignedIn,
  SORTS_WITH_UPDATED,
  type Test,
  Timestamp,
  unsupportedFilters,
} from '#kernel';
import { type JsonObject } from '#rules';

/** Each includes the one before. */
export const ROLES = ['reader', 'curator', 'manager', 'owner'] as const;
export type Role = (typeof ROLES)[number];

export const VISIBILITIES = ['public', 'restricted'] as const;
export const REVIEW_POLICIES = ['closed', 'open', 'members'] as const;
export const SUBMISSION_POLICIES = ['open', 'closed'] as const;

export interface CommunityFacts {
  id: string;
  slug: string;
  title: string;
  parentId: string | null;
  visibility: (typeof VISIBILITIES)[number];
  reviewPolicy: (typeof REVIEW_POLICIES)[number];
  submissionPolicy: (typeof SUBMISSION_POLICIES)[number];
  autoAccept: boolean;
  reviewsVersions: boolean;
}

/** What one caller may do in communities. An administrator has every role everywhere. */
export class Roles {
  constructor(
    readonly caller: Caller,
    private readonly held: ReadonlyMap<string, Role>,
  ) {}

  in(communityId: string): Role | null {
    return this.held.get(communityId) ?? null;
  }

  has(role: Role, communityId: string | null): boolean {
    const held = communityId === null ? null : this.in(communityId);
    return this.caller.admin || (held !== null && ROLES.indexOf(held) >= ROLES.indexOf(role));
  }

  /** Where the caller is a member with at least this role. */
  communitiesAs(role: Role): string[] {
    return [...this.held].filter(([, held]) => ROLES.indexOf(held) >= ROLES.indexOf(role)).map(([id]) => id);
  }

  require(role: Role, communityId: string, toDo: string): void {
    if (!this.has(role, communityId)) {
      throw denied(this.caller, `You need the role "${role}" in this community to ${toDo}.`);
    }
  }

  sees(community: CommunityFacts): boolean {
    return community.visibility === 'public' || this.has('reader', community.id);
  }

  requireSight(community: CommunityFacts): void {
    if (!this.sees(community))
      throw denied(this.caller, 'This community is restricted, and you are not a member.');
  }

  maySubmitTo(community: CommunityFacts): boolean {
    const open = community.visibility === 'public' && community.submissionPolicy === 'open';
    return this.caller.id !== null && (open || this.has('reader', community.id));
  }

  requireMaySubmitTo(community: CommunityFacts): void {
    if (!this.maySubmitTo(community))
      throw denied(this.caller, 'Only members may submit to this community, and you are not a member.');
  }

  mayPublishDirectlyIn({ id, reviewPolicy }: CommunityFacts): boolean {
    return reviewPolicy !== 'closed' && this.has(reviewPolicy === 'open' ? 'curator' : 'reader', id);
  }

  permissionsIn(community: CommunityFacts): Static<typeof CommunityPermissions> {
    return {
      can_direct_publish: this.mayPublishDirectlyIn(community),
      can_submit_record: this.maySubmitTo(community),
      can_curate: this.has('curator', community.id),
      can_manage: this.has('manager', community.id),
      can_update: this.has('owner', community.id),
    };
  }
}

export abstract class CommunityQueries {
  /** By UUID or slug; throws 404. */
  abstract get(reference: string): Promise<CommunityFacts>;
  /** These communities and their parents, by id. */
  abstract withParents(ids: readonly string[]): Promise<Map<string, CommunityFacts>>;
  /** The ids of the communities that these roles do not see. */
  abstract hiddenFrom(roles: Roles): Promise<string[]>;
  /** The ids of those that they see, and whose title passes a search's test. */
  abstract withTitle(roles: Roles, test: Test): Promise<string[]>;
  abstract childrenOf(ids: readonly string[]): Promise<string[]>;
  abstract rolesOf(caller: Caller): Promise<Roles>;
  /** The ids of the members who have at least this role in one of these communities. */
  abstract membersOf(ids: readonly string[], role: Role): Promise<string[]>;
  /** What a parent's `community` checks judge. */
  abstract revisionOf(id: string): Promise<{ revision: number; document: JsonObject }>;
  /** What a parent says when it accepts or declines a subcommunity, as sanitised HTML. */
  abstract standardReply(id: string, action: 'accept' | 'decline'): Promise<string | undefined>;
}

export const COMMUNITY_FILTERS = {
  sort: SORTS_WITH_UPDATED,
  type: null,
  visibility: VISIBILITIES,
  ...unsupportedFilters('funder', 'organization'),
};

export abstract class CommunityViews {
  /** Those of these communities that the caller sees. */
  abstract among(caller: Caller, ids: readonly string[], search: Search): Promise<PageInParts<CommunityView>>;
}

/** The ids of these communities and of their parents, as far as they are in `known`. */
export function andParents(ids: readonly string[], known: ReadonlyMap<string, CommunityFacts>): string[] {
  const lineages = ids.flatMap((id) => [known.get(id)?.id, known.get(id)?.parentId]);
  return [...new Set(lineages.filter((id) => typeof id === 'string'))];
}

export const CommunityPermissions = Type.Object(
  {
    can_direct_publish: Type.Boolean(),
    can_submit_record: Type.Boolean(),
    can_curate: Type.Boolean(),
    can_manage: Type.Boolean(),
    can_update: Type.Boolean(),
  },
  { title: 'CommunityPermissions' },
);

export const CommunityMention = Type.Object(
  { id: Type.String(), slug: Type.String(), metadata: Type.Object({ title: Type.String() }) },
  { title: 'CommunityMention' },
);

export function mention({ id, slug, title }: CommunityFacts): Static<typeof CommunityMention> {
  return { id, slug, metadata: { title } };
}

export const CommunityView = Type.Object(
  {
    id: Type.String(),
    slug: Type.String(),
    metadata: AnyObject,
    custom_fields: AnyObject,
    access: Type.Object({
      visibility: OneOf(VISIBILITIES),
      review_policy: OneOf(REVIEW_POLICIES),
      record_submission_policy: OneOf(SUBMISSION_POLICIES),
      member_policy: OneOf(['closed']),
      members_visibility: OneOf(['restricted']),
      auto_accept: Type.Boolean(),
      review_versions: Type.Boolean(),
    }),
    children: Type.Object({
      allow: Type.Boolean(),
      require_award: Type.Optional(Type.Boolean()),
      accept_reply: Type.Optional(Type.String()),
      decline_reply: Type.Optional(Type.String()),
    }),
    parent: Nullable(CommunityMention),
    revision_id: Type.Integer(),
    created: Timestamp,
    updated: Timestamp,
    ui: Type.Object({ role: Nullable(OneOf(ROLES)), permissions: CommunityPermissions }),
    links: Type.Record(Type.String(), Type.String()),
  },
  { title: 'Community' },
);
export type CommunityView = Static<typeof CommunityView>;

export const CommunitiesView = SearchOf(CommunityView, {
  aggregations: Type.Record(Type.String(), FacetView),
});

/** Gate: a community is about to become restricted. */
export class CommunityRestricting {
  constructor(readonly communityId: string) {}
}

export class CommunityUpdated {
  constructor(readonly communityId: string) {}
}

export class CommunityDeleted {
  constructor(
    readonly communityId: string,
    readonly formerParentId: string | null,
    readonly caller: Caller,
  ) {}
}

/** A community asks to join a parent. The request that this makes gets the id given here. */
export class SubcommunityApplied {
  constructor(
    readonly application: {
      requestId: string;
      applicant: CommunityFacts;
      parentId: string;
      awardId?: string;
      comment?: { content?: string; format?: 'html' | 'markdown' };
    },
    readonly caller: SignedIn,
  ) {}
}

/** The applicant manages the parent too. Published outside a transaction, once the request is open. */
export class SubcommunityInvited {
  constructor(
    readonly requestId: string,
    readonly caller: SignedIn,
  ) {}
}

export class SubcommunityJoined {
  constructor(
    readonly childId: string,
    readonly parentId: string,
    /** The award that the parent wants named on each of the child's records. */
    readonly requiredAward: { funder: string; number: string } | undefined,
    readonly caller: Caller,
  ) {}
}

export class SubcommunityDetached {
  constructor(
    readonly childId: string,
    readonly parentId: string,
  ) {}
}
