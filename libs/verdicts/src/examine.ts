import { Budget, type CheckResult, OverBudget, withoutInternalNotes } from '#rules';
import { describeError, type Entry, type RecordFacts } from '#sources';
import type { AppliedCheck } from './applied-checks.js';
import { judge, type Verdict } from './verdict.js';

/** A check that crashes on one record costs that record only. */
export async function examine(
  entry: Entry,
  checks: AppliedCheck[],
  facts: RecordFacts | undefined,
): Promise<Verdict | { source: string; fault: string }> {
  if ('fault' in entry) return entry;
  const record = withoutInternalNotes(entry.record);
  // A rule file stands for one community, so its configs share a budget as they do on a server.
  const budget = new Budget();
  const results: CheckResult[] = [];
  for (const { id, run, inspects } of checks) {
    try {
      results.push(await run(record, budget, inspects && facts?.of(inspects)));
    } catch (error) {
      if (error instanceof OverBudget) return { source: entry.source, fault: error.message };
      return { source: entry.source, fault: `the check ${id} crashed: ${describeError(error)}` };
    }
  }
  return judge(entry, results);
}
