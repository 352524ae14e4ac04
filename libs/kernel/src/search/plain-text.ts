import sql, { type Sql } from 'sql-template-tag';
import { allOf } from './conditions.js';
import type { Term } from './query.js';
import { fold, isUnspaced, OPTIONAL_MARKS, PLAIN_LETTERS, wordsOf } from './words.js';

// Conditions on short texts that have no index, such as names.

const BETWEEN_WORDS = '[\\u0001-/:-@[-`{-\\u00bf\\u2000-\\u206f\\u3000-\\u303f]';
const UNSPACED = '[\\u0e00-\\u109f\\u1780-\\u17ff\\u3040-\\ud7af]';
const MAX_PARTS = 20;

/** For what people look up by typing a part, in any letter case and with or without accents. */
export function contains(text: Sql, q: string): Sql {
  const wanted = fold(q);
  return q === '' ? sql`true` : sql`strpos(${folded(text, wanted)}, ${wanted}) > 0`;
}

/** For people's names, whose parts come in any order. */
export function containsParts(text: Sql, q: string): Sql {
  const parts = [...new Set(q.split(/[\s,"]+/).filter((part) => part !== ''))];
  if (parts.length === 0 || parts.length > MAX_PARTS) return contains(text, q);
  return allOf(parts.map((part) => contains(text, part.replace(/(.)\*$/, '$1'))));
}

/** Whole words in a row; one bare word in any of its English forms. */
export function hasTerm(text: Sql, { text: written, isQuoted, isPrefix }: Term): Sql {
  const words = wordsOf(written);
  const [first, last] = [words[0], words.at(-1)];
  if (first === undefined || last === undefined) return sql`false`;
  const edge = `${BETWEEN_WORDS}|${UNSPACED}`;
  const pattern = [
    isUnspaced(first) ? '' : `(^|${edge})`,
    ...words.map((word, index) => {
      const previous = words[index - 1];
      if (previous === undefined) return word;
      return `${BETWEEN_WORDS}${isUnspaced(previous) || isUnspaced(word) ? '*' : '+'}${word}`;
    }),
    isPrefix || isUnspaced(last) ? '' : `($|${edge})`,
  ].join('');
  const plain = folded(text, words.join(''));
  if (words.length > 1 || isQuoted || isPrefix) return sql`${plain} ~ ${pattern}`;
  return sql`(${plain} ~ ${pattern} OR to_tsvector('english', ${text}) @@ plainto_tsquery('english', ${first}))`;
}

/** `fold` in SQL, as far as the letters of `wanted` go. PostgreSQL's `lower` knows only those of its locale. */
function folded(text: Sql, wanted: string): Sql {
  const cases = (letter: string): string[] => {
    const upper = letter.toUpperCase();
    return upper !== letter && Array.from(upper).length === 1 ? [letter, upper] : [letter];
  };
  const pairs = [
    ...Array.from(new Set(wanted), (letter) => [letter, letter] as const),
    ...Object.entries(PLAIN_LETTERS),
  ]
    .flatMap(([letter, plain]) => cases(letter).map((from) => [from, plain] as const))
    .filter(([from, plain]) => from !== plain && Array.from(plain).some((letter) => wanted.includes(letter)));
  const single = pairs.filter(([, plain]) => Array.from(plain).length === 1);
  const bare = sql`CASE WHEN octet_length(${text}) = length(${text}) THEN ${text}
    ELSE normalize(regexp_replace(normalize(${text}, NFKD), ${OPTIONAL_MARKS}, '', 'g'), NFC) END`;
  return pairs
    .filter((pair) => !single.includes(pair))
    .reduce(
      (inner, [from, plain]) => sql`replace(${inner}, ${from}, ${plain})`,
      sql`translate(${bare}, ${single.map(([from]) => from).join('')}, ${single.map(([, to]) => to).join('')})`,
    );
}
