import type { CompiledCheck } from '#catalogue';
import {
  type Action,
  type CheckResult,
  type Diagnostic,
  type OffendingValue,
  type RuleOutcome,
  type Severity,
  withinLimit,
} from '#rules';
import { offencesOf } from './offences.js';

const MAX_VALUES = 1000;
const MAX_VALUE_LENGTH = 10_000;

interface StoredDiagnostic extends Diagnostic {
  values: (OffendingValue & { omitted?: true })[];
  /** Of an error or a warning. */
  offences?: string[];
}

export interface StoredResult {
  diagnostics: StoredDiagnostic[];
  actions: Action[];
  rules: RuleOutcome[];
  score?: number;
  /** Of all diagnostics, kept or not. */
  counts: Record<Severity, number>;
  /** Those of the diagnostics beyond the limit. They count like the others. */
  unlistedOffences?: string[];
}

/** Applies the limits, and drops the actions of the diagnostics that it drops. */
export function storable(
  { diagnostics, actions, rules, score }: CheckResult,
  check: Pick<CompiledCheck, 'logicOf'>,
): StoredResult {
  const counts = { info: 0, warning: 0, error: 0 };
  for (const { severity } of diagnostics) counts[severity] += 1;
  const offences = offencesOf(diagnostics, check);
  const listed = withinLimit(diagnostics);
  const kept = listed.map((diagnostic): StoredDiagnostic => ({
    ...diagnostic,
    values: diagnostic.values.slice(0, MAX_VALUES).map(bounded),
    offences: offences.get(diagnostic),
  }));
  if (listed === diagnostics) return { diagnostics: kept, actions, rules, score, counts };

  const keptActions: Action[] = [];
  for (const diagnostic of kept) {
    const action = actions[diagnostic.action?.index ?? -1];
    if (action && diagnostic.action)
      diagnostic.action = { ...diagnostic.action, index: keptActions.push(action) - 1 };
  }
  for (const diagnostic of listed) offences.delete(diagnostic);
  return {
    diagnostics: kept,
    actions: keptActions,
    rules,
    score,
    counts,
    unlistedOffences: [...offences.values()].flat(),
  };
}

export function allOffences(result: StoredResult | null): string[] {
  return [
    ...(result?.diagnostics.flatMap(({ offences = [] }) => offences) ?? []),
    ...(result?.unlistedOffences ?? []),
  ];
}

/** 500 rules about one long description would otherwise store it 500 times. */
function bounded(offending: OffendingValue): StoredDiagnostic['values'][number] {
  const { path, value } = offending;
  const length = typeof value === 'string' ? value.length : JSON.stringify(value).length;
  return length > MAX_VALUE_LENGTH ? { path, value: null, omitted: true } : offending;
}
