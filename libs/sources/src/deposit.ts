import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { lstat, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { junkIn } from '#inspection';
import { typesOf } from '#interchange';
import { isObject, type JsonObject } from '#rules';
import { describeReadError } from './errors.js';
import type { RecordEntry } from './files/entries.js';
import { type ReadOptions, readSources } from './sources.js';

/** In the order in which Zenodo prefers them. */
const DESCRIPTIONS = ['.zenodo.json', 'CITATION.cff'];

interface FoundFile {
  key: string;
  size: number;
}

const isSame = (a: Stats, b: Stats): boolean => a.dev === b.dev && a.ino === b.ino;

/** A file that cannot be listed fails the whole folder, which must not pass without it. */
async function orExplain<T>(path: string, read: Promise<T>): Promise<T> {
  try {
    return await read;
  } catch (error) {
    // eslint-disable-next-line preserve-caught-error -- a cause would be printed a second time
    throw new Error(`${path} cannot be read: ${describeReadError(error)}`);
  }
}

async function orBrokenLink(path: string, error: unknown): Promise<never> {
  throw (await lstat(path)).isSymbolicLink()
    ? new Error('it is a link that leads nowhere; mend or remove it')
    : error;
}

async function* filesIn(
  root: string,
  folder: string,
  above: Stats[],
  options: ReadOptions,
): AsyncGenerator<FoundFile> {
  for (const name of (await orExplain(join(root, folder), readdir(join(root, folder)))).sort()) {
    const key = folder + name;
    const path = join(root, key);
    const stats = await orExplain(
      path,
      stat(path).catch((error: unknown) => orBrokenLink(path, error)),
    );
    // A folder of junk stands for all that is in it.
    if (stats.isDirectory() && junkIn(name)) yield { key, size: 0 };
    else if (above.some((each) => isSame(each, stats)))
      options.remark(`${path}: left out, since it links to a folder above it`);
    else if (stats.isDirectory()) yield* filesIn(root, `${key}/`, [...above, stats], options);
    else if (!stats.isFile()) options.remark(`${path}: left out, since it is no ordinary file`);
    else if (options.exclude.some((each) => isSame(each, stats)))
      options.remark(`${path}: left out, since it holds the rules or the record, or receives the output`);
    else yield { key, size: stats.size };
  }
}

async function checksumOf(path: string): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return `md5:${hash.digest('hex')}`;
}

/** Only files of the same size can be copies, so the others are not read for a checksum. */
async function entriesOf(root: string, files: FoundFile[]): Promise<JsonObject> {
  const counts = new Map<number, number>();
  for (const { size } of files) counts.set(size, (counts.get(size) ?? 0) + 1);
  const entries: [string, JsonObject][] = [];
  for (const { key, size } of files) {
    const path = join(root, key);
    // A folder of junk stands as an empty file.
    const checksum = (size === 0 ? !junkIn(key) : counts.get(size) !== 1)
      ? await orExplain(path, checksumOf(path))
      : null;
    entries.push([key, { key, ...typesOf(key), size, checksum }]);
  }
  return Object.fromEntries(entries);
}

async function oneRecordIn(source: string, options: ReadOptions): Promise<RecordEntry> {
  const found: RecordEntry[] = [];
  for await (const entries of readSources([source], options)) {
    for (const entry of entries) {
      if ('fault' in entry) throw new Error(`${entry.source}: ${entry.fault}`);
      if (found.push(entry) > 1) throw new Error('--files takes one record, and that source holds several');
    }
  }
  if (!found[0]) throw new Error('--files takes one record, and that source holds none');
  return found[0];
}

/** A folder as the record that uploading its files would make. */
export async function readDeposit(
  folder: string,
  recordSource: string | undefined,
  options: ReadOptions,
): Promise<RecordEntry> {
  const root = await orExplain(folder, stat(folder));
  if (!root.isDirectory()) throw new Error(`--files takes a folder, and ${folder} is a file`);
  const given = recordSource === undefined ? undefined : await oneRecordIn(recordSource, options);
  // It may be a URL or standard input.
  const ownFile =
    recordSource &&
    !DESCRIPTIONS.includes(basename(recordSource)) &&
    (await stat(recordSource).catch(() => undefined));

  const files: FoundFile[] = [];
  const exclude = [...options.exclude, ...(ownFile ? [ownFile] : [])];
  for await (const file of filesIn(folder, '', [root], { ...options, exclude })) files.push(file);
  const description = DESCRIPTIONS.find((name) => files.some(({ key }) => key === name));
  const described =
    given ?? (description === undefined ? undefined : await oneRecordIn(join(folder, description), options));

  const { files: settings, ...rest } = described?.record ?? {};
  const listing = {
    enabled: true,
    count: files.length,
    total_bytes: files.reduce((sum, { size }) => sum + size, 0),
    entries: await entriesOf(folder, files),
  };
  const record = { metadata: {}, ...rest, files: { ...(isObject(settings) && settings), ...listing } };
  return {
    source: folder,
    record,
    json: described?.json ?? (() => '{}'),
    assumed: false,
    open: (key, size) => ({ path: join(folder, key), size }),
    ...(!described && { isBare: true }),
  };
}
