export {
  type AppliedCheck,
  loadPolicy,
  type LocalPolicy,
  NO_METADATA,
  toBareFiles,
  toRecords,
} from './applied-checks.js';
export { examine } from './examine.js';
export { rank, type Skipped, type Verdict } from './verdict.js';
