import { Injectable } from '@nestjs/common';
import {
  CommunityDeleted,
  CommunityQueries,
  RequestQueries,
  SubcommunityDetached,
  SubcommunityJoined,
} from '#contracts';
import { Database, defineJob, Handles, Locks, On, Outbox, sql } from '#kernel';
import type { CheckConfig } from '../domain/check-config.js';
import { Lifecycle } from './lifecycle.js';
import { RunStore } from './run-store.js';
import { Runner } from './runner.js';

interface Tidying {
  configId: string;
  after: string;
}

interface Refreshing {
  /** Null for the whole instance. */
  communityId: string | null;
  after: string;
}

const TIDY = defineJob<Tidying>('checks.tidy', 'bulk');
const REFRESH_REQUESTS = defineJob<Refreshing>('checks.refresh-requests', 'quick');
const BATCH_SIZE = 50;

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
  ) {}

  async configChanged({ id, communityId }: CheckConfig, stillApplies: boolean): Promise<void> {
    await this.outbox.add(REFRESH_REQUESTS, [{ communityId, after: '' }]);
    if (!stillApplies) await this.scheduleTidying([{ id }]);
  }

  @On(SubcommunityJoined)
  async applyParent({ childId }: SubcommunityJoined): Promise<void> {
    await this.outbox.add(REFRESH_REQUESTS, [{ communityId: childId, after: '' }]);
  }

  @On(SubcommunityDetached)
  async forgetParent({ childId, parentId }: SubcommunityDetached): Promise<void> {
    await this.db.query(sql`UPDATE check_configs SET managed_by = NULL WHERE community_id = ${childId}`);
    await this.scheduleTidying(
      await this.db.query(sql`SELECT id FROM check_configs WHERE community_id = ${parentId}`),
    );
    await this.outbox.add(REFRESH_REQUESTS, [{ communityId: childId, after: '' }]);
  }

  @On(CommunityDeleted)
  async forgetCommunity({ communityId, formerParentId }: CommunityDeleted): Promise<void> {
    await this.scheduleTidying(
      await this.db.query(sql`DELETE FROM check_configs WHERE community_id = ${communityId} RETURNING id`),
    );
    await this.scheduleTidying(
      await this.db.query(sql`SELECT id FROM check_configs WHERE community_id = ${formerParentId}`),
    );
  }

  @Handles(TIDY)
  async tidy({ configId, after }: Tidying): Promise<void> {
    const scopeIds = await this.store.scopesWithRunsOf(configId, after, BATCH_SIZE);
    await this.eachLocked(scopeIds, (scopeId) => this.lifecycle.tidy(scopeId));
    const last = scopeIds[BATCH_SIZE - 1];
    if (last) await this.outbox.add(TIDY, [{ configId, after: last }]);
  }

  @Handles(REFRESH_REQUESTS)
  async refreshRequests({ communityId, after }: Refreshing): Promise<void> {
    const receivers =
      communityId === null ? null : [communityId, ...(await this.communities.childrenOf([communityId]))];
    const scopeIds = await this.requests.subjectsOfOpen(receivers, after, BATCH_SIZE);
    await this.eachLocked(scopeIds, (scopeId) => this.runner.settle(scopeId));
    const last = scopeIds[BATCH_SIZE - 1];
    if (last) await this.outbox.add(REFRESH_REQUESTS, [{ communityId, after: last }]);
  }

  private scheduleTidying(configs: { id: string }[]): Promise<void> {
    return this.outbox.add(
      TIDY,
      configs.map(({ id }) => ({ configId: id, after: '' })),
    );
  }

  private async eachLocked(scopeIds: string[], work: (scopeId: string) => Promise<void>): Promise<void> {
    for (const scopeId of scopeIds) {
      await this.db.transaction(async () => {
        await this.locks.subject(scopeId);
        await work(scopeId);
      });
    }
  }
}
