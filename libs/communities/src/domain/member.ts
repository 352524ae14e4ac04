import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Role } from '#contracts';
import { Community } from './community.js';

@Entity('community_members')
export class Member {
  @ForeignKey(() => Community, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') communityId!: string;
  @Index('community_members_user') @PrimaryColumn('bigint') userId!: string;
  @Column('text') role!: Role;
  @Column('timestamptz') created = new Date();

  static join(communityId: string, userId: string, role: Role): Member {
    return Object.assign(new Member(), { communityId, userId, role });
  }
}
