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
  const logic = new Map<string, string>();
  const seen = new Map<string, number>();
  const offences = new Map<Diagnostic, string[]>();
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === 'info') continue;
    const { rule_id, error_path, message, values, severity } = diagnostic;
    const rule = logic.get(rule_id) ?? fingerprint([rule_id, check.logicOf(rule_id)]);
    logic.set(rule_id, rule);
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

export function isError(offence: string): boolean {
  return offence.startsWith('e');
}

function withoutIndexes(path: string): string {
  return path.replace(/\.\d+(?=\.|$)/g, '.*');
}
