import { type ContentFacts, type FileFacts, isBundle, junkIn } from '#inspection';
import { isObject, type Json, type JsonObject, shorten, spend, valueAt } from '#rules';
import type { FactsByKey } from '../check.js';
import { textAt } from '../parts/single-rule.js';

const STEPS_PER_NAME = 25;

export interface ListedFile {
  key: string;
  /** On this server, of its bytes. */
  id: string;
  size: number | undefined;
  checksum: string;
  /** InvenioRDM lists unfinished and remote files, and has no content for them. */
  isElsewhere: boolean;
}

export interface DepositFile extends ListedFile {
  facts: FileFacts;
}

/** A file, or a member of one. */
export interface Item {
  file: DepositFile;
  name: string;
  isMember: boolean;
  size: number | undefined;
  facts: ContentFacts;
}

/** `files.entries` may be an object by key, or a list. */
export function listedFiles(document: JsonObject): ListedFile[] {
  const entries = valueAt(document, 'files.entries');
  const listed: [string, Json][] = Array.isArray(entries)
    ? entries.map((entry) => [typeof entry === 'string' ? entry : textAt(entry, 'key'), entry])
    : Object.entries(isObject(entries) ? entries : {});
  spend(listed.length * 4 * STEPS_PER_NAME);
  return listed
    .filter(([key]) => key !== '')
    .map(([key, entry]) => {
      const size = valueAt(entry, 'size');
      return {
        key,
        id: textAt(entry, 'id'),
        size: typeof size === 'number' ? size : undefined,
        checksum: textAt(entry, 'checksum'),
        isElsewhere:
          !['', 'completed'].includes(textAt(entry, 'status')) ||
          [textAt(entry, 'transfer.type'), textAt(entry, 'storage_class')].includes('R'),
      };
    });
}

/** In the order of their keys, so that findings do not depend on the order of the uploads. */
export function filesOf(document: JsonObject, facts?: FactsByKey): DepositFile[] {
  return listedFiles(document)
    .map((file) => ({ ...file, facts: facts?.get(file.key) ?? { unread: 'its content is not at hand' } }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function membersOf(file: DepositFile): Item[] {
  const { members = [] } = file.facts;
  spend(members.length * STEPS_PER_NAME);
  return members.map((facts) => ({ file, name: facts.name, isMember: true, size: facts.size, facts }));
}

/** Each file and then its members, without junk. */
export function itemsOf(files: readonly DepositFile[]): Item[] {
  return files
    .flatMap((file) => [
      { file, name: file.key, isMember: false, size: file.size, facts: file.facts },
      ...membersOf(file),
    ])
    .filter(({ name }) => junkIn(name) === undefined);
}

/** Whether it may hold files whose names are not known. */
export function hidesNames({ name, isMember, file: { facts } }: Item): boolean {
  if (!isBundle(name)) return false;
  return isMember || !facts.members || facts.unread !== undefined || facts.damage !== undefined;
}

/** Long enough to find it by. Of a long path, the end says most. */
export function shortName(name: string): string {
  return name.length <= 120 ? name : `…${name.slice(-119).toWellFormed()}`;
}

export function placeOf({ file, name, isMember }: Item, sheet?: string): string {
  const place = isMember ? `${shortName(name)} in ${shortName(file.key)}` : shortName(name);
  return sheet === undefined ? place : `The sheet "${sheet}" of ${place}`;
}

export function columnOf(column: number, labels: readonly string[]): string {
  const label = labels[column - 1];
  return `column ${String(column)}${label ? ` ("${shorten(label, 60)}")` : ''}`;
}
