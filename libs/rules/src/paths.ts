import type { Json } from './json.js';

export type Reader = (scope: Json | undefined) => Json | undefined;

export function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}

/** Joins a path to the place it starts from; the empty base is the document. */
export function joinPath(base: string, path: string): string {
  if (base === '') return path;
  return path === '.' ? base : `${base}.${path}`;
}

/** `valueAt` with everything that depends only on the path decided in advance. */
export function compilePath(path: string): Reader {
  if (path === '.') return (scope) => scope;
  const keys = path.split('.');
  // Only a key that objects inherit needs the slower test for ownership.
  if (keys.some((key) => isIndex(key) || key in Object.prototype)) return carefulReader(keys);
  const [first = '', second = '', third = ''] = keys;
  if (keys.length === 1) return (scope) => member(scope, first);
  if (keys.length === 2) return (scope) => member(member(scope, first), second);
  if (keys.length === 3) return (scope) => member(member(member(scope, first), second), third);
  return (scope) => keys.reduce(member, scope);
}

function member(value: Json | undefined, key: string): Json | undefined {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value[key] : undefined;
}

function carefulReader(keys: string[]): Reader {
  const steps = keys.map((key) => ({ key, index: isIndex(key) ? Number(key) : undefined }));
  return (scope) => {
    let value = scope;
    for (const { key, index } of steps) {
      if (typeof value !== 'object' || value === null) return undefined;
      if (Array.isArray(value)) value = index === undefined ? undefined : value[index];
      else value = Object.hasOwn(value, key) ? value[key] : undefined;
    }
    return value;
  };
}
