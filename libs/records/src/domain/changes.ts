import { isDeepStrictEqual } from 'node:util';
import type { ChangeView } from '#contracts';
import {
  canonicalJson,
  counted,
  fieldName,
  isObject,
  type Json,
  RECORD_PATHS,
  shorten,
  valueAt,
} from '#rules';
import type { Content } from './content.js';
import type { FileEntry } from './file-entry.js';

export interface State {
  content: Content;
  files: FileEntry[];
}

const SECTIONS = ['metadata', 'custom_fields', 'pids', 'access', 'files'];
const [MOST_CHANGES, MOST_OF_A_FIELD] = [1000, 50];
const [SHOWN_LENGTH, QUOTED_LENGTH, CONTEXT_LENGTH] = [2000, 150, 60];
const KNOWN_FIELDS = new Set([
  ...RECORD_PATHS.map((path) => path.split('.', 2).join('.')),
  'pids.doi',
  'internal_notes',
]);

type Pair = [before: Json | undefined, after: Json | undefined];

function* differingFields(before: Content, after: Content): Generator<[field: string, ...Pair]> {
  for (const top of new Set([...SECTIONS, ...Object.keys(before), ...Object.keys(after)])) {
    const [a, b] = [before, after].map((content) => (Object.hasOwn(content, top) ? content[top] : undefined));
    if (!SECTIONS.includes(top) || !isObject(a) || !isObject(b)) {
      if (!isDeepStrictEqual(a, b)) yield [top, a, b];
      continue;
    }
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
      const [x, y] = [a, b].map((section) => (Object.hasOwn(section, key) ? section[key] : undefined));
      if (!isDeepStrictEqual(x, y)) yield [`${top}.${key}`, x, y];
    }
  }
}

/** In our own words only: a timeline is still read by those who may no longer see the record. */
export function namesOfChangedFields(before: Content, after: Content): string[] {
  const names = [...differingFields(before, after)].map(([field]) =>
    KNOWN_FIELDS.has(field) ? fieldName(field) : 'Other fields',
  );
  return [...new Set(names)];
}

/** In time that grows with the size alone: the usual differs align two lists, which for 10,000 creators takes minutes. */
export function changesBetween(before: State, after: State): { changes: ChangeView[]; total: number } {
  const changes = fileChanges(before.files, after.files);
  let total = changes.length;
  for (const [field, a, b] of differingFields(before.content, after.content)) {
    const isList = Array.isArray(a ?? []) && Array.isArray(b ?? []);
    const pairs: Pair[] = isList ? differingItems((a ?? []) as Json[], (b ?? []) as Json[]) : [[a, b]];
    // An empty list is no list.
    const isReordered = pairs.length === 0 && Array.isArray(a) && Array.isArray(b);
    total += pairs.length + Number(isReordered);
    if (changes.length >= MOST_CHANGES) continue;
    const label = fieldName(field);
    if (isReordered)
      changes.push({ field, label, kind: 'reordered', message: `${label}: the order has changed.` });
    changes.push(...pairs.slice(0, MOST_OF_A_FIELD).map((pair) => changeOf(field, label, pair)));
  }
  return { changes: changes.slice(0, MOST_CHANGES), total };
}

/** An entry that has gone is paired with a new one of the same name, or with the only new one. */
function differingItems(before: Json[], after: Json[]): Pair[] {
  const removed = withoutCounterparts(before, after);
  const added = withoutCounterparts(after, before);
  if (removed.length === 1 && added.length === 1) return [[removed[0], added[0]]];
  const gone = new Map<string, Json[]>();
  for (const item of removed) if (!gone.get(nameOf(item))?.push(item)) gone.set(nameOf(item), [item]);
  const pairs = added.map((item): Pair => [gone.get(nameOf(item))?.pop(), item]);
  return [...[...gone.values()].flat().map((item): Pair => [item, undefined]), ...pairs];
}

function withoutCounterparts(items: Json[], others: Json[]): Json[] {
  const left = new Map<string, number>();
  for (const key of others.map(canonicalJson)) left.set(key, (left.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const key = canonicalJson(item);
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count <= 0;
  });
}

function changeOf(field: string, label: string, [a, b]: Pair): ChangeView {
  const quoted = (text: string): string => `“${shorten(text, QUOTED_LENGTH)}”`;
  if (a === undefined || b === undefined) {
    const [kind, words] =
      a === undefined ? (['added', wordsOf(b)] as const) : (['removed', wordsOf(a)] as const);
    const side = { [kind === 'added' ? 'after' : 'before']: shorten(words, SHOWN_LENGTH) };
    return { field, label, kind, ...side, message: `${label}: ${quoted(words)} was ${kind}.` };
  }
  const plain = [wordsOf(a), wordsOf(b)] as const;
  const [before, after] = fromFirstDifference(plain[0] === plain[1] ? inDetail(a, b) : plain);
  return {
    field,
    label,
    kind: 'changed',
    before,
    after,
    message: `${label}: ${quoted(before)} was changed to ${quoted(after)}.`,
  };
}

