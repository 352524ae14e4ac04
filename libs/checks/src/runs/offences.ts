import type { CompiledCheck } from '#catalogue';
import { fingerprint, sha256 } from '#kernel';
import { canonicalJson, type Diagnostic, type OffendingValue, spend } from '#rules';
import { ValueTexts } from '../subjects/value-texts.js';

const KEY_LENGTH = 22;
export const FILE_ENTRIES = 'files.entries.';

/**
 * One key for each offending value of each error and warning. A key stays the same for as long as the rule's demand and the
 * value do, wherever the value moves in its list. So mending one of three creators leaves the keys of the other two.
 * Waivers store these keys, so how they are made is part of the format.
 */
export function offencesOf(
  diagnostics: readonly Diagnostic[],
  check: Pick<CompiledCheck, 'logicOf'>,
  texts = new ValueTexts(),
): Map<Diagnostic, string[]> {
  const seen = new Map<string, number>();
  const offences = new Map<Diagnostic, string[]>();
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === 'info') continue;
    const { rule_id, error_path, message, values, severity, unnamed } = diagnostic;
    const field = withoutIndexes(error_path[0]);
    const rule = JSON.stringify([[rule_id, fingerprintOfLogic(check.logicOf(rule_id))], field]).slice(0, -1);
    const causes =
      values.length > 0 ? values.map((value) => causeOf(value, texts)) : [canonicalJson(message)];
    const keys = causes.map((cause, index) => {
      spend(40 + rule.length / 8);
      const key = severity.charAt(0) + sha256(`${rule},${cause}]`).slice(0, KEY_LENGTH);
      // A second offender that looks just like the first is a new offence.
      const path = values[index]?.path ?? '';
      // Files are told apart later, by their bytes. A key has a fixed length, so the two cannot run together.
      const counted = path.startsWith(FILE_ENTRIES) ? key + path : key;
      const earlier = seen.get(counted) ?? 0;
      seen.set(counted, earlier + 1);
      return earlier === 0 ? key : `${key}${String(earlier)}`;
    });
    offences.set(diagnostic, unnamed && values.length > 0 ? [...keys, ...worded(keys, message)] : keys);
  }
  return offences;
}

/** Of a severity, or of another key, only the first letter counts. */
export function offenceKey(severity: string, cause: unknown): string {
  return severity.charAt(0) + fingerprint(cause).slice(0, KEY_LENGTH);
}

export function isError(offence: string): boolean {
  return offence.startsWith('e');
}

/** Whether it is `files`, or below that and none of its settings or totals. */
export function isInFiles(path: string): boolean {
  return /^files($|\.(?!(enabled|count|total_bytes|default_preview|order)(\.|$)))/.test(path);
}

/** The same offences once more, each known by the message too. */
function worded(keys: string[], message: Diagnostic['message']): string[] {
  const wording = fingerprint(message);
  spend(80 * keys.length);
  return keys.map((key) => offenceKey(key, [key.slice(0, 1 + KEY_LENGTH), wording]));
}

function causeOf({ path, value, missing, ofFile }: OffendingValue, texts: ValueTexts): string {
  const place = JSON.stringify(withoutIndexes(path));
  // A file's entry is new with each upload, even of the same bytes. It is those that a waiver is tied to.
  if (ofFile) return `[${place},null,true]`;
  return `[${place},${texts.of(value)},${missing ? 'true' : 'null'}]`;
}

const logicFingerprints = new WeakMap<object, string>();

/** A rule may list hundreds of licences, and is the same object for as long as its config stays compiled. */
function fingerprintOfLogic(logic: unknown): string {
  if (typeof logic !== 'object' || logic === null) return fingerprint(logic);
  const known = logicFingerprints.get(logic) ?? fingerprint(logic);
  logicFingerprints.set(logic, known);
  return known;
}

function withoutIndexes(path: string): string {
  return path.replace(/\.\d+(?=\.|$)/g, '.*');
}
