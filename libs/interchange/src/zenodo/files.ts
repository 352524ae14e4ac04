import { type Json, type JsonObject, valueAt } from '#rules';
import { type Fields, filled } from './fields.js';

/** Has files and lists none, so that a rule on them is skipped. */
const withheld = (): JsonObject => ({ enabled: true });

/** A record says `key` and `size`, and a deposit `filename` and `filesize`. */
function entryOf(file: Json): [key: string, entry: JsonObject][] {
  // A name is taken as it is, with any spaces around it.
  const key = valueAt(file, 'key') ?? valueAt(file, 'filename');
  if (typeof key !== 'string' || key === '') return [];
  const size = valueAt(file, 'size') ?? valueAt(file, 'filesize');
  const checksum = valueAt(file, 'checksum');
  const entry = filled({
    id: valueAt(file, 'id'),
    ext: /.\.([^./]+)$/.exec(key)?.[1]?.toLowerCase(),
    size: typeof size === 'string' && /^\d{1,15}$/.test(size) ? Number(size) : size,
    checksum: typeof checksum === 'string' ? checksum.replace(/^(?=[\da-f]{32}$)/i, 'md5:') : undefined,
    links: valueAt(file, 'links'),
  });
  return [[key, { key, ...entry }]];
}

/** Undefined for a deposit that is silent on files. */
export function filesOf(document: Fields, isServed: boolean, isOpen: boolean): JsonObject | undefined {
  const files = document.raw('files') ?? undefined;
  if (files === undefined) return isServed ? withheld() : undefined;
  if (!Array.isArray(files)) {
    document.reject('files');
    return withheld();
  }
  // Zenodo gives an empty list to those who may not see the files.
  if (files.length === 0 && !isOpen) return withheld();
  const entries = new Map(files.flatMap(entryOf));
  if (entries.size < files.length)
    document.caveats.add('A file has no name of its own, so the list of files is not whole');
  const sizes = [...entries.values()].map(({ size }) => (typeof size === 'number' ? size : 0));
  return {
    enabled: files.length > 0 || document.raw('submitted') === false,
    count: files.length,
    total_bytes: sizes.reduce((sum, size) => sum + size, 0),
    entries: Object.fromEntries(entries),
  };
}
