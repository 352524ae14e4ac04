import { closest, distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 80;

/** A user's value, short enough for a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}

export function nearest(word: string, choices: readonly string[]): string {
  return closest(word.slice(0, LONGEST_QUOTE).toLowerCase(), choices);
}

/** Says that a value is missing or not one of the choices, and lists them. */
export function notAChoice(what: string, value: unknown, choices: readonly string[]): string {
  const valid = `Valid choices: ${choices.join(', ')}.`;
  if (value === undefined) return `The ${what} is missing. ${valid}`;
  const guess = typeof value === 'string' ? nearest(value, choices) : undefined;
  const isTypo =
    guess && distance(guess, (value as string).slice(0, LONGEST_QUOTE).toLowerCase()) <= guess.length / 2;
  return `Unknown ${what}: ${quote(value)}. ${isTypo ? `Did you mean "${guess}"? ` : ''}${valid}`;
}

export function unknownKey(key: string, keys: readonly string[]): string {
  if (keys.length === 0) return `Unknown key ${quote(key)}. No keys are expected here.`;
  return `Unknown key ${quote(key)}; the nearest is "${nearest(key, keys)}". Valid keys: ${keys.join(', ')}.`;
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function figure(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}
