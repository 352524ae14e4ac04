import { isObject, type Json, type Problem, quote, unknownKey } from '#rules';

const KEYS = ['opening', 'closing'];
const MAX_LENGTH = 5000;

/** Plain text with which `curate` begins and ends its comments. */
export interface CommentWords {
  opening?: string;
  closing?: string;
}

/** The paths start at the top of the file. */
export function faultsInWords(words: Json): Problem[] {
  if (!isObject(words))
    return [
      { path: 'comment', message: `Expected an object with "opening" and "closing". Found ${quote(words)}.` },
    ];
  return Object.entries(words).flatMap(([key, text]) => {
    const path = `comment.${key}`;
    if (!KEYS.includes(key)) return { path, message: unknownKey(key, KEYS) };
    const fits = typeof text === 'string' && text.length <= MAX_LENGTH;
    return fits
      ? []
      : { path, message: `Expected a text of at most 5,000 characters. Found ${quote(text)}.` };
  });
}
