import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Catalogue, type CompiledCheck, type TargetType } from '#catalogue';
import { CommunityQueries, type ParentFacts, RequestQueries } from '#contracts';
import { Database, sql } from '#kernel';
import type { ActiveConfig } from '../domain/active-config.js';
import { ConfigRevision } from '../domain/check-config.js';
import { Standing } from '../domain/standing.js';

const COMPILED_CONFIG_BYTES = 32 * 1024 * 1024;

/** Which configs apply. Each revision is compiled once. */
@Injectable()
export class Policy {
  private readonly compiled = new LRUCache<string, ActiveConfig>({
    maxSize: COMPILED_CONFIG_BYTES,
    sizeCalculation: ({ settings }) => JSON.stringify(settings).length,
  });

  constructor(
    private readonly db: Database,
    private readonly catalogue: Catalogue,
    private readonly communities: CommunityQueries,
    private readonly requests: RequestQueries,
  ) {}

  async standingOf(parent: ParentFacts): Promise<Standing> {
    return (await this.standingsOf([parent]))(parent);
  }

  /** Looks up the facts for many records at once. */
  async standingsOf(parents: readonly ParentFacts[]): Promise<(parent: ParentFacts) => Standing> {
    const entries = await this.requests.pendingOn(parents.map(({ id }) => id));
    const communities = await this.communities.withParents([
      ...new Set([
        ...parents.flatMap(({ communityIds }) => communityIds),
        ...entries.map(({ receiverId }) => receiverId),
      ]),
    ]);
    return ({ id, communityIds }) =>
      new Standing(
        communityIds,
        entries.filter(({ subjectId }) => subjectId === id),
        communities,
      );
  }

  /** The enabled configs of the instance and of these communities, in the order in which they are shown. */
  async configsOf(communityIds: readonly string[], target: TargetType = 'record'): Promise<ActiveConfig[]> {
    const heads = await this.db.query<{ key: string }>(sql`
      SELECT id || ':' || revision AS key FROM check_configs
      WHERE enabled AND target_type = ${target} AND (community_id IS NULL OR community_id = ANY(${communityIds}))
      ORDER BY position, created, id`);
    const found = new Map(heads.map(({ key }) => [key, this.compiled.get(key)]));
    const missing = [...found].filter(([, config]) => !config).map(([key]) => key.split(':'));
    if (missing.length > 0) {
      const revisions = await this.db.select(
        ConfigRevision,
        sql`WHERE (config_id, revision) IN (
          SELECT * FROM unnest(${missing.map(([id]) => id)}::uuid[], ${missing.map(([, revision]) => revision)}::int[]))`,
      );
      for (const revision of revisions) {
        const key = `${revision.configId}:${String(revision.revision)}`;
        const config = this.activate(revision);
        this.compiled.set(key, config);
        found.set(key, config);
      }
    }
    return [...found].map(([key, config]) => {
      if (!config) throw new Error(`The config revision ${key} is missing.`);
      return config;
    });
  }

  nameOf(checkId: string): string {
    return this.catalogue.find(checkId)?.name ?? checkId;
  }

  private activate({ configId, revision, communityId, settings, required }: ConfigRevision): ActiveConfig {
    let check: CompiledCheck;
    try {
      check = this.catalogue.compile(settings);
    } catch (error) {
      // Its runs crash with this cause and hold the gates, while saving goes on.
      check = {
        reads: [],
        required,
        logicOf: () => null,
        run: () => {
          throw error;
        },
      };
    }
    return { id: configId, revision, communityId, settings, check };
  }
}
