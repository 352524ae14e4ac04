import { isObject, type Json, type Problem, unknownKey } from '#rules';
import { faultsInWords } from './comment-words.js';

export interface Candidate {
  input: Json;
  /** Where a path that starts at the config lies in the file. */
  locate: (keys: string[]) => string[];
}

const SHAPES = 'a rule file holds {"rules": [...]}, or a list of configs that each have a "check_id"';
const POLICY_KEYS = ['title', 'summary', 'comment', 'configs'];

function candidatesIn(value: Json): Candidate[] {
  if (Array.isArray(value)) {
    const holdsBareRules = value.every((item) => isObject(item) && 'checks' in item && !('check_id' in item));
    if (holdsBareRules) return [];
    return value.map((input, index) => ({ input, locate: (keys) => [String(index), ...keys] }));
  }
  if (!isObject(value)) return [];
  if ('configs' in value)
    return (Array.isArray(value.configs) ? value.configs : []).map((input, index) => ({
      input,
      locate: (keys) => ['configs', String(index), ...keys],
    }));
  const { comment, ...rest } = value;
  if ('check_id' in rest) return [{ input: rest, locate: (keys) => keys }];
  return [{ input: { check_id: 'metadata', params: rest }, locate: (keys) => keys.slice(1) }];
}

/** The configs in a rule file's value, not yet validated, and what is wrong around them. */
export function outlineOf(
  value: Json,
  { mayBeEmpty = false } = {},
): { candidates: Candidate[]; faults: Problem[] } {
  const candidates = candidatesIn(value);
  const keys = isObject(value) && 'configs' in value ? Object.keys(value) : [];
  const words = isObject(value) ? value.comment : undefined;
  const faults = [
    ...(candidates.length === 0 && !(mayBeEmpty && isObject(value) && Array.isArray(value.configs))
      ? [{ path: '', message: SHAPES }]
      : []),
    ...keys
      .filter((key) => !POLICY_KEYS.includes(key))
      .map((key) => ({ path: key, message: unknownKey(key, POLICY_KEYS) })),
    ...(words === undefined ? [] : faultsInWords(words)),
  ];
  return { candidates, faults };
}
