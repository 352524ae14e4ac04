import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { ParentFacts } from '#contracts';
import { newRecordId } from './record-id.js';

/** What the versions of a record share. */
@Entity('record_parents')
export class Parent implements ParentFacts {
  @PrimaryColumn('text') id = newRecordId();
  @Index('record_parents_owner') @Column('bigint') ownerId!: string;
  @Column('text', { nullable: true }) latestId: string | null = null;
  /** Oldest first. */
  placements: Pick<Placement, 'communityId' | 'viaChild'>[] = [];

  static ownedBy(ownerId: string): Parent {
    return Object.assign(new Parent(), { ownerId });
  }

  get communityIds(): string[] {
    return this.placements.map(({ communityId }) => communityId);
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
