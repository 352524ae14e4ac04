import { Invalid } from '../errors.js';

export interface Term {
  op: 'term';
  text: string;
  isQuoted: boolean;
  /** It had a trailing `*`. */
  isPrefix: boolean;
}

export interface Bound {
  text: string;
  isIncluded: boolean;
}

export interface Range {
  op: 'range';
  from: Bound | undefined;
  to: Bound | undefined;
}

export type Test = Term | Range | { op: 'exists' };

/** A parsed `q`. */
export type Query =
  | { kind: 'all' | 'any'; parts: Query[] }
  | { kind: 'not'; part: Query }
  | { kind: 'words'; term: Term }
  | { kind: 'field'; name: string; test: Test };

export const EVERYTHING: Query = { kind: 'all', parts: [] };
export const NOTHING: Query = { kind: 'any', parts: [] };

export function refusal(message: string): Invalid {
  return Invalid.field('q', message);
}

/** Only words and phrases side by side. */
export function isPlain(query: Query): boolean {
  return query.kind === 'words' || (query.kind === 'all' && query.parts.every(isPlain));
}

/** Then it may be a title that only looks like a query, such as "Ice at -20 degrees". */
export function namesNoField(query: Query): boolean {
  if (query.kind === 'not') return namesNoField(query.part);
  return query.kind === 'words' || (query.kind !== 'field' && query.parts.every(namesNoField));
}

/** The terms that a hit has, or may have: what it is ranked by. */
export function wantedTerms(query: Query): Term[] {
  if (query.kind === 'not') return [];
  if (query.kind === 'words') return [query.term];
  if (query.kind === 'field') return query.test.op === 'term' ? [query.test] : [];
  return query.parts.flatMap(wantedTerms);
}
