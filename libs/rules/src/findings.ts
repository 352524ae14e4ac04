import type { Json } from './json.js';

export const SEVERITIES = ['info', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One wording, or one for each language. */
export type Text = string | Record<string, string>;

/** A value that caused a finding. A field that is absent has `value: null` and `missing: true`. */
export interface OffendingValue {
  path: string;
  value: Json;
  missing?: true;
  /** We took it from a file's entry, for a finding from outside that gave only the path. */
  ofFile?: true;
}

export interface Action {
  title: Text;
  command: 'set_field' | 'set_field_options' | 'append';
  /** A path, then the value to set, the values to choose from, or the item to append. */
  arguments: [string, Json];
}

export interface Diagnostic {
  rule_id: string;
  message: Text;
  /** Sanitised HTML. */
  description?: Text;
  severity: Severity;
  /** The first entry is the field that a form shows the finding on. */
  error_path: [string, ...string[]];
  values: OffendingValue[];
  action?: { message: Text; index?: number };
  /** From outside and without a `rule_id` of its own, so that only its message tells what kind of finding it is. */
  unnamed?: true;
}

export interface RuleOutcome {
  id: string;
  title: Text;
  outcome: 'passed' | 'failed' | 'skipped';
  /** Of a rule that applies, but was skipped because what it judges could not be seen. */
  reason?: string;
  /** Given with `reason`: the gravest finding that it could have made. */
  severity?: Severity;
  /** Given with `reason`: the keys of the files that kept it from being judged, if some did. */
  unread?: string[];
}

export interface CheckResult {
  diagnostics: Diagnostic[];
  actions: Action[];
  rules: RuleOutcome[];
  /** From 0 to 1, of a check that scores. */
  score?: number;
  /** A service or a plugin made it. */
  outside?: true;
  /** Some of the files that it is about were not read, which its findings of the rule `not-read` say. */
  partial?: true;
}

/** A fault or a warning in a config, at a dotted path such as `params.rules.2.checks.0.operator`. */
export interface Problem {
  path: string;
  message: string;
  /** There are too many rules, or they are nested too deep, so not all was reviewed. */
  pastLimit?: true;
}

/** Picks the wording for the first of `languages` that has one; failing that English, or any. */
export function localise(text: Text, languages: readonly string[]): string {
  if (typeof text === 'string') return text;
  const wordings = new Map(Object.entries(text).map(([tag, wording]) => [tag.toLowerCase(), wording]));
  for (const language of [...languages, 'en']) {
    const tag = language.toLowerCase();
    const wording = wordings.get(tag) ?? wordings.get(tag.replace(/[-_].*/, ''));
    if (wording !== undefined) return wording;
  }
  return Object.values(text)[0] ?? '';
}

/** How many faults, and how many warnings, of one config are told. */
export const MAX_PROBLEMS = 1000;

/** Faults refuse a config. Warnings name what is probably a mistake. */
export interface Review {
  faults: Problem[];
  warnings: Problem[];
}

export const SEVERITY_SYNONYMS: ReadonlyMap<string, Severity> = new Map([
  ['warn', 'warning'],
  ['failure', 'error'],
  ['fail', 'error'],
]);

/** The severity that a name or its synonym stands for, or undefined. */
export function parseSeverity(name: unknown): Severity | undefined {
  if (typeof name !== 'string') return undefined;
  return SEVERITIES.find((severity) => severity === name) ?? SEVERITY_SYNONYMS.get(name);
}

export function mapText(text: Text, change: (wording: string) => string): Text {
  if (typeof text === 'string') return change(text);
  return Object.fromEntries(Object.entries(text).map(([tag, wording]) => [tag, change(wording)]));
}

/** What a diagnostic and each of its values cost, up to where they are stored. */
export const STEPS_PER_VALUE = 75;
export const MAX_DIAGNOSTICS = 1000;
/** How many of a diagnostic's values are shown. */
export const MAX_VALUES = 25;

/** As many as one run may keep, and the gravest first, so that a flood of hints cannot hide an error. */
export function withinLimit<D extends Diagnostic>(diagnostics: D[]): D[] {
  if (diagnostics.length <= MAX_DIAGNOSTICS) return diagnostics;
  const gravestFirst = (a: D, b: D): number =>
    SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity);
  return diagnostics.toSorted(gravestFirst).slice(0, MAX_DIAGNOSTICS);
}
