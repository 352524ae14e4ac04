import { fingerprint, Invalid } from '#kernel';
import { isObject, type Json, type JsonObject, quote, valueAt, withholdsFiles } from '#rules';
import { type Content, contentFrom } from './content.js';
import { MAX_FILES } from './draft.js';
import type { FileEntry } from './file-entry.js';
import type { Origin } from './parent.js';

/** Where another repository's record comes from, and the key by which it is known when it comes again. */
export function originOf(document: JsonObject): { key: string; origin: Origin } {
  const id = typeof document.id === 'string' || typeof document.id === 'number' ? String(document.id) : null;
  const link = valueAt(document, 'links.self_html') ?? valueAt(document, 'links.self');
  const url = typeof link === 'string' && /^https?:/.test(link) && URL.canParse(link) ? link : null;
  // Two repositories may use the same id.
  return { key: fingerprint(id === null ? document : [url && new URL(url).host, id]), origin: { id, url } };
}

/** With the number of its files, so that a record that has none is told from one that withholds them. */
export function importedContent(document: JsonObject): Content {
  const content = contentFrom(document);
  const stated = valueAt(document, 'files.count');
  const told = typeof stated === 'number' && stated > 0 ? stated : null;
  return { ...content, files: { ...content.files, count: withholdsFiles(document) ? told : 0 } };
}

/** An origin with the `digestOf` the record as it came, which later edits leave alone. Imports by 0.1.0 lack it. */
export interface DigestedOrigin extends Origin {
  digest?: string;
}

/** Equal for two copies of a record, whatever their statistics, links, timestamps and order of files. */
export function digestOf({ content, files }: { content: Content; files: FileEntry[] }): string {
  const { count, ...fileSettings } = content.files;
  const listing = files.map(({ key, bytes, metadata }) => [key, [bytes?.size, bytes?.checksum, metadata]]);
  return fingerprint([{ ...content, files: fileSettings }, Object.fromEntries(listing)]);
}

/** Its files as it lists them, in an object by key or in a list. Their bytes stay where they are. */
export function listedFiles(document: JsonObject): FileEntry[] {
  const entries = valueAt(document, 'files.entries');
  const listed: [Json | undefined, Json][] = Array.isArray(entries)
    ? entries.map((entry) => [valueAt(entry, 'key'), entry])
    : Object.entries(isObject(entries) ? entries : {});
  if (listed.length > MAX_FILES)
    throw Invalid.field('files', `A record may have at most ${String(MAX_FILES)} files.`);
  const now = new Date().toISOString();
  const keys = new Set<string>();
  return listed.map(([key, entry]) => {
    if (typeof key !== 'string')
      throw Invalid.field('files.entries', 'Each entry of files.entries needs a "key".');
    if (keys.has(key)) throw Invalid.field('files.entries', `files.entries lists ${quote(key)} twice.`);
    keys.add(key);
    const { size, checksum, metadata } = isObject(entry) ? entry : ({} as JsonObject);
    return {
      key,
      committed: true,
      bytes: {
        id: null,
        size: typeof size === 'number' ? Math.round(size) : 0,
        checksum: typeof checksum === 'string' ? checksum : '',
      },
      expected: {},
      metadata: isObject(metadata) ? metadata : null,
      created: now,
      updated: now,
    };
  });
}

/** The address of an imported file. Where the repository does not look like InvenioRDM, that of the record. */
export function originalOf(origin: Origin | null, key: string): string | undefined {
  const [, site, id] = /^([^?#]*?)(?:\/api)?\/records?\/([\w.-]+)\/?$/.exec(origin?.url ?? '') ?? [];
  return site && id ? `${site}/records/${id}/files/${encodeURIComponent(key)}` : (origin?.url ?? undefined);
}