/** For a difference that the words leave out, such as a person's kind or a text's formatting. */
function inDetail(before: Json, after: Json): [string, string] {
  const [name, a, b] = firstDifference('', before, after);
  const label = name && `${nameOf(before)}, ${name.replaceAll('_', ' ')}: `;
  const [old, now] = [wordsOf(a), wordsOf(b)];
  return [label + old, label + now + (old === now ? ' (written otherwise)' : '')];
}

function firstDifference(name: string, ...[a, b]: Pair): [name: string, ...Pair] {
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return [name, a, b];
  const [x, y] = [new Map<string, Json>(Object.entries(a)), new Map<string, Json>(Object.entries(b))];
  const key = [...x.keys(), ...y.keys()].find((each) => !isDeepStrictEqual(x.get(each), y.get(each)));
  return key === undefined
    ? [name, a, b]
    : firstDifference(Array.isArray(a) ? name : key, x.get(key), y.get(key));
}

function fromFirstDifference([a, b]: readonly [string, string]): [string, string] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = same > QUOTED_LENGTH - CONTEXT_LENGTH / 2 ? same - CONTEXT_LENGTH : 0;
  const cut = (text: string): string =>
    shorten(`${start > 0 ? '…' : ''}${text.slice(start)}`, SHOWN_LENGTH).toWellFormed();
  return [cut(a), cut(b)];
}

function nameOf(item: Json): string {
  const part = (key: string): string => leavesOf(valueAt(item, `person_or_org.${key}`)).join();
  return `${part('given_name')} ${part('family_name')}`.trim() || part('name') || (leavesOf(item)[0] ?? '');
}

function wordsOf(value: Json | undefined): string {
  if (isObject(value) && typeof value.active === 'boolean') {
    const { active, until, ...reasons } = value;
    return [
      active ? 'active' : 'not active',
      ...leavesOf(until).map((day) => `until ${day}`),
      ...leavesOf(reasons),
    ].join(', ');
  }
  if (!isObject(value) || !isObject(value.person_or_org)) return leavesOf(value).join(', ') || 'nothing';
  const { type, name, given_name, family_name, ...details } = value.person_or_org;
  return [nameOf(value), ...leavesOf({ ...value, person_or_org: details })].join(', ');
}

function leavesOf(value: Json | undefined): string[] {
  if (typeof value === 'string')
    return value
      ? [
          value
            .replace(/<a\s[^<>]*?href="([^"<>]*)"[^<>]*>/g, ' ($1) ')
            .replace(/<\/?(?:p|br|b|i|em|strong|a|ul|ol|li|div|span)\b[^<>]*>/g, ' ')
            .replace(/ {2,}/g, ' ')
            .trim(),
        ]
      : [];
  if (typeof value === 'boolean') return [value ? 'yes' : 'no'];
  return typeof value === 'number' ? [String(value)] : Object.values(value ?? {}).flatMap(leavesOf);
}

function fileChanges(before: FileEntry[], after: FileEntry[]): ChangeView[] {
  const [old, now] = [before, after].map(
    (files) => new Map(files.filter((file) => file.committed).map((file) => [file.key, file])),
  );
  const size = (file: FileEntry | undefined): string | undefined =>
    file && `${file.key} (${counted(file.bytes?.size ?? 0, 'byte')})`;
  return [...new Set([...(old?.keys() ?? []), ...(now?.keys() ?? [])])].flatMap((key): ChangeView[] => {
    const [a, b] = [old?.get(key), now?.get(key)];
    if (a && b && haveSameBytes(a, b) && isDeepStrictEqual(a.metadata, b.metadata)) return [];
    const kind = a && b ? 'changed' : a ? 'removed' : 'added';
    const message = `The file “${key}” was ${kind === 'changed' ? 'replaced' : kind}.`;
    return [
      { field: `files.entries.${key}`, label: 'Files', kind, before: size(a), after: size(b), message },
    ];
  });
}

function haveSameBytes({ bytes: a }: FileEntry, { bytes: b }: FileEntry): boolean {
  return a?.sha256 && b?.sha256 ? a.sha256 === b.sha256 : a?.id === b?.id && a?.checksum === b?.checksum;
}
