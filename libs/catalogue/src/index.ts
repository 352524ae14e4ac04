export { BUILT_IN_CHECKS, Catalogue, type ParsedConfig } from './catalogue.js';
export type * from './check.js';
export { limitFault, MAX_CONFIG_BYTES } from './settings.js';
export * from './background.js';
export { BadAnswer } from './outside/outside-result.js';
export { loadCatalogue } from './load-catalogue.js';
export { type LocalCheck, localCheck } from './local-check.js';
export { readyPolicies, readyPolicyPath } from './ready-policies.js';
export { type ListedFile, listedFiles } from './deposit/deposit.js';
