import { Injectable } from '@nestjs/common';
import { type Caller, Database, Invalid, sql } from '#kernel';
import type { ConfigRevision } from './check-config.js';

type Holdings = Record<'configs' | 'rules' | 'weight', number>;

const LIMITS: [keyof Holdings, number, string][] = [
  ['configs', 2000, '2,000 configs'],
  ['rules', 20_000, '20,000 rules'],
  ['weight', 8 * 1024 * 1024, '8 MiB of configs'],
];

/**
 * Anyone may found communities and put one record into all of them, so it is each person's configs that are limited.
 * A config counts for whoever saved it last.
 */
@Injectable()
export class ConfigLimits {
  constructor(private readonly db: Database) {}

  /** Someone who is past a limit may still save what takes them no further. */
  async requireRoomFor(caller: Caller, revision: ConfigRevision): Promise<void> {
    if (caller.admin) return;
    const [held] = await this.db.query<Holdings & Record<`${keyof Holdings}_replaced`, number>>(sql`
      SELECT count(*)::int AS configs, coalesce(sum(rule_count), 0)::int AS rules, coalesce(sum(weight), 0)::float8 AS weight,
        count(*) FILTER (WHERE replaced)::int AS configs_replaced,
        coalesce(sum(rule_count) FILTER (WHERE replaced), 0)::int AS rules_replaced,
        coalesce(sum(weight) FILTER (WHERE replaced), 0)::int AS weight_replaced
      FROM check_config_revisions AS saved JOIN check_configs ON (id, check_configs.revision) = (config_id, saved.revision),
        LATERAL (SELECT id = ${revision.configId} AS replaced) AS own
      WHERE author_id = ${caller.id}`);
    const added: Holdings = { configs: 1, rules: revision.ruleCount, weight: revision.weight };
    for (const [what, limit, words] of LIMITS) {
      const growth = added[what] - (held?.[`${what}_replaced`] ?? 0);
      if (growth <= 0 || (held?.[what] ?? 0) + growth <= limit) continue;
      throw new Invalid(
        `One person may keep at most ${words}, over all communities. Delete or shorten some that you saved, or ask an administrator to save this one.`,
      );
    }
  }
}
