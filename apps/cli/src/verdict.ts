import {
  type CheckResult,
  type Diagnostic,
  type JsonObject,
  SEVERITIES,
  type Severity,
  withinLimit,
} from '#rules';

export interface Verdict {
  id: string | null;
  source: string;
  record: JsonObject;
  outcome: 'passed' | 'failed';
  worst: Severity | undefined;
  /** At most `MAX_DIAGNOSTICS` for each config. */
  diagnostics: Diagnostic[];
  /** How many there were before that limit. */
  total: number;
  /** One for each config, uncut. */
  results: CheckResult[];
}

export function rank(severity: Severity | undefined): number {
  return severity === undefined ? -1 : SEVERITIES.indexOf(severity);
}

export function judge(record: JsonObject, source: string, results: CheckResult[]): Verdict {
  const diagnostics: Diagnostic[] = [];
  let total = 0;
  let worst: Severity | undefined;
  for (const result of results) {
    total += result.diagnostics.length;
    for (const diagnostic of withinLimit(result.diagnostics)) {
      diagnostics.push(diagnostic);
      if (rank(diagnostic.severity) > rank(worst)) worst = diagnostic.severity;
    }
  }
  const id = typeof record.id === 'string' || typeof record.id === 'number' ? String(record.id) : null;
  const outcome = rank(worst) >= rank('warning') ? 'failed' : 'passed';
  return { id, source, record, outcome, worst, diagnostics, total, results };
}
