import type { Schema } from '../api/client';
import { counted } from '../shared/format';
import type { Standing } from '../shared/Severity';

export type Checks = Schema<'Checks'>;
export type Run = Schema<'Run'>;
export type Diagnostic = Schema<'Diagnostic'>;

export interface Verdict {
  standing: Standing;
  words: string;
}

export interface RuleResult extends Verdict {
  id: string;
  title: string;
  findings: Diagnostic[];
}

const GRAVEST_FIRST: Standing[] = ['error', 'warning', 'pending', 'info', 'passed', 'skipped'];

export function isUnfinished({ status }: Run): boolean {
  return status === 'pending' || status === 'running';
}

/** Whether it will change without anyone's doing anything, and so is worth asking about again soon. */
export function isUnderWay(run: Run): boolean {
  return isUnfinished(run) && run.check_id !== 'required-approvals' && !run.checklist;
}

/** The runs that an accept or a publish would go by. */
export function decisiveRuns({ hits, published_hits }: Checks): Run[] {
  return published_hits ?? hits;
}

export function blockingFirst(runs: Run[]): Run[] {
  return [...runs].sort((a, b) => Number(b.blocking) - Number(a.blocking));
}

export function verdictOf(run: Run): Verdict {
  if (run.withheld) return { standing: 'skipped', words: 'Not shown' };
  if (run.verdict === 'waived') return { standing: 'info', words: 'Waived' };
  if (isUnfinished(run)) {
    if (run.checklist) return { standing: 'pending', words: 'Waiting for ticks' };
    const waiting = run.status === 'running' ? 'Running' : 'Waiting to start';
    return { standing: 'pending', words: isUnderWay(run) ? waiting : 'Waiting for approval' };
  }
  const failure = run.blocking ? 'error' : 'warning';
  if (run.status === 'error') return { standing: failure, words: 'Could not finish' };
  if (run.status === 'cancelled') return { standing: failure, words: 'Cancelled' };
  if (run.outcome === 'passed') return { standing: 'passed', words: 'Passed' };
  // The public is told no findings, and only so many are kept.
  const { diagnostics = [], diagnostics_total = Infinity } = run.result ?? {};
  const verdict = diagnostics.length === diagnostics_total && verdictOfFindings(diagnostics);
  if (verdict) return verdict;
  if (run.verdict === 'advice') return { standing: 'info', words: 'Advice' };
  return run.verdict === 'excused'
    ? { standing: 'info', words: 'Excused' }
    : { standing: 'error', words: 'Did not pass' };
}

function verdictOfFindings(findings: Diagnostic[]): Verdict | undefined {
  for (const severity of ['error', 'warning', 'info'] as const) {
    const { length } = findings.filter((finding) => finding.severity === severity && !finding.excused);
    if (length > 0)
      return { standing: severity, words: counted(length, severity === 'info' ? 'hint' : severity) };
  }
  return findings.length > 0 ? { standing: 'info', words: 'Excused' } : undefined;
}

const WITHOUT_FINDINGS = {
  passed: { standing: 'passed', words: 'Passed' },
  skipped: { standing: 'skipped', words: 'Does not apply' },
  unseen: { standing: 'warning', words: 'Could not be checked' },
  failed: { standing: 'warning', words: 'Did not pass' },
} satisfies Record<string, Verdict>;

/** Each rule with its findings, the gravest first. An outside service may report findings of rules that it does not list. */
export function ruleResults({ result, name }: Run): RuleResult[] {
  if (!result) return [];
  const rules = new Map(result.rules.map((rule) => [rule.id, rule]));
  for (const { rule_id: id } of result.diagnostics) {
    if (!rules.has(id)) rules.set(id, { id, title: name, outcome: 'failed' });
  }
  return [...rules.values()]
    .map(({ id, title, outcome, reason }) => {
      const findings = result.diagnostics.filter(({ rule_id }) => rule_id === id);
      const verdict = verdictOfFindings(findings) ?? WITHOUT_FINDINGS[reason ? 'unseen' : outcome];
      return { id, title: ruleName({ id, title }), findings, ...verdict };
    })
    .sort((a, b) => GRAVEST_FIRST.indexOf(a.standing) - GRAVEST_FIRST.indexOf(b.standing));
}

/** A run has no community if it is instance-wide, or if the reader may not know whose it is. */
export function originOf({ communities }: Checks, communityId: string | null): string {
  return communities[communityId ?? '']?.metadata.title ?? 'this repository or a restricted community';
}

/** A rule without a title comes with its id for one. */
export function ruleName({ id, title }: { id: string; title?: string }): string {
  if (title && title !== id) return title;
  const words = id.replace(/[-_:.]+/g, ' ').trim() || id;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function percent(score: number): string {
  return score.toLocaleString('en', { style: 'percent', maximumFractionDigits: 1 });
}
