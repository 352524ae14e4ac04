import type { Sql } from 'sql-template-tag';
import { type DocumentKind, nearestKnownPath } from '#rules';
import { type Field, unknownField } from './conditions.js';
import { hasPath, indexedField } from './indexed-fields.js';

const withoutIndexes = (path: string): string => path.replace(/\.\d+(?=\.|$)/g, '');

/** The schema leaves these open to rules. A search needs to know a mistyped one. */
const OPEN_SECTIONS = /^(custom_fields|pids|files\.entries|internal_notes)\./;
const USUAL_IN_OPEN_SECTIONS =
  /^(custom_fields\.[^.]+:.+|pids\.(doi|oai)(\.(identifier|provider|client))?|files\.entries\.(id|key|ext|mimetype|size|checksum|metadata(\..+)?)|internal_notes\.(id|note|timestamp|added_by(\.user)?))$/;

/**
 * Any path of a document. One that the schema lacks is a field if something that the caller may read has it,
 * which `someHas` finds out.
 */
export function documentField(
  kind: DocumentKind,
  isFree: boolean,
  someHas: (condition: Sql) => Promise<boolean>,
): Field {
  return async (test, path) => {
    const nearest = withoutIndexes(nearestKnownPath(path, kind).path);
    const isOpen = OPEN_SECTIONS.test(path);
    const isKnown = isOpen ? USUAL_IN_OPEN_SECTIONS.test(path) : nearest === path || !path.includes('.');
    if (!isKnown && !(await someHas(hasPath(path))))
      throw unknownField(path, isOpen ? '' : ` The nearest is "${nearest}".`);
    return indexedField(path, isFree)(test, path);
  };
}
