import { spend } from './budget.js';
import { Derivation, mentionsDerived, sourceOf } from './derived.js';
import { decisivePath, offendingValues } from './evidence.js';
import { allOf, compileExpression, type CompiledExpression, type Test, weightOf } from './expression.js';
import {
  parseSeverity,
  type Action,
  type CheckResult,
  type Diagnostic,
  type RuleOutcome,
  type Severity,
  STEPS_PER_VALUE,
  type Text,
} from './findings.js';
import type { JsonObject } from './json.js';
import type { Expression, Rule, RuleSet } from './language.js';
import { SharedPaths } from './paths.js';
import { withholdsFiles } from './record.js';
import { inWords } from './rule-words.js';
import { actionTitle, evidentFix } from './suggestions.js';
import { isOfListing, isOfNotes, PartialView, pathsOf } from './unseen.js';

export interface CompiledRules {
  /** The paths that the rules look at, none inside another. */
  reads: string[];
  /** Whether some rule can report an error. */
  required: boolean;
  /** The ids of the rules that fail, without the cost of saying why. */
  failing(document: JsonObject): string[];
  run(document: JsonObject): CheckResult;
}

interface CompiledRule {
  source: Rule;
  id: string;
  title: Text;
  severity: Severity;
  condition: CompiledExpression | undefined;
  checks: CompiledExpression[];
  passes: Test;
  readsListing: boolean;
  readsNotes: boolean;
  /** The messages of a rule that has none of its own, as they have been needed. */
  worded: Map<CompiledExpression, string>;
}

/** Compiles a rule set in which `reviewRules` found no fault. Descriptions are passed on as they are. */
export function compileRules({ rules: sources }: RuleSet): CompiledRules {
  const paths = new SharedPaths();
  const rules = sources.map((source) => compileRule(source, paths));
  const failing = (document: JsonObject): string[] => {
    const ids: string[] = [];
    for (const rule of rules) if (outcomeOf(rule, document) === 'failed') ids.push(rule.id);
    return ids;
  };
  const weight = rules.reduce(
    (sum, { condition, checks }) => sum + 20 + (condition?.weight ?? 0) + 2 * weightOf(checks),
    0,
  );
  const run = (document: JsonObject): CheckResult => {
    spend(weight);
    const result: CheckResult = { diagnostics: [], actions: [], rules: [] };
    for (const rule of rules) {
      if (rule.readsNotes || (rule.readsListing && withholdsFiles(document))) {
        judgeInPart(rule, document, result);
        continue;
      }
      const outcome = outcomeOf(rule, document);
      result.rules.push({ id: rule.id, title: rule.title, outcome });
      if (outcome === 'failed') diagnose(rule, rule.checks, document, result);
    }
    return result;
  };
  const expressions = sources.flatMap(expressionsOf);
  const derives = mentionsDerived(expressions);
  const runDerived = (record: JsonObject): CheckResult => {
    const derivation = new Derivation(record);
    const result = paths.within(derivation.document, run);
    for (const { values } of result.diagnostics)
      for (const offending of values) offending.value = derivation.asGiven(offending.value);
    return result;
  };
  return {
    reads: outermost(expressions.flatMap(pathsOf).map(sourceOf)),
    required: sources.some(canBlock),
    failing: (document) => paths.within(derives ? new Derivation(document).document : document, failing),
    run: derives ? runDerived : (document): CheckResult => paths.within(document, run),
  };
}

export function canBlock(rule: Rule): boolean {
  return parseSeverity(rule.level) === 'error' && (rule.checks ?? []).length > 0;
}

function compileRule(source: Rule, paths: SharedPaths): CompiledRule {
  const severity = parseSeverity(source.level ?? 'info');
  if (!severity) throw new Error(`Rule "${source.id}" has an unknown level.`);
  const condition = source.condition ? compileExpression(source.condition, paths.compile) : undefined;
  const checks = (source.checks ?? []).map((check) => compileExpression(check, paths.compile));
  const reads = expressionsOf(source).flatMap(pathsOf);
  return {
    source,
    id: source.id,
    title: source.title ?? source.id,
    severity,
    condition,
    checks,
    passes: allOf(checks.map((check) => check.test)),
    readsListing: reads.some(isOfListing),
    readsNotes: reads.some(isOfNotes),
    worded: new Map(),
  };
}

function outcomeOf(rule: CompiledRule, document: JsonObject): RuleOutcome['outcome'] {
  if (rule.condition && !rule.condition.test(document)) return 'skipped';
  return rule.passes(document) ? 'passed' : 'failed';
}

/** Judges as much of the rule as does not depend on what is withheld, and says so if that is not all. */
function judgeInPart(rule: CompiledRule, document: JsonObject, result: CheckResult): void {
  const { id, title, severity, condition } = rule;
  const view = new PartialView(document);
  const applies = !condition || view.outcomeOf(condition);
  const outcomes = applies ? rule.checks.map((check) => view.outcomeOf(check)) : [applies];
  const unseen = outcomes.includes(undefined) && { reason: view.reason, severity };
  const failing = applies ? rule.checks.filter((_, index) => outcomes[index] === false) : [];
  const otherwise = applies && !unseen ? 'passed' : 'skipped';
  result.rules.push({ id, title, outcome: failing.length > 0 ? 'failed' : otherwise, ...unseen });
  if (failing.length > 0) diagnose(rule, failing, document, result);
}

function diagnose(
  rule: CompiledRule,
  checks: CompiledExpression[],
  document: JsonObject,
  result: CheckResult,
): void {
  const { id, title, message, description, fix } = rule.source;
  const offer = (action: Action | undefined): Diagnostic['action'] =>
    action && { message: action.title, index: result.actions.push(action) - 1 };
  const stated = fix
    ? offer({
        title: fix.title ?? actionTitle(fix.command, fix.arguments),
        command: fix.command,
        arguments: fix.arguments,
      })
    : undefined;
  for (const check of checks) {
    if (check.test(document)) continue;
    spend(STEPS_PER_VALUE);
    const diagnostic: Diagnostic = {
      rule_id: id,
      message: message ?? title ?? wordedFrom(rule, check),
      severity: rule.severity,
      error_path: errorPath(rule.source, check, document),
      values: offendingValues(rule.condition, check, document),
    };
    for (const path of diagnostic.error_path) spend(25 + path.length);
    if (description) diagnostic.description = description;
    const action = stated ?? offer(evidentFix(check, document));
    if (action) diagnostic.action = action;
    result.diagnostics.push(diagnostic);
  }
}

function wordedFrom({ worded }: CompiledRule, check: CompiledExpression): string {
  const message = worded.get(check) ?? `Make sure that ${inWords(check.source)}.`;
  worded.set(check, message);
  return message;
}

function errorPath(rule: Rule, check: CompiledExpression, document: JsonObject): Diagnostic['error_path'] {
  if (Array.isArray(rule.error_path)) return rule.error_path;
  return [rule.error_path ?? decisivePath(check, document) ?? 'metadata'];
}

function expressionsOf(rule: Rule): Expression[] {
  return [...(rule.condition ? [rule.condition] : []), ...(rule.checks ?? [])];
}

function outermost(paths: string[]): string[] {
  if (paths.includes('.')) return ['.'];
  const kept: string[] = [];
  // With a closing dot, whatever lies inside a path sorts straight after it.
  for (const path of paths.map((each) => `${each}.`).sort()) {
    const previous = kept.at(-1);
    if (previous === undefined || !path.startsWith(previous)) kept.push(path);
  }
  return kept.map((path) => path.slice(0, -1));
}
