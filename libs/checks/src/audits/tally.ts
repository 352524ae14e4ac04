import type { CheckResult, Severity, Text } from '#rules';

// An outside service may make up new rule ids without end.
const MAX_RULES_PER_CONFIG = 1000;
const OTHER_RULES = '(other)';

/** What one config says of one record. */
export type Verdict = Pick<CheckResult, 'diagnostics' | 'rules' | 'partial'> | { crash: string };

export interface RuleCount {
  /** The config's place among those that judge. */
  config: number;
  id: string;
  title: Text;
  /** The gravest that it has reported. */
  severity: Severity | null;
  failed: number;
  /** Records on which it could not be judged. Absent while there are none. */
  skipped?: number;
}

/** All of them count records. One that has crashed may also have failed or be incomplete. */
export interface Counts {
  checked: number;
  passed: number;
  failed: number;
  crashed: number;
  /** Nothing has failed, but not all could be seen. Absent while there are none. */
  incomplete?: number;
  /** Only ever added to, so that an index names a rule for good. */
  rules: RuleCount[];
}

export function noCounts(): Counts {
  return { checked: 0, passed: 0, failed: 0, crashed: 0, rules: [] };
}

/** Adds the verdicts on one record after another to `counts`. */
export class Tally {
  private readonly indexes: Map<string, number>[] = [];

  constructor(readonly counts: Counts = noCounts()) {
    counts.rules.forEach(({ config, id }, index) => (this.indexes[config] ??= new Map()).set(id, index));
  }

  /** Takes one verdict for each config, and returns the indexes of the rules that the record fails. */
  add(verdicts: readonly Verdict[]): number[] {
    const failing = new Set<number>();
    let [failed, crashed, unseen] = [false, false, false];
    for (const [config, verdict] of verdicts.entries()) {
      if ('crash' in verdict) {
        crashed = true;
        continue;
      }
      unseen ||= verdict.partial ?? false;
      for (const { id, title, outcome, reason } of verdict.rules) {
        const index = this.indexOf(config, id, title);
        if (outcome === 'failed') failing.add(index);
        else if (reason) this.rule(index).skipped = (this.rule(index).skipped ?? 0) + 1;
        unseen ||= reason !== undefined;
      }
      for (const { rule_id, severity } of verdict.diagnostics) {
        const index = this.indexOf(config, rule_id);
        const rule = this.rule(index);
        if (rule.severity !== 'error' && (rule.severity === null || severity !== 'info'))
          rule.severity = severity;
        failing.add(index);
        failed ||= severity !== 'info';
      }
    }
    for (const index of failing) this.rule(index).failed += 1;
    this.counts.checked += 1;
    this.counts.failed += Number(failed);
    this.counts.crashed += Number(crashed);
    if (unseen && !failed) this.counts.incomplete = (this.counts.incomplete ?? 0) + 1;
    this.counts.passed += Number(!failed && !crashed && !unseen);
    return [...failing];
  }

  indexOf(config: number, id: string, title: Text = id): number {
    const known = (this.indexes[config] ??= new Map<string, number>());
    let index = known.get(id);
    if (index !== undefined) return index;
    if (known.size >= MAX_RULES_PER_CONFIG && id !== OTHER_RULES) return this.indexOf(config, OTHER_RULES);
    index = this.counts.rules.push({ config, id, title, severity: null, failed: 0 }) - 1;
    known.set(id, index);
    return index;
  }

  private rule(index: number): RuleCount {
    return this.counts.rules[index] as RuleCount;
  }
}
