import {
  type CheckResult,
  type Diagnostic,
  type JsonObject,
  SEVERITIES,
  type Severity,
  withinLimit,
} from '#rules';
import { type RecordEntry, textsAt } from '#sources';

/** A rule that applies, and could not see what it judges. */
export interface Skipped {
  rule_id: string;
  reason: string;
  /** The gravest finding that it could have made. */
  severity: Severity;
}

export interface Verdict {
  id: string | null;
  source: string;
  record: JsonObject;
  outcome: 'passed' | 'failed' | 'incomplete';
  worst: Severity | undefined;
  /** At most `MAX_DIAGNOSTICS` for each config. */
  diagnostics: Diagnostic[];
  /** How many there were before that limit. */
  total: number;
  skipped: Skipped[];
  /** A rule was skipped, or a file was not read. */
  partlySeen: boolean;
  /** One for each config, uncut. */
  results: CheckResult[];
}

export function rank(severity: Severity | undefined): number {
  return severity === undefined ? -1 : SEVERITIES.indexOf(severity);
}

function idOf({ record: { id }, json }: RecordEntry): string | null {
  if (typeof id !== 'number') return typeof id === 'string' ? id : null;
  return Number.isSafeInteger(id) ? String(id) : (textsAt(json(), ['id']).at(-1) ?? null);
}

export function judge(entry: RecordEntry, results: CheckResult[]): Verdict {
  const { record, source } = entry;
  const diagnostics: Diagnostic[] = [];
  const skipped: Skipped[] = [];
  let total = 0;
  let worst: Severity | undefined;
  for (const result of results) {
    total += result.diagnostics.length;
    for (const { id, reason, severity = 'error' } of result.rules) {
      if (reason !== undefined) skipped.push({ rule_id: id, reason, severity });
    }
    for (const diagnostic of withinLimit(result.diagnostics)) {
      diagnostics.push(diagnostic);
      if (rank(diagnostic.severity) > rank(worst)) worst = diagnostic.severity;
    }
  }
  const partlySeen = skipped.length > 0 || results.some(({ partial }) => partial);
  const outcome = rank(worst) >= rank('warning') ? 'failed' : partlySeen ? 'incomplete' : 'passed';
  return {
    id: idOf(entry),
    source,
    record,
    outcome,
    worst,
    diagnostics,
    total,
    skipped,
    partlySeen,
    results,
  };
}
