import {
  type Conversion,
  type Convertible,
  loadConverter,
  recogniseOtherFormat,
  OtherFormat,
} from '#interchange';
import type { Content } from '#inspection';
import { isObject, type Json, type JsonObject, MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH } from '#rules';
import { describeError, describeReadError } from '../errors.js';
import { convertCff } from './citation.js';
import {
  Decoder,
  LOOKS_LIKE_JIS,
  looksLikeJis,
  mayHideBackslash,
  NOT_UTF8,
  UNREADABLE_AS_ASSUMED,
} from './encoding.js';
import { EACH, textsAt } from './exact-json.js';
import { findSyntaxFault, SyntaxFault, TOO_DEEP } from './json-syntax.js';
import type { Piece } from './piece.js';
import { plainBytes } from './plain-bytes.js';
import { split } from './split.js';

export interface RecordEntry {
  source: string;
  record: JsonObject;
  /** The record as it was written, with no number rounded, or as it was converted. */
  json: () => string;
  /** Its text depends on an encoding that was assumed. */
  assumed: boolean;
  /** Set if it was written in another format. */
  conversion?: Conversion;
  /** Opens one of its files, where their bytes are to be had. */
  open?: (key: string, size: number, checksum: string) => Content & { close?: () => Promise<void> };
  /** It is a folder of files, and nothing describes it. */
  isBare?: true;
}

/** A record, or the reason why what stands at `source` can't be used as one. */
export type Entry = RecordEntry | { source: string; fault: string };

export interface Reading {
  remark: (line: string) => void;
  /** Of what is not UTF-8. */
  encoding?: string;
  /** Lets the files of a repository's records be opened. */
  download?: boolean;
}

export interface Origin extends Reading {
  name: string;
  /** Takes the user's token out of what a server sent. */
  conceal?: (text: string) => string;
  /** Receives each search response. Its hits may already have been taken out. */
  onSearchResponse?: (response: JsonObject) => void;
}

/** A document that has yet to be converted. */
interface Foreign {
  source: string;
  document: JsonObject;
  convertAs: Convertible;
  assumed: boolean;
}

const NOT_ASCII = /[^\0-\x7f]/;
const OVERRULED = 'has text in UTF-8, to which --encoding is not applied';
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

function convertedEntry(source: string, conversion: Conversion, assumed: boolean): RecordEntry {
  // An import knows a record without an id by its content, so that must not change with the day.
  const json = (): string => JSON.stringify(conversion.lasting);
  return { source, record: conversion.record, json, assumed: assumed && NOT_ASCII.test(json()), conversion };
}

function isEntry(item: Entry | Foreign): item is Entry {
  return !('convertAs' in item);
}

async function withConversions(items: (Entry | Foreign)[]): Promise<Entry[]> {
  if (items.every(isEntry)) return items;
  const convert = await loadConverter();
  return items.map((item) => {
    if (isEntry(item)) return item;
    const outcome = convert(item.convertAs, item.document);
    return typeof outcome === 'string'
      ? { source: item.source, fault: outcome }
      : convertedEntry(item.source, outcome, item.assumed);
  });
}

/** Turns the pieces of one file into entries. */
class EntryReader {
  readonly decoder: Decoder;
  private readonly said = new Set<string>();

  constructor(private readonly origin: Origin) {
    this.decoder = new Decoder(origin.encoding);
  }

