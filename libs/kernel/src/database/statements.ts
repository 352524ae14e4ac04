import { sha256 } from '../ids.js';

/** What is worked out once for each statement's text. The texts are few, since values are always bound. */
interface StatementFacts {
  /** Under which each connection keeps it prepared. */
  name: string;
  reads: string[];
  /** A delete may cascade, so it counts as writing everything. */
  writes: string[] | 'everything';
}

const known = new Map<string, StatementFacts>();

export function factsOf(text: string): StatementFacts {
  let facts = known.get(text);
  if (!facts) {
    const tables = (after: string): string[] =>
      [...text.matchAll(new RegExp(`\\b(?:${after})\\s+(\\w+)`, 'g'))].map(([, table = '']) => table);
    facts = {
      name: `imprimatur_${sha256(text).slice(0, 22)}`,
      reads: tables('FROM|JOIN'),
      writes: /\bDELETE\b/.test(text) ? 'everything' : tables('UPDATE|INSERT INTO'),
    };
    known.set(text, facts);
  }
  return facts;
}
