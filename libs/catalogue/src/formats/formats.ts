import { isObject, valueAt, type JsonObject, type Text } from '#rules';
import { eitherOf, textAt, type Finding } from '../parts/single-rule.js';
import { FORMAT_TABLE, type FileKind, type FormatGroup } from './format-table.js';

interface FileFormat {
  kind: FileKind;
  open: boolean;
  alternatives: string[];
}

export interface NamedFile {
  key: string;
  /** In lower case and without a dot; for `a.csv.gz` it is `csv`. */
  extension: string;
  /** The extension with any compression around it: `csv.gz`. */
  fullExtension: string;
  format: FileFormat | undefined;
}

export const FILE_KINDS = Object.keys(FORMAT_TABLE) as FileKind[];

const COMPRESSIONS = new Set(['gz', 'bz2', 'xz', 'zst', 'lz', 'lz4', 'lzma']);

const words = (text: string): string[] => text.split(' ').filter(Boolean);

export const FILE_FORMATS: ReadonlyMap<string, FileFormat> = new Map(
  FILE_KINDS.flatMap((kind) => {
    const { open, proprietary }: FormatGroup = FORMAT_TABLE[kind];
    const entries = (extensions: string, format: FileFormat): [string, FileFormat][] =>
      words(extensions).map((extension) => [extension, format]);
    return [
      ...entries(open, { kind, open: true, alternatives: [] }),
      ...Object.entries(proprietary).flatMap(([alternatives, extensions]) =>
        entries(extensions, { kind, open: false, alternatives: words(alternatives) }),
      ),
    ];
  }),
);

/** The record's files that have an extension. `files.entries` may be an object by key, or a list. */
export function filesOf(document: JsonObject, alsoKnown: ReadonlySet<string> = new Set()): NamedFile[] {
  const entries = valueAt(document, 'files.entries');
  const keys = Array.isArray(entries)
    ? entries.map((entry) => (typeof entry === 'string' ? entry : textAt(entry, 'key')))
    : Object.keys(isObject(entries) ? entries : {});
  return keys.flatMap((key) => identify(key, alsoKnown) ?? []);
}

export function identify(key: string, alsoKnown: ReadonlySet<string> = new Set()): NamedFile | undefined {
  const name = key
    .slice(key.lastIndexOf('/') + 1)
    .trim()
    .toLowerCase();
  // A leading dot hides a file; it does not start an extension.
  const suffixes = name.split('.').filter(Boolean).slice(1);
  const outer = suffixes.at(-1);
  // Nor does the dot in "release 1.2" or "Dr. Lee's notes".
  if (outer === undefined || /\s/.test(outer) || (/^\d+$/.test(outer) && !alsoKnown.has(outer)))
    return undefined;
  let at = suffixes.length - 1;
  const isKnown = (suffix = ''): boolean => FILE_FORMATS.has(suffix) || alsoKnown.has(suffix);
  while (COMPRESSIONS.has(suffixes[at] ?? '') && isKnown(suffixes[at - 1])) at--;
  const extension = suffixes[at] ?? outer;
  return { key, extension, fullExtension: suffixes.slice(at).join('.'), format: FILE_FORMATS.get(extension) };
}

export function fileFinding(file: NamedFile, message: Text, alternatives: string[]): Finding {
  const field = `files.entries.${file.key}`;
  const remedy =
    alternatives.length > 0 ? `Upload ${file.key} as ${extensionList(alternatives)} instead.` : undefined;
  return { message, field, values: [{ path: field, value: file.key }], remedy };
}

/** A sentence to follow a message, or nothing. */
export function advice(alternatives: string[]): string {
  return alternatives.length > 0 ? ` Use ${extensionList(alternatives)} instead.` : '';
}

function extensionList(extensions: string[]): string {
  return eitherOf(extensions.map((extension) => `.${extension}`));
}
