import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Quorum } from '#catalogue';
import { ROLES, type Roles } from '#contracts';

/** One member's approval of what a request would let in. It counts until that content changes. */
@Entity('check_approvals')
export class Approval {
  @PrimaryColumn('uuid') requestId!: string;
  @PrimaryColumn('bigint') userId!: string;
  @Index('check_approvals_subject') @Column('text') subjectId!: string;
  @Column('integer') contentRevision!: number;
  @Column('timestamptz') created!: Date;
}

/** Only members count: an administrator is not one for being an administrator. */
export function countsToward({ role, users }: Quorum, communityId: string | null, roles: Roles): boolean {
  const held = roles.in(communityId ?? '');
  return (
    held !== null &&
    ROLES.indexOf(held) >= ROLES.indexOf(role) &&
    (users?.includes(roles.caller.id ?? '') ?? true)
  );
}
