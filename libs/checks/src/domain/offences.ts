import type { CompiledCheck } from '#catalogue';
import { fingerprint } from '#kernel';
import type { Diagnostic } from '#rules';

const KEY_LENGTH = 22;

/**
 * One key for each offending value of each error and warning. A key stays the same for as long as the rule's demand and the
 * value do, wherever the value moves in its list. So mending one of three creators leaves the keys of the other two.
 */
export function offencesOf(
  diagnostics: readonly Diagnostic[],
  check: Pick<CompiledCheck, 'logicOf'>,
): Map<Diagnostic, string[]> {
  const seen = new Map<string, number>();
  const offences = new Map<Diagnostic, string[]>();
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === 'info') continue;
    const { rule_id, error_path, message, values, severity } = diagnostic;
    const rule = [rule_id, fingerprintOfLogic(check.logicOf(rule_id))];
    const causes: unknown[] =
      values.length > 0
        ? values.map(({ path, value, missing }) => [withoutIndexes(path), value, missing])
        : [message];
    const keys = causes.map((cause) => {
      const key =
        severity.charAt(0) + fingerprint([rule, withoutIndexes(error_path[0]), cause]).slice(0, KEY_LENGTH);
      // A second offender that looks just like the first is a new offence.
      const earlier = seen.get(key) ?? 0;
      seen.set(key, earlier + 1);
      return earlier === 0 ? key : `${key}${String(earlier)}`;
    });
    offences.set(diagnostic, keys);
  }
  return offences;
}

const logicFingerprints = new WeakMap<object, string>();

/** A rule may list hundreds of licences, and is the same object for as long as its config stays compiled. */
function fingerprintOfLogic(logic: unknown): string {
  if (typeof logic !== 'object' || logic === null) return fingerprint(logic);
  const known = logicFingerprints.get(logic) ?? fingerprint(logic);
  logicFingerprints.set(logic, known);
  return known;
}

export function isError(offence: string): boolean {
  return offence.startsWith('e');
}

function withoutIndexes(path: string): string {
  return path.replace(/\.\d+(?=\.|$)/g, '.*');
}
