import { inspect } from 'node:util';
import { isObject, type Json, type JsonObject, MAX_DOCUMENT_DEPTH, valueAt } from '#rules';
import { BadAnswer } from '../outside/outside-result.js';

/** Anything can be thrown, even a value that `String` chokes on. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  return new Error(typeof thrown === 'string' ? thrown : inspect(thrown));
}

/** A copy of the values at these paths, each in its place. */
export function copyOfParts(document: JsonObject, paths: readonly string[]): JsonObject {
  if (paths.includes('.')) return structuredClone(document);
  const parts: JsonObject = {};
  for (const path of paths) {
    const value = valueAt(document, path);
    if (value === undefined) continue;
    const keys = path.split('.');
    const last = keys.pop() ?? '';
    let parent = parts;
    for (const key of keys) {
      if (!Object.hasOwn(parent, key)) parent[key] = {};
      parent = parent[key] as JsonObject;
    }
    parent[last] = structuredClone(value);
  }
  return parts;
}

interface Rules {
  name: string;
  maxBytes: number;
  /** What becomes of text that PostgreSQL can't store: a NUL, or half of a surrogate pair. */
  brokenText: 'mend' | 'refuse';
}

/** A copy of what a plugin gave. Refuses what JSON would silently turn into something else. */
export function plainJson(given: unknown, { name, maxBytes, brokenText }: Rules): Json {
  function text(value: string, at: string): string {
    const mended = value.toWellFormed().replaceAll('\0', '\uFFFD');
    if (mended === value || brokenText === 'mend') return mended;
    throw new BadAnswer(`${at} holds a NUL character or half of a surrogate pair.`);
  }

  function copy(value: unknown, at: string, depth: number): Json {
    if (value === null || typeof value === 'boolean') return value;
    if (typeof value === 'string') return text(value, at);
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    if (depth >= MAX_DOCUMENT_DEPTH)
      throw new BadAnswer(`${name} is circular, or nested more than ${String(MAX_DOCUMENT_DEPTH)} deep.`);
    if (Array.isArray(value))
      return Array.from(value, (item, index) => copy(item, `${at}.${String(index)}`, depth + 1));
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (kind !== 'Object' || !isObject(value))
      throw new BadAnswer(`${at} must be JSON. Found ${typeof value === 'number' ? String(value) : kind}.`);
    return Object.fromEntries(
      Object.entries<unknown>(value)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => [text(key, at), copy(member, `${at}.${key}`, depth + 1)]),
    );
  }

  const json = copy(given, name, 0);
  const bytes = Buffer.byteLength(JSON.stringify(json));
  if (bytes <= maxBytes) return json;
  throw new BadAnswer(
    `${name} may be at most ${String(maxBytes / 1024)} KiB; it has ${String(bytes)} bytes.`,
  );
}
