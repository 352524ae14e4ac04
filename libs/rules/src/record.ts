import type { Text } from './findings.js';
import { isObject, type JsonObject, valueAt } from './json.js';

/** Internal notes are for those who may edit a record, and a check's outcome is shown to others too. */
export function withoutInternalNotes<Document extends JsonObject>(record: Document): Document {
  if (record.internal_notes === undefined) return record;
  const { internal_notes, ...rest } = record;
  return rest as Document;
}

/** Whether the record has files that it does not list, as when they are restricted. One that is silent on files has none. */
export function withholdsFiles(record: JsonObject): boolean {
  const { files } = record;
  // A list of files, as other formats have it, is not where checks look.
  if (Array.isArray(files) && files.length > 0) return true;
  if (!isObject(files)) return valueAt(record, 'access.files') === 'restricted';
  if (files.enabled === false) return false;
  const { entries, count, total_bytes } = files;
  if (typeof entries !== 'object' || entries === null) return files.enabled === true || count !== 0;
  const listed = Object.keys(entries).length;
  return (
    (typeof count === 'number' && count > listed) ||
    (listed === 0 && typeof total_bytes === 'number' && total_bytes > 0)
  );
}

/** Why a rule on the files of such a record is skipped. */
export const FILES_WITHHELD =
  'The record does not list its files, so they were not checked. They may be restricted.';

export const NOTES_WITHHELD =
  'The rule is about internal notes, which checks never see. The community needs to change it.';

/** Where a form shows one of these reasons. */
export function fieldNotSeen(reason: Text): string {
  return reason === NOTES_WITHHELD ? 'internal_notes' : 'files.entries';
}
