import { type ContentFacts, type FileFacts, isArchive, isBundle, isReadme, junkIn } from '#inspection';
import { isObject, type Json, type JsonObject, spend, valueAt } from '#rules';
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

/** An archive's members. Most checks need to go through only the `notable` ones. */
export interface Members {
  all: Item[];
  /** The names that make some of them junk. Those members are in neither list. */
  junk: Set<string>;
  /** Archives, READMEs and tables of any format. */
  notable: Item[];
}

const MAY_BE_NOTABLE = /\.(csv|tsv|tab|xls.?|ods|numbers|sav|dta|sas7bdat|parquet|feather)$/i;
/** A record's checks share the facts, and so sort each archive's members once between them. */
const sorted = new WeakMap<FileFacts, Members>();

export function membersOf(file: DepositFile): Members {
  let members = sorted.get(file.facts);
  if (members) return members;
  members = { all: [], junk: new Set(), notable: [] };
  spend((file.facts.members?.length ?? 0) * 2 * STEPS_PER_NAME);
  for (const facts of file.facts.members ?? []) {
    const { name, size } = facts;
    const [item, junk] = [{ file, name, isMember: true, size, facts }, junkIn(name)];
    if (junk) members.junk.add(junk);
    else members.all.push(item);
    if (!junk && (MAY_BE_NOTABLE.test(name) || isArchive(name) || isReadme(name))) members.notable.push(item);
  }
  sorted.set(file.facts, members);
  return members;
}

/** Each file and then its members, without junk. */
export function itemsOf(files: readonly DepositFile[], which: 'all' | 'notable'): Item[] {
  return files
    .filter(({ key }) => junkIn(key) === undefined)
    .flatMap((file) => {
      const members = membersOf(file)[which];
      spend(members.length * STEPS_PER_NAME);
      return [{ file, name: file.key, isMember: false, size: file.size, facts: file.facts }, ...members];
    });
}

const MD5_OF_NOTHING = 'md5:d41d8cd98f00b204e9800998ecf8427e';

/** An import that gives no size has it as 0, so a file's size alone does not tell. */
export function isEmpty({ size, isMember, file }: Item): boolean {
  return isMember ? size === 0 : file.checksum === MD5_OF_NOTHING;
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
