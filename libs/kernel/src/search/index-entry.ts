import sql, { type Sql } from 'sql-template-tag';
import { Column } from 'typeorm';
import type { Json } from '#rules';
import { numberOf, type Span, spanOf } from './spans.js';
import { keywordOf, stemOf, wordsOf } from './words.js';

const MAX_CHARACTERS = 3_000_000;
const MAX_CHARACTERS_OF_VALUE = 200_000;
/** PostgreSQL refuses a vector of a mebibyte. */
const MAX_LEXEME_BYTES = 1_000_000;
const MAX_PATH_LENGTH = 300;
const MAX_PATHS = 2000;

/** Below these keys stand ids and identifiers, which are compared whole. */
const KEYWORD_KEY =
  /(^|\.)(ids?|identifier|scheme|provider|slug|status|types?|key|ext|mimetype|checksum|link|url|website|number|doi|issn|isbn)$|^access\.[^.]*$/;
export const DATE_KEY = /(date|until)$/i;

/** Signs that no word has. They begin a stem, a word that only its field finds, and a path. */
export const MARK = { stem: '^', fielded: '~', path: '@' };

/** The columns by which an entity is searched. */
export abstract class Indexed {
  /** The revision that they were made from. */
  @Column({ type: 'integer', select: false, insert: false, default: -1 }) indexed?: number;
  /** Its words, their stems and its paths, which find the candidates. */
  @Column({ type: 'tsvector', select: false, insert: false, default: '' }) search?: string;
  /** By path, the `Values` that decide a phrase or a field. */
  @Column({ type: 'jsonb', select: false, insert: false, default: {} }) searchValues?: object;
  /** Ranks the hits. The others are stored apart from the row, and fetching them for each hit takes ten times as long. */
  @Column({ type: 'tsvector', select: false, insert: false, default: '' }) titleSearch?: string;
}

/** All the values at one path, whatever lists they are in. */
interface Values {
  /** Each value's words, then the stems that differ from their words, all between spaces and parted by bars. */
  words: string;
  /** Those that are compared whole, between line breaks. */
  keywords?: string;
  numbers?: number[];
  dates?: Span[];
}

/** A path, what stands there, and whether words without a field find it. Past the limits, later sections are left out. */
export type Section = [path: string, value: Json | undefined, isFree: boolean];

/** The assignments of an UPDATE that fill the `Indexed` columns. */
export function indexEntry(revision: number, title: string, sections: readonly Section[]): Sql {
  const entry = new Entry();
  for (const section of sections) entry.add(...section);
  const ranked = wordsOf(title).map((word, index) => `'${stemOf(word)}':${String(index + 1)}`);
  return sql`indexed = ${revision}, search = array_to_tsvector(${[...entry.lexemes]}::text[]),
    search_values = ${JSON.stringify(entry.values())}, title_search = ${ranked.join(' ')}::tsvector`;
}

interface Gathered extends Values {
  seen: Set<string>;
  stems: Set<string>;
}

class Entry {
  readonly lexemes = new Set<string>();
  private readonly paths = new Map<string, Gathered>();
  private readonly stems = new Map<string, string>();
  private characters = 0;
  private bytes = 0;

  add(path: string, value: Json | undefined, isFree: boolean): void {
    if (value === undefined || value === null || value === '' || this.characters > MAX_CHARACTERS) return;
    if (Array.isArray(value)) for (const item of value) this.add(path, item, isFree);
    else if (typeof value !== 'object') this.addValue(path, value, isFree);
    else if (path.length < MAX_PATH_LENGTH)
      for (const [key, item] of Object.entries(value)) this.add(`${path}.${key}`, item, isFree);
  }

  values(): Record<string, Values> {
    return Object.fromEntries(
      [...this.paths].map(([path, { seen, stems, words, ...rest }]) => [
        path,
        { ...rest, words: `${words}${[...stems].join(' | ')} ` },
      ]),
    );
  }

  private addValue(path: string, value: string | number | boolean, isFree: boolean): void {
    const text = String(value).slice(0, MAX_CHARACTERS_OF_VALUE);
    const at = this.gatheredAt(path);
    if (!at || at.seen.has(text)) return;
    at.seen.add(text);
    this.characters += text.length + 8;

    const words = wordsOf(text);
    // As words, -2 and 2.5 would both have a 2.
    if (typeof value !== 'number') at.words += `${words.join(' ')} | `;
    const mark = isFree ? '' : MARK.fielded;
    for (const word of words) {
      this.addLexeme(mark + word);
      const stem = this.stems.get(word) ?? stemOf(word);
      this.stems.set(word, stem);
      if (stem === word) continue;
      at.stems.add(MARK.stem + stem);
      this.addLexeme(mark + MARK.stem + stem);
    }

    const isKeyword = KEYWORD_KEY.test(path);
    const number = typeof value === 'number' ? value : numberOf(text);
    const span = DATE_KEY.test(path) || (!isKeyword && text.includes('-')) ? spanOf(text) : undefined;
    if (number !== undefined) (at.numbers ??= []).push(number);
    if (span) (at.dates ??= []).push(span);
    if (isKeyword) at.keywords = `${at.keywords ?? '\n'}${keywordOf(text)}\n`;
  }

  private gatheredAt(path: string): Gathered | undefined {
    if (!this.paths.has(path) && this.paths.size < MAX_PATHS && path.length <= MAX_PATH_LENGTH) {
      this.paths.set(path, { words: ' ', seen: new Set(), stems: new Set() });
      this.addLexeme(`${MARK.path}${path}.`);
    }
    return this.paths.get(path);
  }

  private addLexeme(lexeme: string): void {
    if (this.lexemes.has(lexeme)) return;
    this.bytes += Buffer.byteLength(lexeme);
    if (this.bytes <= MAX_LEXEME_BYTES) this.lexemes.add(lexeme);
  }
}
