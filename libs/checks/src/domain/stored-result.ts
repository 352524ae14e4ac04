import {
  type Action,
  type CheckResult,
  type Diagnostic,
  type OffendingValue,
  type RuleOutcome,
  type Severity,
  withinLimit,
} from '#rules';

const MAX_VALUES = 1000;
const MAX_VALUE_LENGTH = 10_000;

export interface StoredDiagnostic extends Diagnostic {
  values: (OffendingValue & { omitted?: true })[];
}

export interface StoredResult {
  diagnostics: StoredDiagnostic[];
  actions: Action[];
  rules: RuleOutcome[];
  /** Of all diagnostics, kept or not. */
  counts: Record<Severity, number>;
}

/** Applies the limits, and drops the actions of the diagnostics that it drops. */
export function storable({ diagnostics, actions, rules }: CheckResult): StoredResult {
  const counts = { info: 0, warning: 0, error: 0 };
  for (const { severity } of diagnostics) counts[severity] += 1;
  const ranked = withinLimit(diagnostics);
  const keptActions: Action[] = [];
  const kept = ranked.map((diagnostic): StoredDiagnostic => {
    const stored = { ...diagnostic, values: diagnostic.values.slice(0, MAX_VALUES).map(bounded) };
    const action = actions[diagnostic.action?.index ?? -1];
    if (ranked === diagnostics || !diagnostic.action || !action) return stored;
    return { ...stored, action: { ...diagnostic.action, index: keptActions.push(action) - 1 } };
  });
  return { diagnostics: kept, actions: ranked === diagnostics ? actions : keptActions, rules, counts };
}

/** 500 rules about one long description would otherwise store it 500 times. */
function bounded(offending: OffendingValue): StoredDiagnostic['values'][number] {
  const { path, value } = offending;
  const length = typeof value === 'string' ? value.length : JSON.stringify(value).length;
  return length > MAX_VALUE_LENGTH ? { path, value: null, omitted: true } : offending;
}
