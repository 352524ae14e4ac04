import { isObject, type Json, type JsonObject, MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH } from '#rules';
import { describeError, describeReadError } from '../errors.js';
import { findSyntaxFault, TOO_DEEP } from '../json-syntax.js';
import { decode, plainBytes } from './encoding.js';
import { nameOtherFormat } from './other-formats.js';
import type { Piece } from './piece.js';
import { split } from './split.js';

/** A record, or the reason why what stands at `source` can't be used as one. */
export type Entry = { source: string; record: JsonObject } | { source: string; fault: string };

export interface Origin {
  name: string;
  /** Receives each search response. Its hits may already have been taken out. */
  onSearchResponse?: (response: JsonObject) => void;
}

const TOO_LARGE = `larger than the limit of ${MAX_DOCUMENT_BYTES / 1024 / 1024} MiB for one record`;

function isDeeperThan(value: Json[] | JsonObject, levels: number): boolean {
  if (levels === 0) return true;
  if (Array.isArray(value)) {
    for (const item of value) {
      if (typeof item === 'object' && item !== null && isDeeperThan(item, levels - 1)) return true;
    }
  } else {
    for (const key in value) {
      const member = value[key];
      if (typeof member === 'object' && member !== null && isDeeperThan(member, levels - 1)) return true;
    }
  }
  return false;
}

function entryOf(value: Json, source: string): Entry {
  if (!isObject(value)) {
    const kind = value === null ? 'null' : Array.isArray(value) ? 'a list' : `a ${typeof value}`;
    return { source, fault: `this is ${kind}, not a record` };
  }
  const fault = isDeeperThan(value, MAX_DOCUMENT_DEPTH) ? TOO_DEEP : nameOtherFormat(value);
  return fault === undefined ? { source, record: value } : { source, fault };
}

function entriesOf({ bytes, line, item, aftermath }: Piece, origin: Origin): Entry[] {
  const source = `${origin.name}:${line}${item === undefined ? '' : `#${item}`}`;
  const withAftermath = (fault: string): string => (aftermath ? `${fault}; ${aftermath}` : fault);
  if (bytes === undefined) return [{ source, fault: withAftermath(TOO_LARGE) }];
  // Trimming also drops a byte-order mark.
  const text = decode(bytes).trim();
  if (text === '') return aftermath ? [{ source, fault: withAftermath('not valid JSON') }] : [];

  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    const fault = findSyntaxFault(text, 'strict');
    const message = fault?.message ?? `not valid JSON: ${describeError(error)}`;
    return [{ source: `${origin.name}:${line + (fault?.line ?? 1) - 1}`, fault: withAftermath(message) }];
  }

  let list = item === undefined && Array.isArray(value) ? value : undefined;
  if (isObject(value) && isObject(value.hits) && Array.isArray(value.hits.hits)) {
    origin.onSearchResponse?.(value);
    list = value.hits.hits;
  }
  const entries = list?.map((hit, index) => entryOf(hit, `${source}#${index + 1}`)) ?? [
    entryOf(value, source),
  ];
  if (aftermath) entries.push({ source, fault: withAftermath('not valid JSON: expected a comma or ]') });
  return entries;
}

/** The records of one file or response, in order and in batches. A failure to read ends it with a fault. */
export async function* readEntries(raw: AsyncIterable<Buffer>, origin: Origin): AsyncGenerator<Entry[]> {
  try {
    for await (const pieces of split(plainBytes(raw))) {
      yield pieces.flatMap((piece) => entriesOf(piece, origin));
    }
  } catch (error) {
    yield [{ source: origin.name, fault: `cannot be read: ${describeReadError(error)}` }];
  }
}
