import { Injectable } from '@nestjs/common';
import { Catalogue } from '#catalogue';
import { CommunityQueries } from '#contracts';
import {
  type Caller,
  Database,
  Invalid,
  isUuid,
  Locks,
  NotFound,
  type Precondition,
  type Sql,
  sql,
} from '#kernel';
import type { JsonObject } from '#rules';
import { CheckConfig, ConfigRevision } from '../domain/check-config.js';

export interface Configured {
  config: CheckConfig;
  present: ConfigRevision;
}

/** A community's UUID or slug, or null for the instance. */
export type Home = string | null;

@Injectable()
export class Configs {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly catalogue: Catalogue,
    private readonly communities: CommunityQueries,
  ) {}

  async list(caller: Caller, home: Home): Promise<Configured[]> {
    return this.select(within(await this.managed(caller, home)));
  }

  async get(caller: Caller, home: Home, id: string): Promise<Configured> {
    return this.existing(await this.managed(caller, home), id);
  }

  /** Oldest first, also of a config that has been deleted. */
  async revisions(caller: Caller, home: Home, id: string): Promise<ConfigRevision[]> {
    const communityId = await this.managed(caller, home);
    const revisions = isUuid(id)
      ? await this.db.select(
          ConfigRevision,
          sql`WHERE config_id = ${id} AND ${within(communityId)} ORDER BY revision`,
        )
      : [];
    if (revisions.length === 0) throw new NotFound(`There has been no config "${id}" here.`);
    return revisions;
  }

  create(caller: Caller, home: Home, body: JsonObject): Promise<Configured> {
    return this.change(caller, home, async (communityId) => {
      const config = CheckConfig.in(communityId);
      const present = await this.revise(caller, config, body);
      await this.db.insert(config);
      return { config, present };
    });
  }

  /** What the body leaves out stays as it is. */
  update(
    caller: Caller,
    home: Home,
    id: string,
    body: JsonObject,
    precondition: Precondition,
  ): Promise<Configured> {
    return this.change(caller, home, async (communityId) => {
      const { config, present: previous } = await this.existing(communityId, id);
      precondition(config.revision);
      const sameCheck = (body.check_id ?? config.checkId) === config.checkId;
      const present = await this.revise(caller, config, {
        ...previous.settings,
        ...(!sameCheck && { params: {} }),
        ...body,
      });
      await this.db.update(config);
      return { config, present };
    });
  }

  delete(caller: Caller, home: Home, id: string, precondition: Precondition): Promise<void> {
    return this.change(caller, home, async (communityId) => {
      const { config } = await this.existing(communityId, id);
      precondition(config.revision);
      await this.db.delete(config);
    });
  }

  private async revise(caller: Caller, config: CheckConfig, body: JsonObject): Promise<ConfigRevision> {
    const { settings, faults, warnings } = this.catalogue.parse(body);
    if (!settings)
      throw Invalid.fields(faults.map(({ path, message }) => ({ field: path, messages: [message] })));
    if (config.communityId === null && settings.target_type !== 'record') {
      throw Invalid.field('target_type', 'An instance-wide config applies to records only.');
    }
    const { required } = this.catalogue.compile(settings);
    const revision = config.revise({ settings, warnings, required, authorId: caller.id });
    await this.db.insert(revision);
    return revision;
  }

  /** Waits for the gates that are applying the present configs, and keeps new ones out until it commits. */
  private change<T>(
    caller: Caller,
    home: Home,
    work: (communityId: string | null) => Promise<T>,
  ): Promise<T> {
    return this.db.transaction(async () => {
      const communityId = await this.managed(caller, home);
      await (communityId === null ? this.locks.instance() : this.locks.community(communityId));
      // The community may have been deleted while we waited.
      return work(await this.managed(caller, communityId));
    });
  }

  private async managed(caller: Caller, home: Home): Promise<string | null> {
    if (home === null) return null;
    const { id } = await this.communities.get(home);
    (await this.communities.rolesOf(caller)).require('manager', id, 'manage its checks');
    return id;
  }

  private async existing(communityId: string | null, id: string): Promise<Configured> {
    const [found] = isUuid(id) ? await this.select(sql`id = ${id} AND ${within(communityId)}`) : [];
    if (!found) throw new NotFound(`There is no config "${id}" here.`);
    return found;
  }

  private async select(where: Sql): Promise<Configured[]> {
    const configs = await this.db.select(CheckConfig, sql`WHERE ${where} ORDER BY position, created, id`);
    const revisions = await this.db.select(
      ConfigRevision,
      sql`WHERE (config_id, revision) IN (
        SELECT * FROM unnest(${configs.map(({ id }) => id)}::uuid[], ${configs.map(({ revision }) => revision)}::int[]))`,
    );
    return configs.flatMap((config) => {
      const present = revisions.find(({ configId }) => configId === config.id);
      return present ? { config, present } : [];
    });
  }
}

function within(communityId: string | null): Sql {
  return communityId === null ? sql`community_id IS NULL` : sql`community_id = ${communityId}`;
}
