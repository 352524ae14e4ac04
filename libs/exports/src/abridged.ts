import { isObject, type Json, type JsonObject } from '#rules';

const MAX_TEXT_LENGTH = 2000;
const MAX_DESCRIPTION_LENGTH = 100_000;
/** 10,000 creators with three affiliations each have less. */
export const MAX_EXPORTED_CHARACTERS = 4_000_000;

/** The record with its longest texts cut, since escaping makes them costly. Undefined if it has too much even so. */
export function abridged(record: JsonObject): JsonObject | undefined {
  let characters = 0;
  const cut = (value: Json, key: string): Json => {
    if (Array.isArray(value)) return value.map((item) => cut(item, key));
    if (isObject(value))
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, cut(item, name)]));
    if (typeof value !== 'string') return value;
    const limit = key === 'description' ? MAX_DESCRIPTION_LENGTH : MAX_TEXT_LENGTH;
    characters += Math.min(value.length, limit);
    return value.length > limit ? `${value.slice(0, limit).toWellFormed()}…` : value;
  };
  const { metadata = {}, custom_fields = {}, pids = {} } = record;
  const parts = cut({ metadata, custom_fields, pids }, '') as JsonObject;
  return characters > MAX_EXPORTED_CHARACTERS ? undefined : { ...record, ...parts };
}
