import type { Json, JsonObject } from '#rules';

/** Undefined removes the key. */
export function withKey(object: JsonObject, key: string, value: Json | undefined): JsonObject {
  if (value !== undefined) return { ...object, [key]: value };
  return Object.fromEntries(Object.entries(object).filter(([other]) => other !== key));
}

/** Undefined removes the item. */
export function withItem(items: Json[], index: number, value: Json | undefined): Json[] {
  return value === undefined ? items.toSpliced(index, 1) : items.with(index, value);
}
