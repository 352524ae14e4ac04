import { Injectable } from '@nestjs/common';
import { andParents, CommunityQueries, RecordQueries } from '#contracts';
import {
  type BulkyEntity,
  BulkyRows,
  type Caller,
  Conflict,
  Database,
  defineJob,
  type Found,
  Handles,
  isUuid,
  NotFound,
  Outbox,
  type Search,
  type SignedIn,
  sql,
  violates,
} from '#kernel';
import { Audience } from '../results/audience.js';
import { Policy } from '../subjects/policy.js';
import { AUDIT_BATCH } from './audit-batches.js';
import { Audit } from './audit.js';

const TRIM_AUDITS = defineJob<object>('checks.trim-audits', 'bulk', { everyMs: 3_600_000 });
const DAYS_KEPT = 90;
// Its counts repeat the id and title of every rule.
export const AUDITS: BulkyEntity<Audit> = { entity: Audit, shapes: { configs: {}, counts: {} } };

/** A community that the caller may audit. */
export interface Audited {
  communityId: string;
  audience: Audience;
}

@Injectable()
export class Audits {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly outbox: Outbox,
    private readonly policy: Policy,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
  ) {}

  async curated(caller: Caller, reference: string): Promise<Audited> {
    const { id } = await this.communities.get(reference);
    const roles = await this.communities.rolesOf(caller);
    roles.require('curator', id, 'audit it');
    return { communityId: id, audience: new Audience(roles, await this.communities.withParents([id])) };
  }

  /** The instance's configs are left out: an audit measures a community's own policy. */
  async start(
    caller: SignedIn,
    { communityId, audience }: Audited,
    extent: Pick<Audit, 'background' | 'inspect'>,
  ): Promise<Audit> {
    const total = await this.records.countIn(communityId);
    const audit = Audit.begin({ communityId, authorId: caller.id, ...extent, total });
    for (const config of await this.policy.configsOf(andParents([communityId], audience.communities))) {
      const home = audience.communities.get(config.communityId ?? '');
      if (home) audit.pin(config, home.id !== communityId && home.visibility === 'restricted');
    }
    try {
      await this.db.transaction(async () => {
        await this.db.insert(audit);
        await this.outbox.add(AUDIT_BATCH, [{ auditId: audit.id, batch: audit.batch, idle: 0, communityId }]);
      });
    } catch (error) {
      if (!violates(error, 'check_audits_one_background')) throw error;
      throw new Conflict('An audit with background checks is under way here. Wait for it, or cancel it.');
    }
    return audit;
  }

  list({ communityId }: Audited, search: Search): Promise<Found<Audit>> {
    const states = search.values('status');
    return search.find(this.db, this.rows, AUDITS, {
      where: states.length === 0 ? sql`true` : sql`status = ANY(${states})`,
      visible: sql`community_id = ${communityId}`,
      age: [sql`created`, sql`id`],
    });
  }

  async get({ communityId }: Audited, id: string): Promise<Audit> {
    const audit =
      isUuid(id) && (await this.rows.one(AUDITS, sql`id = ${id} AND community_id = ${communityId}`));
    if (!audit) throw new NotFound(`There is no audit "${id}" here.`);
    return audit;
  }

  /** What has been counted stays readable. */
  async cancel(audited: Audited, id: string): Promise<Audit> {
    await this.get(audited, id);
    const cancelled = await this.db.query(sql`
      UPDATE check_audits SET status = 'cancelled', updated = now()
      WHERE id = ${id} AND status IN ('pending', 'running') RETURNING id`);
    const audit = await this.get(audited, id);
    if (cancelled.length === 0) throw new Conflict(`The audit has already ended, as "${audit.status}".`);
    return audit;
  }

  @Handles(TRIM_AUDITS)
  async trim(): Promise<void> {
    const homes = await this.db.query<{ id: string }>(
      sql`SELECT DISTINCT community_id AS id FROM check_audits`,
    );
    const existing = await this.communities.withParents(homes.map(({ id }) => id));
    const deleted = homes.map(({ id }) => id).filter((id) => !existing.has(id));
    await this.db.query(sql`
      DELETE FROM check_audits WHERE community_id = ANY(${deleted}) OR updated < now() - make_interval(days => ${DAYS_KEPT})`);
  }
}
