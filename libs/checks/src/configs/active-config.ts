import type { CompiledCheck, ConfigSettings } from '#catalogue';

/** A config's present revision, compiled. */
export interface ActiveConfig {
  id: string;
  revision: number;
  /** Null for an instance-wide config. */
  communityId: string | null;
  settings: ConfigSettings;
  check: CompiledCheck;
}

/** Whether the config is the instance's, or that of one of these communities. */
export function belongsTo(config: { communityId: string | null }, communityIds: readonly string[]): boolean {
  return config.communityId === null || communityIds.includes(config.communityId);
}
