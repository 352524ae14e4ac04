import type { ConfigSettings } from '#catalogue';
import { canonicalJson } from '#rules';

interface HasSettings {
  settings: ConfigSettings;
}

export type Step<Old, New> =
  | { action: 'keep'; old: Old; given?: New }
  | { action: 'change'; old: Old; given: New }
  | { action: 'add'; old?: undefined; given: New }
  | { action: 'remove'; old: Old; given?: undefined };

/** From the closest likeness to the loosest. A config that is changed keeps its waivers, and one that is replaced loses them. */
const LIKENESSES: ((settings: ConfigSettings) => unknown)[] = [
  (settings) => settings,
  ({ check_id, target_type, params }) => [check_id, target_type, params],
  ({ check_id, target_type, params, severity }) => [check_id, target_type, params.title ?? null, severity],
  ({ check_id, target_type, params }) => [check_id, target_type, params.title ?? null],
];

/** What makes the present configs into the given ones. Those that are `locked` stay as they are. */
export function planImport<Old extends HasSettings & { locked: boolean }, New extends HasSettings>(
  present: readonly Old[],
  given: readonly New[],
): Step<Old, New>[] {
  const unmatched = new Set(present);
  const steps = new Map<New, Step<Old, New>>();
  for (const [looseness, keyOf] of LIKENESSES.entries()) {
    const candidates = new Map<string, Old[]>();
    for (const old of [...unmatched].filter(({ locked }) => !locked || looseness === 0)) {
      const key = canonicalJson(keyOf(old.settings));
      if (!candidates.get(key)?.push(old)) candidates.set(key, [old]);
    }
    for (const each of given.filter((one) => !steps.has(one))) {
      const old = candidates.get(canonicalJson(keyOf(each.settings)))?.shift();
      if (!old) continue;
      unmatched.delete(old);
      steps.set(each, { action: looseness === 0 ? 'keep' : 'change', old, given: each });
    }
  }
  return [
    ...given.map((each): Step<Old, New> => steps.get(each) ?? { action: 'add', given: each }),
    ...[...unmatched].map((old): Step<Old, New> =>
      old.locked ? { action: 'keep', old } : { action: 'remove', old },
    ),
  ];
}
