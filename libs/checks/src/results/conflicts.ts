import { Budget, type Demand, jsonEquals, OverBudget, spend, spendOnAllOf } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';

const MAX_CONFLICTS = 100;
const MAX_STEPS = 2_000_000;

export type Claim = Demand & { config: ActiveConfig };

/**
 * Pairs of rules, of different communities, that both apply to this record and that no value can satisfy together.
 * They are a hint, so the search ends with what it has found once there are many or it has become costly.
 */
export function conflictsAmong(configs: readonly ActiveConfig[], runs: readonly Run[]): [Claim, Claim][] {
  const conflicts: [Claim, Claim][] = [];
  try {
    new Budget(MAX_STEPS).payFor(() => {
      for (const pair of rivalsAmong(configs, runs)) {
        if (shareValue(...pair)) continue;
        // The answer repeats both, and a step there is a byte.
        for (const { ruleId, values } of pair) spend(JSON.stringify([ruleId, values]).length);
        if (conflicts.push(pair) === MAX_CONFLICTS) return;
      }
    });
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
  }
  return conflicts;
}

function* rivalsAmong(configs: readonly ActiveConfig[], runs: readonly Run[]): Generator<[Claim, Claim]> {
  const byPath = new Map<string, Claim[]>();
  for (const config of configs) {
    const outcomes = runs.find(({ configId }) => configId === config.id)?.result?.rules ?? [];
    const applied = new Set(outcomes.filter(({ outcome }) => outcome !== 'skipped').map(({ id }) => id));
    for (const demand of config.check.demands ?? []) {
      if (!applied.has(demand.ruleId)) continue;
      const claim = { ...demand, config };
      const rivals = byPath.get(demand.path) ?? [];
      spend(10 + rivals.length);
      for (const rival of rivals) if (rival.config.communityId !== config.communityId) yield [rival, claim];
      rivals.push(claim);
      byPath.set(demand.path, rivals);
    }
  }
}

function shareValue(a: Demand, b: Demand): boolean {
  spend(10 + 2 * (a.values.length + b.values.length));
  const plain = new Set(b.values);
  return a.values.some((value) => {
    if (plain.has(value) || typeof value !== 'object') return plain.has(value);
    spendOnAllOf(b.values);
    return b.values.some((other) => jsonEquals(value, other));
  });
}
