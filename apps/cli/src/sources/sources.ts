import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { describeReadError } from '../errors.js';
import { counted } from '../text.js';
import { CHUNK_BYTES } from './encoding.js';
import { type Entry, readEntries } from './entries.js';
import { isUrl, readSearch } from './search.js';

export interface ReadOptions {
  remark: (line: string) => void;
  /** Files that are not records though they may lie among them, such as the rules and the report. */
  exclude: Stats[];
}

interface Walk extends ReadOptions {
  /** Links can lead in a circle. */
  visited: Set<string>;
  passedOver: number;
}

const RECORD_FILE = /\.(json|jsonl|ndjson)(\.gz)?$/i;

async function* readFolder(folder: string, walk: Walk): AsyncGenerator<Entry[]> {
  const real = await realpath(folder);
  if (walk.visited.has(real)) return;
  walk.visited.add(real);
  for (const name of (await readdir(folder)).sort()) {
    if (!name.startsWith('.')) yield* readPath(join(folder, name), walk, 'found');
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
      yield* readEntries(createReadStream(path, { highWaterMark: CHUNK_BYTES }), { name: path });
    } else {
      walk.passedOver++;
    }
  } catch (error) {
    yield [{ source: path, fault: `cannot be read: ${describeReadError(error)}` }];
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

function readSource(source: string, options: ReadOptions): AsyncGenerator<Entry[]> {
  if (source === '-') return readEntries(process.stdin, { name: 'stdin' });
  return isUrl(source) ? readSearch(source, options.remark) : readLocal(source, options);
}

/** Every record of the sources, in order and in batches. What can't be read is an entry with a fault. */
export async function* readSources(sources: string[], options: ReadOptions): AsyncGenerator<Entry[]> {
  for (const source of sources) {
    let empty = true;
    for await (const entries of readSource(source, options)) {
      empty &&= entries.length === 0;
      yield entries;
    }
    if (empty) options.remark(`${source === '-' ? 'stdin' : source}: holds no records`);
  }
}
