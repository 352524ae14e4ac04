import type { Json } from '#rules';
import { BLANK, isQuantifier, type Line, takes, type Verb } from './clause';
import type { Field, FieldKind } from './fields';

const WORDS: Record<Verb, string> = {
  filled: 'is filled in',
  present: 'is present, even if empty',
  absent: 'is missing',
  '==': 'is',
  '!=': 'is not',
  in: 'is one of',
  'not in': 'is none of',
  '~=': 'contains',
  '!~=': 'does not contain',
  '^=': 'starts with',
  '!^=': 'does not start with',
  '$=': 'ends with',
  '!$=': 'does not end with',
  min: 'is or has at least',
  max: 'is or has at most',
  '<': 'is less than',
  '<=': 'is no more than',
  '>': 'is more than',
  '>=': 'is no less than',
  is: 'is a valid',
  matches: 'matches the pattern',
  exists: 'has an entry',
  any: 'has some entry where',
  all: 'has, in every entry',
  none: 'has no entry where',
};

const WORDS_BY_KIND: Partial<Record<FieldKind, Partial<Record<Verb, string>>>> = {
  text: { min: 'has a length of at least', max: 'has a length of at most' },
  list: { min: 'has at least … entries', max: 'has at most … entries' },
  number: { min: 'is at least', max: 'is at most', present: 'is present' },
  date: { '<': 'is before', '<=': 'is on or before', '>': 'is after', '>=': 'is on or after' },
};

/** The first of each is what a newly chosen field starts with. */
// prettier-ignore
const VERBS: Record<FieldKind, [Verb, ...Verb[]]> = {
  text: ['filled', 'absent', '==', '!=', 'in', 'not in', '~=', '!~=', '^=', '!^=', '$=', '!$=', 'min', 'max', 'is', 'matches'],
  term: ['==', '!=', 'in', 'not in', 'filled', 'absent', '^=', '!^='],
  date: ['filled', 'absent', '<', '<=', '>', '>=', 'is', 'matches'],
  number: ['min', 'max', '==', '!=', '<', '>', 'absent'],
  boolean: ['==', 'absent'],
  list: ['exists', 'any', 'all', 'none', 'min', 'max', 'absent'],
  unknown: Object.keys(WORDS) as [Verb, ...Verb[]],
};

export function verbChoices(kind: FieldKind, current: Verb): { value: Verb; label: string }[] {
  return [...new Set([...VERBS[kind], current])].map((value) => ({
    value,
    label: WORDS_BY_KIND[kind]?.[value] ?? WORDS[value],
  }));
}

/** Carries over as much of the value as the new verb can take. */
export function withVerb(line: Line, verb: Verb, kind: FieldKind): Line {
  // An `exists` may have a predicate that it ignores, which is no key of other expressions.
  const { predicate, ...withoutPredicate } = line.others;
  const others = line.verb === 'exists' && verb !== 'exists' ? withoutPredicate : line.others;
  if (isQuantifier(verb))
    return { ...line, verb, others, operand: isQuantifier(line.verb) ? line.operand : BLANK };
  const carried = line.verb === 'is' || line.operand === '' ? null : line.operand;
  const [first = null] = Array.isArray(carried) ? carried : [];
  const fresh: Json[] = [kind === 'boolean' ? true : kind === 'number' ? 1 : '', '', 1, []];
  const candidates = [carried, [carried], first].filter((value) => suits(value, verb, kind));
  const operand = [...candidates, ...fresh, kind === 'date' ? 'edtf' : 'url'].find((value) =>
    takes(verb, value),
  );
  return { ...line, verb, others, operand: operand ?? null };
}

/** A length of 10 must not become the number 10 that a text is compared with. */
function suits(value: Json, verb: Verb, kind: FieldKind): boolean {
  if (kind === 'unknown' || verb === 'min' || verb === 'max' || Array.isArray(value)) return true;
  return typeof value === (kind === 'number' || kind === 'boolean' ? kind : 'string');
}

export function withField(line: Line, { path, kind }: Field): Line {
  return withVerb({ ...line, path }, VERBS[kind].includes(line.verb) ? line.verb : VERBS[kind][0], kind);
}
