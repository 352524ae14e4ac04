import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { nameMetadataFormat, startOf } from '#interchange';
import { counted } from '#rules';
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
/** These may describe a work too. One that does is reported, so that the folder does not pass without it. */
const METADATA_FILE = /\.(cff|xml|rdf|ttl|bib|bibtex|ris)(\.gz)?$/i;

function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

async function metadataFormatOf(path: string): Promise<string | undefined> {
  for await (const head of plainBytes(createReadStream(path))) return nameMetadataFormat(startOf(head));
  return undefined;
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
    } else if (how === 'named' || (stats.isFile() && RECORD_FILE.test(path))) {
      yield* readEntries(createReadStream(path, { highWaterMark: CHUNK_BYTES }), {
        remark: walk.remark,
        encoding: walk.encoding,
        name: path,
      });
    } else {
      const fault = stats.isFile() && METADATA_FILE.test(path) ? await metadataFormatOf(path) : undefined;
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
      let empty = true;
      for await (const entries of readSource(source, options, urls)) {
        empty &&= entries.length === 0;
        yield entries;
      }
      if (empty) options.remark(`${source === '-' ? 'stdin' : withoutSecrets(source)}: holds no records`);
    }
  } finally {
    await urls?.close();
  }
}
