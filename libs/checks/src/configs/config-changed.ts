import type { CheckConfig } from './check-config.js';

/** Heard only within this module, so it is not among the contracts. */
export class ConfigChanged {
  constructor(
    readonly config: CheckConfig,
    /** False if its runs are left over: it is deleted or disabled, or judges another kind of subject. */
    readonly stillApplies: boolean,
  ) {}
}
