import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Catalogue, type CompiledCheck } from '#catalogue';
import { CommunityQueries, isEntry, RequestQueries } from '#contracts';
import { Database, heavyWork, sql, together } from '#kernel';
import { localise, shorten } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import type { ConfigRevision } from '../configs/check-config.js';
import { revisionsInBatches, revisionsOf } from '../configs/config-lookup.js';
import { Standing } from './standing.js';
import { type Scope, type SubjectKey } from './subject.js';

// Compiled, a config may take ten times its weight.
const COMPILED_WEIGHT = 12 * 1024 * 1024;
const WEIGHT_OF_ANY_CONFIG = 100;
const LONGEST_NAME = 200;
const LIGHT_WEIGHT = 256 * 1024;

type Head = Pick<ActiveConfig, 'id' | 'revision'>;
const keyOf = ({ id, revision }: Head): string => `${id}:${String(revision)}`;

/** Which configs apply. Each revision is compiled once. */
@Injectable()
export class Policy {
  private readonly compiled = new LRUCache<string, ActiveConfig>({ maxSize: COMPILED_WEIGHT });

  constructor(
    private readonly db: Database,
    private readonly catalogue: Catalogue,
    private readonly communities: CommunityQueries,
    private readonly requests: RequestQueries,
  ) {}

  async standingOf(scope: Scope): Promise<Standing> {
    return (await this.standingsOf([scope]))(scope);
  }

  /** Looks up the facts for many records at once. */
  async standingsOf(scopes: readonly Scope[]): Promise<(scope: Scope) => Standing> {
    const homes = [...new Set(scopes.flatMap(({ communityIds }) => communityIds))];
    const [requests, holding] = await together(
      this.requests.pendingOn(scopes.map(({ id }) => id)),
      this.communities.withParents(homes),
    );
    const pending = requests.filter(isEntry);
    const receivers = await this.communities.withParents(pending.map(({ receiverId }) => receiverId));
    const communities = new Map([...holding, ...receivers]);
    return (scope) =>
      new Standing(
        scope,
        pending.filter(({ subjectId }) => subjectId === scope.id),
        communities,
      );
  }

  async applyingTo(standing: Standing, subject?: SubjectKey): Promise<ActiveConfig[]> {
    return (await this.configsOf(standing.all)).filter((config) => standing.isBoundBy(config, subject));
  }

  /** The enabled configs of the instance and of these communities, in the order in which they are shown. */
  async configsOf(communityIds: readonly string[]): Promise<ActiveConfig[]> {
    return this.revisions(
      await this.db.query<Head>(
        sql`
        SELECT id, revision FROM check_configs
        WHERE enabled AND (community_id IS NULL OR community_id = ANY(${communityIds}))
        ORDER BY position, created, id`,
        { reads: ['check_configs'] },
      ),
    );
  }

  /** The config as it was when a run or a waiver was made. */
  async revisionOf({
    configId,
    configRevision,
  }: {
    configId: string;
    configRevision: number;
  }): Promise<ActiveConfig> {
    return (await this.revisions([{ id: configId, revision: configRevision }]))[0] as ActiveConfig;
  }

  private async revisions(heads: readonly Head[]): Promise<ActiveConfig[]> {
    const found = new Map(heads.map((head) => [keyOf(head), this.compiled.get(keyOf(head))]));
    const missing = heads.filter((head) => !found.get(keyOf(head)));
    for await (const revisions of missing.length > 0
      ? revisionsInBatches(this.db, revisionsOf(missing))
      : []) {
      const compile = (): void => {
        for (const revision of revisions) {
          const key = keyOf({ id: revision.configId, revision: revision.revision });
          // Another request may have compiled it meanwhile.
          const config = this.compiled.get(key) ?? this.activate(revision);
          this.compiled.set(key, config, { size: WEIGHT_OF_ANY_CONFIG + revision.weight });
          found.set(key, config);
        }
      };
      if (revisions.reduce((sum, { weight }) => sum + weight, 0) < LIGHT_WEIGHT) compile();
      else await heavyWork(compile);
    }
    return [...found].map(([key, config]) => {
      if (!config) throw new Error(`The config revision ${key} is missing.`);
      return config;
    });
  }

  /** The title of the config, where it has one and is given, and else the name of the check. */
  nameOf(checkId: string, config?: ActiveConfig, languages: readonly string[] = []): string {
    const title =
      config?.settings.check_id === checkId ? localise(config.check.title ?? '', languages).trim() : '';
    return shorten(title, LONGEST_NAME) || (this.catalogue.find(checkId)?.name ?? checkId);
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
