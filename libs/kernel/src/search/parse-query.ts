import { type Bound, EVERYTHING, NOTHING, type Query, refusal, type Term, type Test } from './query.js';
import { withoutTags, wordsOf } from './words.js';

const OPERATOR_END = '(?=[\\s()"]|$)';
const AND = new RegExp(`(?:AND|&&)${OPERATOR_END}`, 'y');
const OR = new RegExp(`(?:OR|or|\\|\\|)${OPERATOR_END}`, 'y');
// A dash between words, as titles have it, excludes nothing.
const NOT = new RegExp(`NOT${OPERATOR_END}|[-!](?=[\\p{L}\\p{N}("_])`, 'uy');
const FIELD = /((?:[\p{L}\p{N}_.*@-]|\\.)+):/uy;
const PHRASE = /"((?:[^"\\]|\\.)*)\\?("?)/sy;
const BOUND = '"?([^\\s"\\]}]+)"?';
const RANGE = new RegExp(`([[{])\\s*${BOUND}\\s+TO\\s+${BOUND}\\s*([\\]}])`, 'y');
const COMPARISON = /([<>])(=?)\s*"?([^\s")]+)"?/y;

/** What follows a colon and a space, if it is a field's value and not the rest of a title. */
const ONE_VALUE = /^\s+(["([{]|\S+\s*($|\)|(AND|OR|NOT)\s))/;
/** A name that is written like a field's, unlike the start of an address or a title. */
const LIKE_A_FIELD = /^[a-z]\w*([._][\w.*]*[a-z*]:(?![\s:/]|$|\d+\/)|:["[{(])/i;

const UNSUPPORTED: [RegExp, string][] = [
  [/^[-!]\D/, 'a minus after its colon: put that before the field'],
  [/^\/.*\/$/, 'a regular expression'],
  [/~[\d.]*$/, 'a fuzzy search (~)'],
  [/\^[\d.]+$/, 'a boost (^)'],
  [/\?|\*./, 'a wildcard other than a trailing *'],
];

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');

/**
 * Reads InvenioRDM's query syntax. `NOT` binds before `AND`, and `AND` before `OR`. A name before a colon is a field
 * only below one of `roots`, or if it is written like one. Text that names no field and is no well-formed query is taken word for word.
 */
export function parseQuery(q: string, roots: readonly string[]): Query {
  const text = withoutTags(q).trim();
  if (q === '' || text === '*:*') return EVERYTHING;
  const parser = new Parser(text, roots);
  const query = parser.whole();
  if (!parser.isMalformed || parser.namesField) return query ?? NOTHING;
  const words = text.split(/[\s"]+/).map((word) => wordsIn(termOf(word)));
  return joined('all', words) ?? NOTHING;
}

function termOf(text: string, isQuoted = false, isPrefix = false): Term {
  return { op: 'term', text, isQuoted, isPrefix };
}

/** Punctuation alone asks for nothing. */
function wordsIn(term: Term): Query | undefined {
  return wordsOf(term.text).length > 0 ? { kind: 'words', term } : undefined;
}

function joined(kind: 'all' | 'any', given: (Query | undefined)[]): Query | undefined {
  const parts = given.filter((part) => part !== undefined);
  return parts.length > 1 ? { kind, parts } : parts[0];
}

/** It reads on past a stray bracket or operator, and notes that it has. `field` is the one whose brackets it is in. */
class Parser {
  isMalformed = false;
  namesField = false;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly roots: readonly string[],
  ) {}

  whole(): Query | undefined {
    const parts = [this.alternatives()];
    while (this.take(/\)/y)) {
      this.isMalformed = true;
      parts.push(this.alternatives());
    }
    return joined('all', parts);
  }

  private alternatives(field?: string): Query | undefined {
    const parts = [this.conjunction(field)];
    while (this.take(OR)) parts.push(this.conjunction(field));
    return joined('any', parts);
  }

  private conjunction(field?: string): Query | undefined {
    const parts = [this.operand(field)];
    while (!this.isAtEnd()) {
      this.take(AND);
      parts.push(this.operand(field));
    }
    return joined('all', parts);
  }

  private operand(outer?: string): Query | undefined {
    if (this.isAtEnd() || this.sees(AND)) {
      this.isMalformed = true;
      return undefined;
    }
    if (this.take(NOT)) {
      const part = this.operand(outer);
      return part && { kind: 'not', part };
    }
    this.take(/\+(?=[\p{L}("_])/uy);
    const named = this.fieldName();
    if (named !== undefined && (this.isAtEnd() || this.sees(AND) || this.sees(/NOT\s/y)))
      throw refusal(`"${named}:" needs a value, a "phrase", a [range] or (brackets) after it.`);
    const field = named ?? outer;
    if (this.take(/\(/y)) {
      const inner = this.alternatives(field);
      if (!this.take(/\)/y)) this.isMalformed = true;
      this.refuseModifier(field ?? (this.namesField ? 'A group' : undefined));
      return inner;
    }
    if (field === undefined) return this.take(/\*(?=[\s)]|$)/y) ? EVERYTHING : wordsIn(this.term());
    if (field === '_exists_') return { kind: 'field', name: this.term().text, test: { op: 'exists' } };
    return { kind: 'field', name: field, test: this.test(field) };
  }

  private fieldName(): string | undefined {
    const start = this.at;
    const name = unescaped(this.take(FIELD)?.[1] ?? '');
    const [root = '', ...below] = name.split('.');
    const rest = this.text.slice(this.at);
    const startsClause = /(^|[(-]|\b(AND|OR|NOT))\s*$/.test(this.text.slice(0, start));
    // As in the title "Conservation status: a review".
    const isProse = below.length === 0 && /^(\s|$)/.test(rest) && !(startsClause && ONE_VALUE.test(rest));
    const isKnown = name === '_exists_' || this.roots.includes(root);
    if (isKnown ? !isProse : LIKE_A_FIELD.test(this.text.slice(start))) {
      this.namesField = true;
      return name.replace(/\.\*$/, '');
    }
    this.at = start;
    return undefined;
  }

  private test(field: string): Test {
    if (this.take(/\*(?=[\s)]|$)/y)) return { op: 'exists' };
    const bound = (text = '*', isIncluded = true): Bound | undefined =>
      text === '*' ? undefined : { text: unescaped(text), isIncluded };
    const [, opening, from, to, closing] = this.take(RANGE) ?? [];
    if (opening) {
      this.refuseModifier(field);
      return { op: 'range', from: bound(from, opening === '['), to: bound(to, closing === ']') };
    }
    if (this.sees(/[[{]/y))
      throw refusal(`Write the range of "${field}" as [2020 TO 2024], with * for an open end.`);
    const [, sign, orEqual, value] = this.take(COMPARISON) ?? [];
    if (!sign) return this.term(field);
    const limit = bound(value, orEqual === '=');
    return sign === '>'
      ? { op: 'range', from: limit, to: undefined }
      : { op: 'range', from: undefined, to: limit };
  }

  private term(field?: string): Term {
    const [quoted, phrase = '', closing] = this.take(PHRASE) ?? [];
    if (quoted !== undefined) {
      if (!closing) this.isMalformed = true;
      this.refuseModifier(field ?? phrase);
      const isPrefix = this.text[this.at] === '*';
      if (isPrefix) this.at += 1;
      return termOf(unescaped(phrase), true, isPrefix);
    }
    this.take(/doi:\s*(?=10\.)/iy);
    const written = this.bareText();
    if (field === undefined && /^\p{L}+~\d?$/u.test(written))
      throw refusal(`"${written}" cannot be searched: there is no fuzzy search (~).`);
    const marks = written.replace(/\\./gs, '_');
    const [, operator] = UNSUPPORTED.find(([pattern]) => field !== undefined && pattern.test(marks)) ?? [];
    if (operator)
      throw refusal(
        `"${field ?? ''}" cannot be searched with ${operator}. To search for such a sign, put the value in quotes.`,
      );
    const isPrefix = marks.endsWith('*');
    return termOf(unescaped(isPrefix ? written.slice(0, -1) : written), false, isPrefix);
  }

  /** Up to a space or a quote. Brackets that it opens belong to it, as in a DOI or in "CO2(aq)". */
  private bareText(): string {
    const start = this.at;
    for (let depth = 0; this.at < this.text.length; this.at++) {
      const character = this.text.charAt(this.at);
      if (character === '\\') this.at++;
      else if (character === '(') depth++;
      else if (/[\s"]/.test(character) || (character === ')' && depth-- === 0)) break;
    }
    return this.text.slice(start, this.at);
  }

  private refuseModifier(name: string | undefined): void {
    const [, sign] = /^([~^])\d/.exec(this.text.slice(this.at, this.at + 2)) ?? [];
    if (sign && name !== undefined)
      throw refusal(`"${name}" cannot be searched with ${sign === '~' ? 'a distance (~)' : 'a boost (^)'}.`);
  }

  private isAtEnd(): boolean {
    return this.sees(/\)|$/y) || this.sees(OR);
  }

  private sees(pattern: RegExp): boolean {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    pattern.lastIndex = Math.min(this.at, this.text.length);
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    if (!this.sees(pattern)) return null;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    this.at += match?.[0].length ?? 0;
    return match;
  }
}
