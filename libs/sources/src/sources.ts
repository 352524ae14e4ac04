import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isCff, nameMetadataFormat, startOf } from '#interchange';
import { counted } from '#rules';
import { Conversions } from './conversions.js';
import { describeReadError } from './errors.js';
import { type Entry, readEntries, type Reading } from './files/entries.js';
import { CHUNK_BYTES, plainBytes } from './files/plain-bytes.js';
import type { UrlReader } from './repository/url-reader.js';
import { withoutSecrets } from './secrets.js';

export interface ReadOptions extends Reading {
  /** Files that are not records though they may lie among them, such as the rules and the report. */
  exclude: Stats[];
}

interface Walk extends ReadOptions {
  /** Links can lead in a circle. */
  visited: Set<string>;
  passedOver: number;
}

const RECORD_FILE = /\.(json|jsonl|ndjson|jsonld)(\.gz)?$/i;
/** Fonts and recordings have this extension too. */
const MAYBE_CFF = /\.cff(\.gz)?$/i;
/** These may describe a work too. One that does is reported, so that the folder does not pass without it. */
const METADATA_FILE = /\.(xml|rdf|ttl|bib|bibtex|ris)(\.gz)?$/i;

function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

async function startOfFile(path: string): Promise<string> {
  for await (const head of plainBytes(createReadStream(path, { highWaterMark: CHUNK_BYTES })))
    return startOf(head);
  return '';
}

async function holdsRecords(path: string): Promise<boolean> {
  return RECORD_FILE.test(path) || (MAYBE_CFF.test(path) && isCff(await startOfFile(path), path));
}

async function* readFolder(folder: string, walk: Walk): AsyncGenerator<Entry[]> {
  const real = await realpath(folder);
  if (walk.visited.has(real)) return;
  walk.visited.add(real);
  for (const name of (await readdir(folder)).sort()) {
    if (!name.startsWith('.') || name === '.zenodo.json') yield* readPath(join(folder, name), walk, 'found');
  }
}

async function* readPath(path: string, walk: Walk, how: 'named' | 'found'): AsyncGenerator<Entry[]> {
  try {
    const stats = await stat(path);
    const excluded = walk.exclude.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino);
    if (stats.isDirectory()) {
      yield* readFolder(path, walk);
    } else if (excluded && stats.isFile()) {
      walk.remark(`${path}: not read as records, since it holds the rules or receives the output`);
    } else if (how === 'named' || (stats.isFile() && (await holdsRecords(path)))) {
      yield* readEntries(createReadStream(path, { highWaterMark: CHUNK_BYTES }), {
        remark: walk.remark,
        encoding: walk.encoding,
        name: path,
      });
    } else {
      const fault =
        stats.isFile() && METADATA_FILE.test(path) ? nameMetadataFormat(await startOfFile(path)) : undefined;
      if (fault) yield [{ source: path, fault }];
      else walk.passedOver++;
    }
  } catch (error) {
    // It may be a mistyped URL.
    yield [
      { source: withoutSecrets(path), fault: withoutSecrets(`cannot be read: ${describeReadError(error)}`) },
    ];
  }
}

async function* readLocal(source: string, options: ReadOptions): AsyncGenerator<Entry[]> {
  const walk: Walk = { ...options, visited: new Set(), passedOver: 0 };
  yield* readPath(source, walk, 'named');
  if (walk.passedOver > 0) {
    options.remark(
      `${source}: passed over ${counted(walk.passedOver, 'file')} not named .json, .jsonl or .ndjson`,
    );
  }
}

/** The HTTP client is loaded only for those who need it. */
async function urlReaderFor(sources: string[], reading: Reading): Promise<UrlReader | undefined> {
  const addresses = sources.filter(isUrl);
  if (addresses.length === 0) return undefined;
  return new (await import('./repository/url-reader.js')).UrlReader(addresses, reading);
}

function readSource(
  source: string,
  options: ReadOptions,
  urls: UrlReader | undefined,
): AsyncGenerator<Entry[]> {
  if (source === '-') return readEntries(process.stdin, { ...options, name: 'stdin' });
  return urls && isUrl(source) ? urls.read(source) : readLocal(source, options);
}

/** Every record of the sources, in order and in batches. What can't be read is an entry with a fault. */
export async function* readSources(sources: string[], options: ReadOptions): AsyncGenerator<Entry[]> {
  const urls = await urlReaderFor(sources, options);
  try {
    for (const source of sources) {
      const name = source === '-' ? 'stdin' : withoutSecrets(source);
      const conversions = new Conversions();
      let empty = true;
      for await (const entries of readSource(source, options, urls)) {
        empty &&= entries.length === 0;
        conversions.add(entries);
        yield entries;
      }
      for (const remark of conversions.remarks(name)) options.remark(remark);
      if (empty) options.remark(`${name}: holds no records`);
    }
  } finally {
    await urls?.close();
  }
}
