import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { type CommunityFacts, type CommunityView } from '#contracts';
import { Indexed, Invalid, isOutline, isUuid, OVER_THE_LIMITS, type Shape } from '#kernel';
import { type JsonObject, valueAt } from '#rules';
import { type Award } from './award.js';

// What stands, here or in InvenioRDM, where a slug would in a route.
const RESERVED_SLUGS = ['actions', 'checks', 'featured', 'files', 'new', 'review', 'search'];
const MAX_TITLE_LENGTH = 250;

/** What the code needs of JSON that is too large to parse. */
export const OUTLINES: Record<'metadata' | 'customFields', Shape> = {
  metadata: { title: undefined },
  customFields: {},
};

/** InvenioRDM's words for what always holds here: managers add members, and only members see them. */
export const MEMBERSHIP = { member_policy: 'closed', members_visibility: 'restricted' } as const;

/** The replies are sanitised HTML. */
export interface CommunitySettings {
  slug?: string;
  metadata?: JsonObject;
  custom_fields?: JsonObject;
  access?: {
    visibility?: CommunityFacts['visibility'];
    review_policy?: CommunityFacts['reviewPolicy'];
    record_submission_policy?: CommunityFacts['submissionPolicy'];
    record_policy?: CommunityFacts['submissionPolicy'];
    auto_accept?: boolean;
    review_versions?: boolean;
  };
  children?: { allow?: boolean; require_award?: boolean; accept_reply?: string; decline_reply?: string };
}

/** All but what may be large. */
export type CommunityBrief = CommunityFacts &
  Pick<Community, 'revision' | 'allowsChildren' | 'requiresAward'>;

@Entity('communities')
export class Community extends Indexed implements CommunityFacts {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('communities_slug', { unique: true }) @Column('text') slug!: string;
  @Column('text') title!: string;
  @Column('json') metadata!: JsonObject;
  @Column('json') customFields: JsonObject = {};
  @Column('text') visibility: CommunityFacts['visibility'] = 'public';
  @Column('text') reviewPolicy: CommunityFacts['reviewPolicy'] = 'closed';
  @Column('text') submissionPolicy: CommunityFacts['submissionPolicy'] = 'open';
  @Column('boolean') autoAccept = false;
  @Column('boolean', { default: false }) reviewsVersions = false;
  @Column('boolean') allowsChildren = false;
  @Column('boolean') requiresAward = false;
  @Column('text') acceptReply = '';
  @Column('text') declineReply = '';
  @Index('communities_parent')
  @ForeignKey(() => Community, { onDelete: 'SET NULL' })
  @Column('uuid', { nullable: true })
  parentId: string | null = null;
  @Column('integer') revision = 0;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();
  /** For the facet, so that it need not unpack every community's metadata. */
  @Column({ type: 'text', select: false, insert: false, nullable: true }) type?: string;

  static found(settings: CommunitySettings): Community {
    const community = new Community();
    community.change({ ...settings, slug: settings.slug ?? '', metadata: settings.metadata ?? {} });
    return community;
  }

  /** What `settings` leaves out stays as it is. */
  change({ slug, metadata, custom_fields, access = {}, children = {} }: CommunitySettings): void {
    if (slug !== undefined) this.slug = validSlug(slug);
    if (metadata) {
      this.title = validTitle(metadata);
      this.metadata = metadata;
    }
    this.customFields = custom_fields ?? this.customFields;
    this.visibility = access.visibility ?? this.visibility;
    this.reviewPolicy = access.review_policy ?? this.reviewPolicy;
    this.submissionPolicy = access.record_submission_policy ?? access.record_policy ?? this.submissionPolicy;
    this.autoAccept = access.auto_accept ?? this.autoAccept;
    this.reviewsVersions = access.review_versions ?? this.reviewsVersions;
    this.allowsChildren = children.allow ?? this.allowsChildren;
    if (this.allowsChildren && this.parentId !== null) {
      throw Invalid.field(
        'children.allow',
        'A subcommunity cannot have subcommunities: the tree is one level deep.',
      );
    }
    this.requiresAward = children.require_award ?? this.requiresAward;
    this.acceptReply = children.accept_reply?.trim() ?? this.acceptReply;
    this.declineReply = children.decline_reply?.trim() ?? this.declineReply;
    this.touch();
  }

  moveUnder(parentId: string): void {
    this.parentId = parentId;
    this.allowsChildren = false;
    this.touch();
  }

  requireCheckable(): void {
    if (isOutline(this.metadata, OUTLINES.metadata) || isOutline(this.customFields, OUTLINES.customFields))
      throw Invalid.field('metadata', `"${this.slug}" is too large to be checked. ${OVER_THE_LIMITS}`);
  }

  /** False if it is listed already. */
  addFunding({ id, funder, number }: Award): boolean {
    const listed = [this.metadata.funding ?? []].flat();
    if (listed.some((entry) => valueAt(entry, 'award.id') === id)) return false;
    this.change({
      metadata: { ...this.metadata, funding: [...listed, { funder: { id: funder }, award: { id, number } }] },
    });
    return true;
  }

  /** What its owner has stated: the body of a response, and what checks see. */
  settings(): Pick<CommunityView, 'slug' | 'metadata' | 'custom_fields' | 'children'> & {
    access: Omit<CommunityView['access'], keyof typeof MEMBERSHIP>;
  } {
    return {
      slug: this.slug,
      metadata: this.metadata,
      custom_fields: this.customFields,
      access: {
        visibility: this.visibility,
        review_policy: this.reviewPolicy,
        record_submission_policy: this.submissionPolicy,
        auto_accept: this.autoAccept,
        review_versions: this.reviewsVersions,
      },
      children: {
        allow: this.allowsChildren,
        ...(this.requiresAward && { require_award: true }),
        ...(this.acceptReply !== '' && { accept_reply: this.acceptReply }),
        ...(this.declineReply !== '' && { decline_reply: this.declineReply }),
      },
    };
  }

  private touch(): void {
    this.revision += 1;
    this.updated = new Date();
  }
}

function validSlug(given: string): string {
  const slug = given.toLowerCase();
  if (!/^[a-z0-9_-]{1,100}$/.test(slug)) {
    throw Invalid.field('slug', 'A slug is required: 1 to 100 letters, digits, hyphens and underscores.');
  }
  if (isUuid(slug)) throw Invalid.field('slug', 'A slug may not look like a UUID.');
  if (RESERVED_SLUGS.includes(slug))
    throw Invalid.field('slug', `The slug "${slug}" is reserved: it would shadow a route.`);
  return slug;
}

function validTitle({ title }: JsonObject): string {
  if (typeof title === 'string' && title.trim() !== '' && title.length <= MAX_TITLE_LENGTH) return title;
  throw Invalid.field(
    'metadata.title',
    `A title of at most ${String(MAX_TITLE_LENGTH)} characters is required.`,
  );
}
