import { Injectable } from '@nestjs/common';
import {
  CommunityDeleted,
  CommunityQueries,
  RequestQueries,
  SubcommunityDetached,
  SubcommunityJoined,
  RightsChanged,
} from '#contracts';
import { Database, defineJob, Handles, Locks, Log, messageOf, On, Outbox, sql } from '#kernel';
import { ConfigChanged } from '../configs/config-changed.js';
import { RunStore } from '../runs/run-store.js';
import { Runner } from '../runs/runner.js';
import { Lifecycle } from './lifecycle.js';

/** Where a job stands in a pass over many records. */
interface Place {
  after: string;
  /** A record that failed in a pass. The job is then about this one alone, and is retried like any other. */
  only?: string;
}

interface Tidying extends Place {
  configId: string;
}

interface Refreshing extends Place {
  /** Null for the whole instance. */
  communityId: string | null;
}

const TIDY = defineJob<Tidying>('checks.tidy', 'bulk');
const REFRESH_REQUESTS = defineJob<Refreshing>('checks.refresh-requests', 'quick');
const BATCH_SIZE = 50;
const TURN_MS = 1000;

/** Makes the runs follow a change that touches many records. That is done by jobs, one record to a transaction. */
@Injectable()
export class PolicyChanges {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly outbox: Outbox,
    private readonly runner: Runner,
    private readonly store: RunStore,
    private readonly lifecycle: Lifecycle,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
    private readonly log: Log,
  ) {}

  @On(ConfigChanged)
  async followConfig({ config: { id, communityId }, stillApplies }: ConfigChanged): Promise<void> {
    await this.scheduleRefreshing(communityId);
    if (!stillApplies) await this.scheduleTidying(communityId, [{ id }]);
  }

  /** What they have ticked or approved may no longer count. */
  @On(RightsChanged)
  async followPeople({ userIds }: RightsChanged): Promise<void> {
    const affected = await this.db.query<{ only: string; communityId: string }>(sql`
      SELECT DISTINCT scope_id AS "only", community_id AS "communityId" FROM check_runs
      WHERE current AND check_id IN ('checklist', 'required-approvals') AND subject_id IN (
        SELECT subject_id FROM check_ticks WHERE user_id = ANY(${userIds})
        UNION SELECT subject_id FROM check_approvals WHERE user_id = ANY(${userIds}))`);
    await this.outbox.add(
      REFRESH_REQUESTS,
      affected.map((place) => ({ ...place, after: '' })),
    );
  }

  @On(SubcommunityJoined)
  async applyParent({ childId }: SubcommunityJoined): Promise<void> {
    await this.scheduleRefreshing(childId);
  }

  @On(SubcommunityDetached)
  async forgetParent({ childId, parentId }: SubcommunityDetached): Promise<void> {
    await this.db.query(sql`UPDATE check_configs SET managed_by = NULL WHERE community_id = ${childId}`);
    await this.scheduleTidying(
      childId,
      await this.db.query(sql`SELECT id FROM check_configs WHERE community_id = ${parentId}`),
    );
    await this.scheduleRefreshing(childId);
  }

  @On(CommunityDeleted)
  async forgetCommunity({ communityId, formerParentId }: CommunityDeleted): Promise<void> {
    await this.scheduleTidying(
      communityId,
      await this.db.query(sql`DELETE FROM check_configs WHERE community_id = ${communityId} RETURNING id`),
    );
    await this.scheduleTidying(
      communityId,
      await this.db.query(sql`SELECT id FROM check_configs WHERE community_id = ${formerParentId}`),
    );
  }

  @Handles(TIDY)
  async tidy({ configId, ...place }: Tidying): Promise<void> {
    const remaining = await this.takeTurn(
      place,
      () => this.store.scopesWithRunsOf(configId, place.after, BATCH_SIZE),
      (scopeId) => this.lifecycle.tidy(scopeId),
    );
    await this.outbox.add(
      TIDY,
      remaining.map((next) => ({ configId, ...next })),
    );
  }

  @Handles(REFRESH_REQUESTS)
  async refreshRequests({ communityId, ...place }: Refreshing): Promise<void> {
    const receivers =
      communityId === null ? null : [communityId, ...(await this.communities.childrenOf([communityId]))];
    const remaining = await this.takeTurn(
      place,
      () => this.requests.subjectsOfOpen(receivers, place.after, BATCH_SIZE),
      (scopeId) => this.runner.settle(scopeId),
    );
    await this.outbox.add(
      REFRESH_REQUESTS,
      remaining.map((next) => ({ communityId, ...next })),
    );
  }

  /** A pass from the start makes up for all that wait, so quick changes do not pile up jobs. */
  private scheduleRefreshing(communityId: string | null): Promise<void> {
    return this.outbox.replace(REFRESH_REQUESTS, { communityId, after: '' });
  }

  private scheduleTidying(communityId: string | null, configs: { id: string }[]): Promise<void> {
    return this.outbox.add(
      TIDY,
      configs.map(({ id }) => ({ configId: id, after: '', communityId })),
    );
  }

  /** Works on the next records for about a second, and gives the places where further jobs go on. */
  private async takeTurn(
    { only }: Place,
    nextBatch: () => Promise<string[]>,
    work: (scopeId: string) => Promise<void>,
  ): Promise<Place[]> {
    if (only !== undefined) {
      await this.locked(only, work);
      return [];
    }
    const deadline = performance.now() + TURN_MS;
    const batch = await nextBatch();
    const failed: Place[] = [];
    for (const [index, scopeId] of batch.entries()) {
      await this.locked(scopeId, work).catch((error: unknown) => {
        this.log.warn('a record is left for a job of its own', { id: scopeId, cause: messageOf(error) });
        failed.push({ after: '', only: scopeId });
      });
      if (index === BATCH_SIZE - 1 || performance.now() > deadline) return [...failed, { after: scopeId }];
    }
    return failed;
  }

  private locked(scopeId: string, work: (scopeId: string) => Promise<void>): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject(scopeId);
      await work(scopeId);
    });
  }
}
