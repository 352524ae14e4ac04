import type { Roles } from '#contracts';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Case } from '../subjects/subjects.js';

/** What runs need of `approvals`, which builds on them. */
export abstract class Approvers {
  /** For each config, who has approved this content and, as things stand now, counts. */
  abstract of(judged: Case, configs: readonly ActiveConfig[]): Promise<(config: ActiveConfig) => string[]>;

  /** Whether the config would count the approval of someone with these roles. */
  abstract includes(config: ActiveConfig, roles: Roles): boolean;
}
