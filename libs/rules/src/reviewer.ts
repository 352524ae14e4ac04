import { Budget } from './budget.js';
import { MAX_PROBLEMS, type Problem, type Review } from './findings.js';
import { isObject, type Json, type JsonObject } from './json.js';
import { nearestKnownPath, RESPONSE_ONLY_KEYS, type DocumentKind, type KnownPath } from './known-paths.js';
import { joinPath } from './paths.js';
import { notAChoice, quote, unknownKey } from './wording.js';

const STEPS_FOR_CONTRADICTIONS = 2_000_000;

/** Collects the problems of one rule set, and knows the small shapes that its parts share. */
export class Reviewer implements Review {
  readonly faults: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** The compiled size of the regular expressions seen so far. */
  patternSteps = 0;
  readonly contradictionBudget = new Budget(STEPS_FOR_CONTRADICTIONS);

  constructor(private readonly kind: DocumentKind) {}

  fault(path: string, message: string): void {
    this.faults.push({ path, message });
  }

  pastLimit(path: string, message: string): void {
    this.faults.push({ path, message, pastLimit: true });
  }

  warn(path: string, message: string): void {
    this.warnings.push({ path, message });
  }

  expected(at: string, what: string, found: unknown): void {
    this.fault(
      at,
      found === undefined ? `Missing. Give ${what}.` : `Expected ${what}. Found ${quote(found)}.`,
    );
  }

  choice<Choice extends string>(
    at: string,
    what: string,
    value: unknown,
    choices: readonly Choice[],
  ): Choice | undefined {
    const chosen = choices.find((choice) => choice === value);
    if (chosen === undefined) this.fault(at, notAChoice(what, value, choices));
    return chosen;
  }

  keys(at: string, object: JsonObject, known: readonly string[]): void {
    for (const key of Object.keys(object)) {
      if (this.warnings.length > MAX_PROBLEMS) return;
      if (!known.includes(key)) this.warn(`${at}.${key}`, unknownKey(key, known));
    }
  }

  optionalText(at: string, text: Json | undefined): void {
    if (text === undefined || text === null || typeof text === 'string') return;
    if (!isObject(text) || Object.keys(text).length === 0) {
      this.expected(at, 'a string, or one for each language as in {"en": "…"}', text);
      return;
    }
    for (const [language, wording] of Object.entries(text)) {
      if (typeof wording !== 'string') this.expected(`${at}.${language}`, 'a string', wording);
    }
  }

  /** Reviews a path that starts at `base`, and answers with the whole path if documents have it. */
  path(at: string, path: Json | undefined, base: string | undefined): KnownPath | undefined {
    if (typeof path !== 'string' || (path !== '.' && path.split('.').includes(''))) {
      this.expected(at, 'a path such as "metadata.title", or "." for a list item itself', path);
      return undefined;
    }
    if (base === undefined || this.warnings.length > MAX_PROBLEMS) return undefined;
    const whole = joinPath(base, path);
    if (whole === '.') {
      this.warn(at, `Outside a list's predicate, "." is the whole ${this.kind}.`);
      return undefined;
    }
    const known = nearestKnownPath(whole, this.kind);
    if (known.path === whole) return known;
    this.warn(at, this.unknownPath(whole, known.path, base));
    return undefined;
  }

  private unknownPath(path: string, nearest: string, base: string): string {
    const [root = ''] = path.split('.', 1);
    if (this.kind === 'record' && RESPONSE_ONLY_KEYS.has(root)) {
      return `The server checks only a record's content, which has no "${root}", so ${quote(path)} is always missing there.`;
    }
    if (this.kind === 'record' && root === 'internal_notes')
      return 'Checks never see internal notes, since their outcome is shown to people who may not read those. The rule is reported as not judged.';
    const other = this.kind === 'record' ? 'community' : 'record';
    if (nearestKnownPath(path, other).path === path) {
      const [these, those] = other === 'community' ? ['Records', 'communities'] : ['Communities', 'records'];
      const config = `{"check_id": "metadata", "target_type": "${other}", "params": {"rules": [...]}}`;
      return `${these} have no ${quote(path)}, but ${those} do. If the rule is about ${those}, its config needs target_type: ${other}, as in ${config}. Otherwise the nearest path is ${quote(nearest)}.`;
    }
    const hint = base === '' ? '' : " A predicate's paths start at the item.";
    const documents = this.kind === 'record' ? 'Records' : 'Communities';
    return `${documents} have no ${quote(path)}. The nearest path they have is ${quote(nearest)}.${hint}`;
  }
}
