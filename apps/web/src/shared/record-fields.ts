import { isObject, type Json, localise, valueAt } from '#rules';

/** A draft may hold anything anywhere, so its fields are read through these. */
export function textAt(value: unknown, path: string): string {
  const found = valueAt(value as Json, path);
  if (typeof found === 'string' || typeof found === 'number') return String(found);
  const wordings = isObject(found)
    ? Object.entries(found).filter((entry): entry is [string, string] => typeof entry[1] === 'string')
    : [];
  return localise(Object.fromEntries(wordings), navigator.languages);
}

export function listAt(value: unknown, path: string): Json[] {
  const found = valueAt(value as Json, path);
  return Array.isArray(found) ? found : [];
}

export function titleOf(record: unknown): string {
  return textAt(record, 'metadata.title').trim() || 'Untitled';
}

export function creatorName(creator: Json): string {
  const parts = ['given_name', 'family_name'].map((key) => textAt(creator, `person_or_org.${key}`));
  return parts.join(' ').trim() || textAt(creator, 'person_or_org.name') || 'Unnamed';
}