  entriesOf({ bytes, line, item, aftermath }: Piece): (Entry | Foreign)[] {
    const { name, conceal } = this.origin;
    const source = `${name}:${line}${item === undefined ? '' : `#${item}`}`;
    const withAftermath = (fault: string): string => (aftermath ? `${fault}; ${aftermath}` : fault);
    if (bytes === undefined) return [{ source, fault: withAftermath(TOO_LARGE) }];
    const decoded = this.decoder.decode(bytes);
    if (!decoded) return [{ source, fault: withAftermath(this.decoder.mismatch()) }];
    if (this.decoder.overruled) this.sayOnce(OVERRULED);
    // Trimming also drops a byte-order mark.
    const text = (conceal?.(decoded.text) ?? decoded.text).trim();
    if (text === '') return aftermath ? [{ source, fault: withAftermath('not valid JSON') }] : [];

    let value: Json;
    try {
      value = JSON.parse(text) as Json;
    } catch (error) {
      const fault = findSyntaxFault(text, 'strict');
      let message = fault?.message ?? `not valid JSON: ${describeError(error)}`;
      if (decoded.assumed && mayHideBackslash(bytes)) {
        this.sayOnce(NOT_UTF8);
        message = UNREADABLE_AS_ASSUMED;
      } else if (looksLikeJis(text)) message = LOOKS_LIKE_JIS;
      return [{ source: `${name}:${line + (fault?.line ?? 1) - 1}`, fault: withAftermath(message) }];
    }
    if (decoded.assumed) this.sayOnce(NOT_UTF8);
    const entries = this.recordsIn(value, text, source, item === undefined, decoded.assumed);
    if (aftermath) entries.push({ source, fault: withAftermath('not valid JSON: expected a comma or ]') });
    return entries;
  }

  async entryOfCff(bytes: Buffer): Promise<Entry> {
    const { name, conceal } = this.origin;
    const decoded = this.decoder.decode(bytes);
    if (!decoded) return { source: name, fault: this.decoder.mismatch() };
    if (this.decoder.overruled) this.sayOnce(OVERRULED);
    if (decoded.assumed) this.sayOnce(NOT_UTF8);
    if (looksLikeJis(decoded.text)) return { source: name, fault: LOOKS_LIKE_JIS };
    const outcome = await convertCff(conceal?.(decoded.text) ?? decoded.text);
    if (outcome instanceof SyntaxFault) return { source: `${name}:${outcome.line}`, fault: outcome.message };
    return convertedEntry(`${name}:1`, outcome, decoded.assumed);
  }

  private recordsIn(
    value: Json,
    text: string,
    source: string,
    mayBeList: boolean,
    assumed: boolean,
  ): (Entry | Foreign)[] {
    let list = mayBeList && Array.isArray(value) ? value : undefined;
    if (isObject(value) && isObject(value.hits) && Array.isArray(value.hits.hits)) {
      this.origin.onSearchResponse?.(value);
      list = value.hits.hits;
    }
    if (!list) return [this.entryOf(value, source, () => text, assumed)];
    let texts: string[] | undefined;
    return list.map((hit, index) => {
      const json = (): string =>
        (texts ??= textsAt(text, list === value ? [EACH] : ['hits', 'hits', EACH])).at(index - list.length) ??
        '';
      return this.entryOf(hit, `${source}#${index + 1}`, json, assumed);
    });
  }

  private entryOf(value: Json, source: string, json: () => string, assumed: boolean): Entry | Foreign {
    if (!isObject(value)) {
      const kind = value === null ? 'null' : Array.isArray(value) ? 'a list' : `a ${typeof value}`;
      return { source, fault: `this is ${kind}, not a record` };
    }
    if (isDeeperThan(value, MAX_DOCUMENT_DEPTH)) return { source, fault: TOO_DEEP };
    const other = recogniseOtherFormat(value, this.origin.name);
    if (typeof other === 'string') return { source, fault: other };
    if (other) return { source, document: value, convertAs: other.convertAs, assumed };
    return { source, record: value, json, assumed: assumed && NOT_ASCII.test(json()) };
  }

  private sayOnce(remark: string): void {
    if (!this.said.has(remark)) this.origin.remark(`${this.origin.name}: ${remark}`);
    this.said.add(remark);
  }
}

/** The records of one file or response, in order and in batches. A failure to read ends it with a fault. */
export async function* readEntries(raw: AsyncIterable<Buffer>, origin: Origin): AsyncGenerator<Entry[]> {
  const reader = new EntryReader(origin);
  try {
    for await (const pieces of split(reader.decoder.cuttable(plainBytes(raw)), origin.name)) {
      const [first] = pieces;
      if (first?.isCff && first.bytes) yield [await reader.entryOfCff(first.bytes)];
      else yield await withConversions(pieces.flatMap((piece) => reader.entriesOf(piece)));
    }
  } catch (error) {
    const fault =
      error instanceof OtherFormat ? error.message : `cannot be read: ${describeReadError(error)}`;
    yield [{ source: origin.name, fault }];
  }
}
