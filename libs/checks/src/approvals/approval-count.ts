import { Injectable } from '@nestjs/common';
import { CommunityQueries, PeopleQueries, type Roles } from '#contracts';
import { Database, sql } from '#kernel';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Approvers } from '../runs/approvers.js';
import type { Case } from '../subjects/subjects.js';
import { Approval, countsToward } from './approval.js';

@Injectable()
export class ApprovalCount implements Approvers {
  constructor(
    private readonly db: Database,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  includes({ check, communityId }: ActiveConfig, roles: Roles): boolean {
    return 'quorum' in check && countsToward(check.quorum, communityId, roles);
  }

  async of(
    { subject, standing }: Case,
    configs: readonly ActiveConfig[],
  ): Promise<(config: ActiveConfig) => string[]> {
    if (!configs.some(({ check }) => 'quorum' in check)) return () => [];
    const approvals = await this.db.select(
      Approval,
      sql`WHERE subject_id = ${subject.id} AND content_revision = ${subject.contentRevision} ORDER BY user_id`,
    );
    const rolesOf = new Map<string, Roles>();
    for (const { id, active } of (await this.people.byIds(approvals.map(({ userId }) => userId))).values()) {
      if (active) rolesOf.set(id, await this.communities.rolesOf({ id, admin: false, languages: [] }));
    }
    return ({ check, communityId }) => {
      if (!('quorum' in check)) return [];
      const requestIds = standing.entriesJudgedBy(communityId).map(({ id }) => id);
      const counted = approvals.filter(({ requestId, userId }) => {
        const roles = rolesOf.get(userId);
        return requestIds.includes(requestId) && roles && countsToward(check.quorum, communityId, roles);
      });
      return [...new Set(counted.map(({ userId }) => userId))];
    };
  }
}
