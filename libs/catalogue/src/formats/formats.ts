import { isObject, valueAt, type JsonObject, type Text } from '#rules';
import { eitherOf, textAt, type Finding } from '../parts/single-rule.js';
import { type Extension, extensionOf } from './extension.js';
import { FORMAT_TABLE, type FileKind } from './format-table.js';
import { words } from './table/format-group.js';

interface FileFormat {
  kind: FileKind;
  open: boolean;
  alternatives: string[];
}

export interface NamedFile extends Extension {
  key: string;
  format: FileFormat | undefined;
}

export const FILE_KINDS = Object.keys(FORMAT_TABLE) as FileKind[];

export const FILE_FORMATS: ReadonlyMap<string, FileFormat> = new Map(
  FILE_KINDS.flatMap((kind) => {
    const { open, proprietary } = FORMAT_TABLE[kind];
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
  const found = extensionOf(key, (extension) => FILE_FORMATS.has(extension) || alsoKnown.has(extension));
  return found && { key, ...found, format: FILE_FORMATS.get(found.extension) };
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
