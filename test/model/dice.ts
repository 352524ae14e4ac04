import fc from 'fast-check';
import { BYTES, type Fields, type File, KEYS } from './content.js';
import type { Demand, Rule } from './demands.js';

/** The random part of a step. Each operation uses what it needs. */
export interface Dice {
  target: number;
  flag: boolean;
  fields: Fields;
  file: File;
  rule: Rule;
  oddity: Oddity;
}

/** What the odd community makes its rules from. */
export interface Oddity {
  /** Picks a config whose paths it joins, or a file that it names. */
  source: number;
  separator: string;
  others: string[];
  absent: boolean;
}

const mostly = <T>(usual: T, rare: T) => fc.constantFrom(usual, usual, usual, rare);
const PATHS = KEYS.map((key) => `metadata.${key}`);

// With a Cyrillic "а", and "é" as one character and as two.
const LOOK_ALIKES = ['Data', 'd\u0430ta', '\u00e9', 'e\u0301'];
const STEMS = ['data', 'data', 'data.1', 'data.2', 'data.csv', '0', '__proto__', 'constructor', 'a,b/c'];

const fileNames = fc
  .tuple(fc.constantFrom(...STEMS, ...LOOK_ALIKES), fc.constantFrom('', '.csv', '.xlsx'))
  .map((parts) => parts.join(''));

const demand = (weight: number, check: Demand['check'], params = {}) => ({
  weight,
  arbitrary: fc.record({ check: fc.constant(check), ...params }),
});

const rules: fc.Arbitrary<Rule> = fc.record({
  demand: fc.oneof(
    demand(5, 'metadata', {
      paths: fc.constantFrom([PATHS[0]], [PATHS[1]], PATHS),
      absent: fc.constant(false),
    }),
    demand(1, 'file_formats'),
    demand(2, 'plugin', { named: fc.boolean() }),
    demand(4, 'webhook', { named: mostly(false, true), later: fc.boolean() }),
    demand(2, 'required-approvals', { count: mostly(1, 2) }),
    demand(2, 'checklist'),
  ),
  level: fc.constantFrom('error', 'error', 'error', 'error', 'warning'),
  enabled: fc.constantFrom(true, true, true, true, false),
  enforce_at: fc.constantFrom('submit', 'accept'),
  existing_problems: fc.constantFrom('block', 'allow'),
  order: fc.constant(0),
});

export const dice: fc.Arbitrary<Dice> = fc.record({
  target: fc.nat(59),
  flag: fc.boolean(),
  fields: fc.record({
    keys: fc.constantFrom(KEYS, KEYS, [KEYS[0]], [KEYS[1]], []),
    isPublic: fc.boolean(),
    hasNotes: mostly(false, true),
  }),
  file: fc.record({ name: fileNames, bytes: fc.constantFrom(BYTES[0], ...BYTES) }),
  rule: rules,
  oddity: fc.record({
    source: fc.nat(59),
    separator: fc.constantFrom(...[',', '.', ' ', '|', '","'].flatMap((other) => ['\n', other])),
    others: fc.array(
      fc.oneof(
        fileNames.map((name) => `files.entries.${name}`),
        fc.constantFrom('internal_notes', 'metadata.__proto__', 'metadata.description.0', 'constructor'),
      ),
      { minLength: 1, maxLength: 2 },
    ),
    absent: fc.constantFrom(true, true, true, true, true, false),
  }),
});
