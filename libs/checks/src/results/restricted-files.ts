import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';

// What a record tells of its files even to those who may not list them.
const ALWAYS_SHOWN = ['files.enabled', 'files.count', 'files.total_bytes'];

/** Whether its outcome could say something about a record's files. What an earlier revision read is not at hand. */
export function mayTellOfFiles(run: Run, configs: readonly ActiveConfig[]): boolean {
  const reads = configs.find((config) => run.isOf(config))?.check.reads ?? ['.'];
  return reads.some((path) => /^(\.$|files(\.|$))/.test(path) && !ALWAYS_SHOWN.includes(path));
}
