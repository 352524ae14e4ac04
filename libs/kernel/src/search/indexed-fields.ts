import sql, { type Sql } from 'sql-template-tag';
import { bareDoi } from '#rules';
import { noRange } from './column-fields.js';
import { allOf, type Field, someOf } from './conditions.js';
import { DATE_KEY, MARK } from './index-entry.js';
import { type Query, type Range, type Term, wantedTerms } from './query.js';
import { limitsOf, notADate, numberOf, type Span, spanOf, spanOfRange } from './spans.js';
import { keywordOf, stemOf, wordsOf } from './words.js';

// Conditions on the columns that `indexEntry` fills. The vector's index finds candidates, and their values decide.

const PROSE_KEY = /(title|name|description|publisher|subject)$/;
const MAX_LEXEME_LENGTH = 400;

/** For a term without a field. `roots` are the sections that were indexed as free. */
export function indexedWords(term: Term, roots: readonly string[]): Sql {
  const words = wordsOf(bareDoi(term.text));
  const found = candidates(words, term, '');
  if (words.length === 1) return found;
  return sql`(${found} AND ${someValue(sql`split_part(key, '.', 1) = ANY(${roots})`, hasWords(words, term))})`;
}

/** Whether the column `title` is that very text. */
export function isTitle(text: string): Sql {
  const lexemes = wordsOf(text).map(quoted);
  if (lexemes.length === 0) return sql`false`;
  return sql`(search @@ ${lexemes.join(' & ')}::tsquery AND lower(btrim(title)) = lower(${text}))`;
}

/** For the values at `path` and below it. */
export function indexedField(path: string, isFree: boolean): Field {
  const isHere = sql`(key = ${path} OR starts_with(key, ${`${path}.`}))`;
  return (test, name) => {
    if (test.op === 'exists') return hasPath(path);
    if (test.op === 'range')
      return sql`(${hasPath(path)} AND ${someValue(isHere, inRange(test, name, path))})`;
    const span = DATE_KEY.test(path) ? spanOf(test.text) : undefined;
    if (span) return sql`(${hasPath(path)} AND ${someValue(isHere, overlaps(span))})`;

    const words = wordsOf(bareDoi(test.text));
    const keyword = `\n${keywordOf(test.text)}${test.isPrefix ? '' : '\n'}`;
    const matches = sql`CASE WHEN value ? 'keywords' THEN strpos(value ->> 'keywords', ${keyword}) > 0
      ELSE ${someOf([...(words.length > 0 ? [hasWords(words, test)] : []), ...isNumber(test)])} END`;
    const found = words.length > 0 ? candidates(words, test, isFree ? '' : MARK.fielded) : hasPath(path);
    return sql`(${found} AND ${someValue(isHere, matches)})`;
  };
}

export function hasPath(path: string): Sql {
  const lexeme = `${MARK.path}${path.slice(0, MAX_LEXEME_LENGTH).toWellFormed()}.`;
  return sql`search @@ ${`${quoted(lexeme)}:*`}::tsquery`;
}

/** How well the title fits. Undefined if the query has no words. */
export function titleRank(query: Query): Sql | undefined {
  const wanted = wantedTerms(query).flatMap(({ text, isPrefix }) =>
    wordsOf(text).map((word) => quoted(stemOf(word)) + (isPrefix ? ':*' : '')),
  );
  return wanted.length > 0 ? sql`ts_rank(title_search, ${wanted.join(' | ')}::tsquery)` : undefined;
}

function quoted(lexeme: string): string {
  return `'${lexeme.replace(/['\\]/g, '$&$&')}'`;
}

/** One bare word stands for all its English forms. Quotes, a star or a second word ask for the very spelling. */
function formsOf(words: string[], { isQuoted, isPrefix }: Term): string[] | undefined {
  const [word] = words;
  if (word === undefined || words.length > 1 || isQuoted || isPrefix) return undefined;
  return [...new Set([word, stemOf(word), MARK.stem + stemOf(word)])];
}

function candidates(words: string[], term: Term, mark: string): Sql {
  const forms = formsOf(words, term);
  const lexemes = (forms ?? words).map((word) => quoted(mark + word));
  return sql`search @@ ${lexemes.join(forms ? ' | ' : ' & ') + (term.isPrefix ? ':*' : '')}::tsquery`;
}

function hasWords(words: string[], term: Term): Sql {
  const stretches = formsOf(words, term) ?? [words.join(' ')];
  return someOf(
    stretches.map(
      (stretch) => sql`strpos(value ->> 'words', ${` ${stretch}${term.isPrefix ? '' : ' '}`}) > 0`,
    ),
  );
}

function isNumber({ text, isPrefix }: Term): Sql[] {
  const number = isPrefix ? undefined : numberOf(text);
  return number === undefined ? [] : [sql`value -> 'numbers' @> ${String(number)}::jsonb`];
}

function someValue(isAtPath: Sql, fits: Sql): Sql {
  return sql`EXISTS (SELECT FROM jsonb_each(search_values) WHERE CASE WHEN ${isAtPath} THEN ${fits} END)`;
}

/** A bound such as 2023 is both a number and a date, and the value decides which. */
function inRange(range: Range, name: string, path: string): Sql {
  const [span, limits] = [spanOfRange(range), limitsOf(range)];
  if (DATE_KEY.test(path)) {
    if (!span) throw notADate(name);
    return overlaps(span);
  }
  if ((!span && !limits) || PROSE_KEY.test(path)) throw noRange(name);
  if (!range.from && !range.to) return allOf([]);
  const comparisons = limits?.map(([sign, limit]) => `@ ${sign} ${String(limit)}`).join(' && ');
  return someOf([
    ...(span ? [overlaps(span)] : []),
    ...(comparisons ? [sql`value @? ${`$.numbers[*] ? (${comparisons})`}::jsonpath`] : []),
  ]);
}

function overlaps({ from, to }: Span): Sql {
  if (from >= to) return sql`false`;
  return sql`value @? ${`$.dates[*] ? (@.from < ${String(to)} && @.to > ${String(from)})`}::jsonpath`;
}
