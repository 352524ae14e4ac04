import { isObject, type Json, type JsonObject, jsonEquals, valueAt } from '#rules';
import { LISTS } from './places';

export const BLANK_CREATOR = { person_or_org: { type: 'personal' } };

const SECTIONS = ['metadata', 'custom_fields', 'pids', 'access', 'files'];
const READ_ONLY = [
  ...['id', 'parent', 'versions', 'revision_id', 'created', 'updated', 'status', 'imported'],
  ...['is_draft', 'is_published', 'links', 'errors', 'ui'],
  ...['files.entries', 'files.count', 'files.total_bytes', 'access.status'],
];

export function blankContent(today = new Date()): JsonObject {
  const localDay = new Date(today.getTime() - today.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return {
    metadata: { publication_date: localDay, creators: [BLANK_CREATOR] },
    custom_fields: {},
    pids: {},
    access: { record: 'public', files: 'public', embargo: { active: false, reason: null } },
    files: { enabled: true },
  };
}

/** The part of a draft that people write. */
export function contentOf(draft: object): JsonObject {
  return without(draft as JsonObject, READ_ONLY);
}

/** A copy with the value set or, for `undefined`, removed. It shares all that lies off the path. */
export function withValue(content: JsonObject, path: string | string[], value: Json | undefined): JsonObject {
  return put(content, typeof path === 'string' ? path.split('.') : path, value, 0) as JsonObject;
}

function put(
  holder: Json | undefined,
  keys: string[],
  value: Json | undefined,
  depth: number,
): Json | undefined {
  const key = keys[depth];
  if (key === undefined) return value;
  if (Array.isArray(holder) && /^\d+$/.test(key)) {
    const index = Number(key);
    return holder.toSpliced(index, 1, put(holder[index], keys, value, depth + 1) ?? {});
  }
  const members = new Map(Object.entries(isObject(holder) ? holder : {}));
  const member = put(members.get(key), keys, value, depth + 1);
  if (member === undefined) members.delete(key);
  else members.set(key, member);
  // An emptied field must go, or a rule that asks for it would count it as given.
  return members.size === 0 && depth > 1 ? undefined : Object.fromEntries(members);
}

export function without(content: JsonObject, paths: string[]): JsonObject {
  return paths.reduce(
    (rest, path) => (valueAt(rest, path) === undefined ? rest : withValue(rest, path, undefined)),
    content,
  );
}

/** `edited`, with the values that `content` has at these paths. */
export function keeping(edited: JsonObject, content: JsonObject, paths: string[]): JsonObject {
  return paths.reduce((whole, path) => {
    const value = valueAt(content, path);
    return value === undefined ? whole : withValue(whole, path, value);
  }, edited);
}

/** Typed JSON as content, or the reason why it is none. It may hold nothing at the `reserved` paths. */
export function parseContent(text: string, reserved: string[]): JsonObject | string {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.trim() || '{}');
  } catch (error) {
    return `This is not valid JSON: ${(error as SyntaxError).message}`;
  }
  if (!isObject(parsed)) return 'The JSON must be an object, in curly brackets.';
  const content = { ...Object.fromEntries(SECTIONS.map((name) => [name, {}])), ...parsed };
  const taken = reserved.find((path) => valueAt(content, path) !== undefined);
  if (taken) return `"${taken}" has an input of its own above. Enter it there instead.`;
  const odd = SECTIONS.find((name) => !isObject(content[name]));
  return odd ? `"${odd}" must be an object, in curly brackets.` : content;
}

/** Without the rows that were added and never filled in. */
export function tidied(content: JsonObject): JsonObject {
  const lists = LISTS.filter((path) => path !== 'metadata.creators');
  return ['metadata.creators', 'metadata.contributors'].reduce(tidyPeople, dropBlankRows(content, lists));
}

function tidyPeople(content: JsonObject, path: string): JsonObject {
  const given = valueAt(content, path);
  if (!Array.isArray(given)) return content;
  const people = given.map((creator) =>
    isObject(creator) ? dropBlankRows({ creator }, CREATOR_LISTS).creator : creator,
  );
  return people.some((person, index) => person !== given[index])
    ? withValue(content, path, people as Json[])
    : content;
}

const CREATOR_LISTS = ['creator.affiliations', 'creator.person_or_org.identifiers'];

function dropBlankRows(holder: JsonObject, paths: string[]): JsonObject {
  return paths.reduce((rest, path) => {
    const rows = valueAt(rest, path);
    if (!Array.isArray(rows)) return rest;
    const filled = rows.filter((row) => !jsonEquals(row, {}) && !jsonEquals(row, BLANK_CREATOR));
    return filled.length === rows.length
      ? rest
      : withValue(rest, path, filled.length > 0 ? filled : undefined);
  }, holder);
}
