import { type Demand, jsonEquals } from '#rules';
import type { ActiveConfig } from './active-config.js';
import type { Run } from './run.js';

const MAX_CONFLICTS = 100;

export type Claim = Demand & { config: ActiveConfig };

/** Pairs of rules, of different communities, that both apply to this record and that no value can satisfy together. */
export function conflictsAmong(configs: readonly ActiveConfig[], runs: readonly Run[]): [Claim, Claim][] {
  const byPath = new Map<string, Claim[]>();
  const conflicts: [Claim, Claim][] = [];
  for (const config of configs) {
    const outcomes = runs.find(({ configId }) => configId === config.id)?.result?.rules ?? [];
    const applied = new Set(outcomes.filter(({ outcome }) => outcome !== 'skipped').map(({ id }) => id));
    for (const demand of config.check.demands ?? []) {
      if (!applied.has(demand.ruleId)) continue;
      const claim = { ...demand, config };
      const rivals = byPath.get(demand.path) ?? [];
      for (const rival of rivals) {
        if (rival.config.communityId === config.communityId || shareValue(rival, claim)) continue;
        if (conflicts.push([rival, claim]) === MAX_CONFLICTS) return conflicts;
      }
      rivals.push(claim);
      byPath.set(demand.path, rivals);
    }
  }
  return conflicts;
}

function shareValue(a: Demand, b: Demand): boolean {
  const plain = new Set(b.values);
  return a.values.some(
    (value) =>
      plain.has(value) || (typeof value === 'object' && b.values.some((other) => jsonEquals(value, other))),
  );
}
