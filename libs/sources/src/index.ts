export { describeError } from './errors.js';
export type { Entry, Reading, RecordEntry } from './files/entries.js';
export { textsAt } from './files/exact-json.js';
export { explain, type FileConfig, loadRuleFile } from './rule-file/load.js';
export { withoutSecrets } from './secrets.js';
export { readSources } from './sources.js';
export { readDeposit } from './deposit.js';
export { FactFinder, type RecordFacts } from './fact-finder.js';
