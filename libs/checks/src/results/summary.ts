import type { ChecksSummary } from '#contracts';
import type { Run } from '../runs/run.js';

export function summarise(runs: readonly Run[]): ChecksSummary {
  const count = (of: (run: Run) => number | undefined): number =>
    runs.reduce((sum, run) => sum + (of(run) ?? 0), 0);
  return {
    state: stateOf(runs),
    blocking: runs.some((run) => run.obstacle !== null),
    errors: count((run) => run.result?.counts.error),
    warnings: count((run) => run.result?.counts.warning),
    infos: count((run) => run.result?.counts.info),
    pending: count((run) => Number(run.unfinished)),
    incomplete: count((run) => Number(run.result?.partial ?? false)) || undefined,
  };
}

/** What blocks for good comes first; then what is still under way; then what merely warns. */
function stateOf(runs: readonly Run[]): ChecksSummary['state'] {
  if (runs.length === 0) return 'none';
  if (runs.some(({ obstacle }) => obstacle === 'failed' || obstacle === 'crashed')) return 'failed';
  if (runs.some((run) => run.unfinished)) return 'pending';
  return runs.every((run) => run.outcome === 'passed') ? 'passed' : 'failed';
}
