import type { Severity, Text } from '#rules';
import { NO_METADATA, rank, type Verdict } from '#verdicts';
import { EXIT, type ExitCode } from './exit-codes.js';

/** Counts records, not findings. */
export interface RuleTotal {
  id: string;
  title: Text;
  /** The worst that it reported. */
  severity: Severity | undefined;
  passed: number;
  failed: number;
  skipped: number;
}

const FAULTS_KEPT = 100;

/** What a report says at its end. Its size depends on the rules, not on the number of records. */
export class Totals {
  checked = 0;
  /** Records by their worst finding. One that is incomplete counts as that alone. */
  readonly records = { error: 0, warning: 0, incomplete: 0, info: 0, clean: 0 };
  /** Records on which a rule could not see what it judges, those that failed among them. */
  partlySeen = 0;
  gravestFound: Severity | undefined;
  gravestSkipped: Severity | undefined;
  unchecked = 0;
  readonly firstFaults: { source: string; fault: string }[] = [];
  /** Two configs may use the same rule id. */
  private readonly rulesByConfig: Map<string, RuleTotal>[] = [];

  add({ worst, outcome: overall, skipped, partlySeen, results }: Verdict): void {
    this.checked++;
    this.records[overall === 'incomplete' ? overall : (worst ?? 'clean')]++;
    if (rank(worst) > rank(this.gravestFound)) this.gravestFound = worst;
    if (partlySeen) this.partlySeen++;
    for (const { severity, reason } of skipped) {
      // Whoever gives only files wants only those checked.
      if (reason !== NO_METADATA && rank(severity) > rank(this.gravestSkipped))
        this.gravestSkipped = severity;
    }
    results.forEach(({ rules, diagnostics, partial }, config) => {
      const totals = (this.rulesByConfig[config] ??= new Map<string, RuleTotal>());
      for (const { id, title, outcome } of rules) {
        let total = totals.get(id);
        if (!total)
          totals.set(id, (total = { id, title, severity: undefined, passed: 0, failed: 0, skipped: 0 }));
        total[partial && outcome === 'passed' ? 'skipped' : outcome]++;
      }
      for (const { rule_id, severity } of diagnostics) {
        const total = totals.get(rule_id);
        if (total && rank(severity) > rank(total.severity)) total.severity = severity;
      }
    });
  }

  addFault(entry: { source: string; fault: string }): void {
    if (++this.unchecked <= FAULTS_KEPT) this.firstFaults.push(entry);
  }

  exitCode(failOn: Severity): ExitCode {
    if (this.unchecked > 0 || rank(this.gravestSkipped) >= rank(failOn)) return EXIT.incomplete;
    return rank(this.gravestFound) >= rank(failOn) ? EXIT.findings : EXIT.clean;
  }

  /** The most often broken first. */
  rules(): RuleTotal[] {
    return this.rulesByConfig.flatMap((totals) => [...totals.values()]).sort((a, b) => b.failed - a.failed);
  }
}
