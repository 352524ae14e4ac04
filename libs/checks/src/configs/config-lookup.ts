import { Injectable } from '@nestjs/common';
import type { ConfigSettings } from '#catalogue';
import { CommunityQueries } from '#contracts';
import {
  type Caller,
  Database,
  Forbidden,
  Invalid,
  isUuid,
  NotFound,
  type Sql,
  sql,
  waitForRoom,
} from '#kernel';
import type { Json } from '#rules';
import { CheckConfig, ConfigRevision } from './check-config.js';

const BATCH_WEIGHT = 512 * 1024;

export interface Configured {
  communityId: string | null;
  config: CheckConfig;
  present: ConfigRevision;
}

/** A community's UUID or slug, or null for the instance. */
export type Home = string | null;

/** Finds configs, and knows who may read and change them. */
@Injectable()
export class ConfigLookup {
  constructor(
    private readonly db: Database,
    private readonly communities: CommunityQueries,
  ) {}

  async managedHome(caller: Caller, home: Home): Promise<{ communityId: string | null }> {
    const communityId = await this.idOf(home);
    if (!(await this.communities.rolesOf(caller)).has('manager', communityId)) throw notAManager();
    return { communityId };
  }

  allIn(communityId: string | null): Promise<Configured[]> {
    return this.select(within(communityId));
  }

  /** A parent's managers see those that they manage in a subcommunity. */
  async list(caller: Caller, home: Home): Promise<Configured[]> {
    const communityId = await this.idOf(home);
    const all = await this.allIn(communityId);
    const roles = await this.communities.rolesOf(caller);
    if (roles.has('manager', communityId)) return all;
    const managed = all.filter(({ config }) => roles.has('manager', config.managedBy));
    if (managed.length === 0) throw notAManager();
    return managed;
  }

  async readable(caller: Caller, home: Home, id: string): Promise<Configured> {
    const communityId = await this.idOf(home);
    const [found] = isUuid(id) ? await this.select(sql`id = ${id} AND ${within(communityId)}`) : [];
    if (!(await this.mayRead(caller, communityId, found?.config.managedBy))) throw notAManager();
    if (!found) throw new NotFound(`There is no config "${id}" here.`);
    return found;
  }

  async changeable(caller: Caller, home: Home, id: string): Promise<Configured> {
    const found = await this.readable(caller, home, id);
    const { managedBy } = found.config;
    if (managedBy === null || (await this.communities.rolesOf(caller)).has('manager', managedBy))
      return found;
    throw new Forbidden(
      "The parent community set this config, and only the parent's managers may change it.",
    );
  }

  /** Oldest first, also of a config that has been deleted. */
  async revisions(caller: Caller, home: Home, id: string): Promise<AsyncIterable<ConfigRevision[]>> {
    const communityId = await this.idOf(home);
    const config = isUuid(id)
      ? await this.db.selectOne(CheckConfig, sql`WHERE id = ${id} AND ${within(communityId)}`)
      : undefined;
    if (!(await this.mayRead(caller, communityId, config?.managedBy))) throw notAManager();
    const where = sql`WHERE config_id = ${id} AND ${within(communityId)}`;
    if (!isUuid(id) || (await this.db.count(ConfigRevision, where)) === 0)
      throw new NotFound(`There has been no config "${id}" here.`);
    return revisionsInBatches(this.db, where);
  }

  async settingsToClone(caller: Caller, id: Json): Promise<ConfigSettings> {
    const [found] = typeof id === 'string' && isUuid(id) ? await this.select(sql`id = ${id}`) : [];
    if (!found) throw Invalid.field('clone_from', 'clone_from must be the id of an existing config.');
    if (await this.mayRead(caller, found.communityId, found.config.managedBy)) return found.present.settings;
    throw new Forbidden('You may copy only a config that you may read: one of a community that you manage.');
  }

  private async mayRead(
    caller: Caller,
    communityId: string | null,
    managedBy: string | null = null,
  ): Promise<boolean> {
    const roles = await this.communities.rolesOf(caller);
    return roles.has('manager', communityId) || roles.has('manager', managedBy);
  }

  private async idOf(home: Home): Promise<string | null> {
    return home === null ? null : (await this.communities.get(home)).id;
  }

  private async select(where: Sql): Promise<Configured[]> {
    const configs = await this.db.select(CheckConfig, sql`WHERE ${where} ORDER BY position, created, id`);
    const revisions = new Map<string, ConfigRevision>();
    for await (const batch of revisionsInBatches(this.db, revisionsOf(configs)))
      for (const revision of batch) revisions.set(revision.configId, revision);
    return configs.flatMap((config) => {
      const present = revisions.get(config.id);
      return present ? { communityId: config.communityId, config, present } : [];
    });
  }
}

export function revisionsOf(configs: readonly { id: string; revision: number }[]): Sql {
  return sql`WHERE (config_id, revision) IN (
    SELECT * FROM unnest(${configs.map(({ id }) => id)}::uuid[], ${configs.map(({ revision }) => revision)}::int[]))`;
}

/** Those that `where` selects, each config's oldest first, so few at a time that neither parsing nor holding them hurts. */
export async function* revisionsInBatches(db: Database, where: Sql): AsyncGenerator<ConfigRevision[]> {
  const batches = await db.query<{ heads: { id: string; revision: number }[] }>(sql`
    SELECT json_agg(json_build_object('id', config_id, 'revision', revision)) AS heads FROM (
      SELECT config_id, revision, sum(weight) OVER (ORDER BY config_id, revision) / ${BATCH_WEIGHT} AS batch
      FROM check_config_revisions ${where}
    ) AS numbered GROUP BY batch ORDER BY batch`);
  if (batches.length > 2) await waitForRoom(db);
  for (const { heads } of batches)
    yield db.select(ConfigRevision, sql`${revisionsOf(heads)} ORDER BY config_id, revision`);
}

function within(communityId: string | null): Sql {
  return communityId === null ? sql`community_id IS NULL` : sql`community_id = ${communityId}`;
}

function notAManager(): Forbidden {
  return new Forbidden('You need the role "manager" in this community to manage its checks.');
}
