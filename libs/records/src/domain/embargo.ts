import { isObject, type Json, type JsonObject } from '#rules';
import { underEmbargo } from './content.js';

export function today(): string {
  return new Date().toISOString().slice(0, 10);
}

export function isDay(value: Json | undefined): value is string {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const time = Date.parse(value);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(value);
}

/** The day on which an active embargo ends. */
export function endOfEmbargo(access: JsonObject): string | undefined {
  const until = underEmbargo(access) && isObject(access.embargo) ? access.embargo.until : undefined;
  return isDay(until) ? until : undefined;
}

/** Why it would not do what its writer means. */
export function embargoFault(access: JsonObject): string | undefined {
  const embargo = access.embargo ?? {};
  if (!isObject(embargo)) return 'An embargo is an object such as {"active": true, "until": "2031-01-31"}.';
  if (typeof (embargo.active ?? false) !== 'boolean')
    return '"active" must be true or false, without quotes.';
  if (!underEmbargo(access)) return undefined;
  if (endOfEmbargo(access) === undefined)
    return 'Give the day on which the embargo ends, such as 2031-01-31.';
  return access.record === 'public' && access.files === 'public'
    ? 'An embargo hides nothing while the record and its files are public. Restrict one of them.'
    : undefined;
}

/** As in InvenioRDM, it opens both the record and its files, and keeps its date and reason. */
export function afterEmbargo(access: JsonObject): JsonObject {
  return {
    ...access,
    record: 'public',
    files: 'public',
    embargo: { ...(access.embargo as JsonObject), active: false },
  };
}
