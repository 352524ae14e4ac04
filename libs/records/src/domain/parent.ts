import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { ParentFacts } from '#contracts';
import { fingerprint } from '#kernel';
import { newRecordId } from './record-id.js';

/** An imported record's id and address in the repository that it comes from. */
export interface Origin {
  id: string | null;
  url: string | null;
}

/** What the versions of a record share. */
@Entity('record_parents')
export class Parent implements ParentFacts {
  @PrimaryColumn('text') id = newRecordId();
  @Index('record_parents_owner') @Column('bigint') ownerId!: string;
  @Column('text', { nullable: true }) latestId: string | null = null;
  @Index('record_parents_import', { unique: true, where: 'import_key IS NOT NULL' })
  @Column('text', { nullable: true })
  importKey: string | null = null;
  @Column('json', { nullable: true }) origin: Origin | null = null;
  /** The DOI that stands for all its versions. */
  @Index('record_parents_doi', { where: 'doi IS NOT NULL' }) @Column('text', { nullable: true }) doi:
    string | null = null;
  /** Every version has been taken down. */
  @Index('record_parents_taken_down', { where: 'is_taken_down' })
  @Column('boolean', { default: false })
  isTakenDown = false;
  /** Whether, when it was loaded, a version was waiting to be published. */
  hasNextDraft = false;
  /** Oldest first. */
  placements: Pick<Placement, 'communityId' | 'viaChild'>[] = [];

  static ownedBy(ownerId: string): Parent {
    return Object.assign(new Parent(), { ownerId });
  }

  static imported(ownerId: string, importKey: string, origin: Origin): Parent {
    return Object.assign(Parent.ownedBy(ownerId), { importKey, origin });
  }

  get communityIds(): string[] {
    return this.placements.map(({ communityId }) => communityId);
  }

  /** Lets its owner take it out of a restricted community without learning which that is. */
  standInFor(communityId: string): string {
    return `unnamed-${fingerprint([this.id, communityId]).slice(0, 22)}`;
  }
}

/** A record's place in a community, for all its versions. */
@Entity('record_communities')
@Index('record_communities_community', ['communityId', 'parentId'])
export class Placement {
  @ForeignKey(() => Parent, { onDelete: 'CASCADE' }) @PrimaryColumn('text') parentId!: string;
  @PrimaryColumn('uuid') communityId!: string;
  /** It came in through a subcommunity, which gives this community's readers no access. */
  @Column('boolean') viaChild!: boolean;
  @Column('timestamptz') created!: Date;
}
