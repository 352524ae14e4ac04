import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { CommunityFacts } from '#contracts';
import { Invalid, isUuid } from '#kernel';
import type { JsonObject } from '#rules';

// What stands, here or in InvenioRDM, where a slug would in a route.
const RESERVED_SLUGS = ['actions', 'checks', 'featured', 'files', 'new', 'review', 'search'];
const MAX_TITLE_LENGTH = 250;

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
  };
  children?: { allow?: boolean };
}

@Entity('communities')
export class Community implements CommunityFacts {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('communities_slug', { unique: true }) @Column('text') slug!: string;
  @Column('text') title!: string;
  @Column('json') metadata!: JsonObject;
  @Column('json') customFields: JsonObject = {};
  @Column('text') visibility: CommunityFacts['visibility'] = 'public';
  @Column('text') reviewPolicy: CommunityFacts['reviewPolicy'] = 'closed';
  @Column('text') submissionPolicy: CommunityFacts['submissionPolicy'] = 'open';
  @Column('boolean') autoAccept = false;
  @Column('boolean') allowsChildren = false;
  @Index('communities_parent')
  @ForeignKey(() => Community, { onDelete: 'SET NULL' })
  @Column('uuid', { nullable: true })
  parentId: string | null = null;
  @Column('integer') revision = 0;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();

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
    this.allowsChildren = children.allow ?? this.allowsChildren;
    this.touch();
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
