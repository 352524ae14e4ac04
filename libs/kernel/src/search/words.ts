import { bareDoi } from '#rules';
import { decodeHTMLStrict } from 'entities';
import { stem } from 'porter2';

const MAX_WORD_LENGTH = 100;
const MAX_KEYWORD_LENGTH = 500;

/** The marks that writers leave out: accents, soft hyphens, the ʻokina, and the vowel points of Hebrew and Arabic. PostgreSQL reads this too. */
export const OPTIONAL_MARKS = '[\\u0300-\\u036f\\u0591-\\u05bd\\u064b-\\u065f\\u00ad\\u02bb]';
/** Letters that do not decompose, and what people type for them. */
// prettier-ignore
export const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  'ß': 'ss', 'æ': 'ae', 'œ': 'oe', 'þ': 'th', 'ø': 'o', 'ł': 'l', 'đ': 'd', 'ð': 'd', 'ħ': 'h', 'ı': 'i', 'ς': 'σ',
};

const MARKS = new RegExp(OPTIONAL_MARKS, 'g');
const UNUSUAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

/** Scripts that have no spaces between words. Each character counts as a word, so that any stretch is a phrase. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{Script=${script}}`)
  .join('');
const WORD = new RegExp(`[${UNSPACED}ー]|[\\p{L}\\p{N}](?:(?![${UNSPACED}ー])[\\p{L}\\p{N}\\p{M}])*`, 'gu');
const IS_UNSPACED = new RegExp(`^[${UNSPACED}ー]`, 'u');

const INLINE_TAG = /<\/?(?:b|i|u|em|strong|sub|sup)>/gi;
const OTHER_TAG =
  /<\/?(?:a|blockquote|br|code|div|h[1-6]|hr|img|li|ol|p|pre|span|table|tbody|td|th|thead|tr|ul)(?:\s[^<>]{0,2000})?\/?>/gi;

/** In lower case and without accents, however they were encoded. */
export function fold(text: string): string {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(MARKS, '')
    .replace(UNUSUAL_LETTERS, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

export function withoutTags(text: string): string {
  return text.includes('<') ? text.replace(INLINE_TAG, '').replace(OTHER_TAG, ' ') : text;
}

/** What is stored and what is asked for both pass through here. */
export function wordsOf(text: string): string[] {
  const words = fold(decodeHTMLStrict(withoutTags(text)).replace(/[™℠]/g, ' ')).match(WORD) ?? [];
  return words.map((word) =>
    word.length > MAX_WORD_LENGTH ? word.slice(0, MAX_WORD_LENGTH).toWellFormed() : word,
  );
}

export function isUnspaced(word: string): boolean {
  return IS_UNSPACED.test(word);
}

export function stemOf(word: string): string {
  return /^[a-z]{3,}$/.test(word) ? stem(word) : word;
}

/** How an id or an identifier is compared: whole, in any letter case. */
export function keywordOf(text: string): string {
  return bareDoi(text.trim())
    .slice(0, MAX_KEYWORD_LENGTH)
    .toWellFormed()
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('\n', ' ');
}
