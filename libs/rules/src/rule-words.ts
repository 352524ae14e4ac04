import { fieldName } from './field-names.js';
import type { Format } from './identifiers.js';
import { isObject, type Json } from './json.js';
import type { ComparisonExpression, ComparisonOperator, Expression } from './language.js';
import { figure, shorten } from './wording.js';

/** The pattern of a text that is filled in. */
export const NOT_BLANK = '\\S';

export const FORMAT_NAMES: Record<Format, string> = {
  orcid: 'ORCID iD',
  ror: 'ROR ID',
  isni: 'ISNI',
  gnd: 'GND ID',
  doi: 'DOI',
  url: 'web address',
  email: 'e-mail address',
  edtf: 'date',
};

const VERBS: Record<ComparisonOperator, string> = {
  '==': 'is',
  '!=': 'is not',
  in: 'is',
  'not in': 'is not',
  '~=': 'contains',
  '!~=': 'does not contain',
  '^=': 'starts with',
  '!^=': 'does not start with',
  '$=': 'ends with',
  '!$=': 'does not end with',
  min: 'is at least',
  max: 'is at most',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is more than',
  '>=': 'is at least',
  is: 'is a valid',
  matches: 'matches the pattern',
};
const OF_DATES: Partial<typeof VERBS> = {
  '<': 'is before',
  '<=': 'is no later than',
  '>': 'is after',
  '>=': 'is no earlier than',
};
const QUANTIFIERS = { any: 'has an entry where', all: 'has only entries where', none: 'has no entry where' };

const LISTED = 6;
/** No one reads a sentence of more parts, and it bounds the work. */
const MOST_PARTS = 20;

/** "“Publisher” is given": a statement that is true where the expression is. */
export function inWords(expression: Expression): string {
  let parts = 0;
  function say(part: Expression, base: string, isInner: boolean): string {
    if (++parts > MOST_PARTS) return '…';
    if (part.type === 'field') return `${named(part.path, base)} is given`;
    if (part.type === 'comparison') {
      const { left } = part;
      return left.type === 'field'
        ? `${named(left.path, base)} ${demandOf(part, left.path, base)}`
        : `whether ${say(left, base, true)} ${demandOf(part, '', base)}`;
    }
    if (part.type === 'list') {
      if (part.operator === 'exists') return `${named(part.path, base)} has an entry`;
      const entry = `${base && `${base}.`}${part.path}.0`;
      return `${named(part.path, base)} ${QUANTIFIERS[part.operator]} ${say(part.predicate, entry, true)}`;
    }
    const { operator, expressions } = part;
    const [first] = expressions;
    if (!first) return operator === 'and' ? 'anything holds' : 'one of no conditions holds';
    if (operator === 'not')
      return first.type === 'field'
        ? `${named(first.path, base)} is left out`
        : `it is not so that ${say(first, base, true)}`;
    if (expressions.length === 1) return say(first, base, isInner);
    const members = expressions.slice(0, LISTED).map((member) => say(member, base, true));
    const joined = [...members, ...(expressions.length > LISTED ? ['…'] : [])].join(` ${operator} `);
    return isInner ? `(${joined})` : joined;
  }
  return say(expression, '', false);
}

function named(path: string, base: string): string {
  return path === '.' ? 'it' : `“${fieldName(path, base)}”`;
}

function demandOf({ operator, right }: ComparisonExpression, path: string, base: string): string {
  const verb = VERBS[operator];
  if (operator === 'is') return `${verb} ${FORMAT_NAMES[right as Format]}`;
  if (operator === 'matches' && right === NOT_BLANK) return 'is filled in';
  if ((operator === 'min' || operator === 'max') && !/(count|size|bytes)$/.test(path)) {
    const bound = `${operator === 'min' ? 'at least' : 'at most'} ${figure(right as number)}`;
    if (/(title|description|name|publisher|version|subject)$/.test(path)) return `has ${bound} characters`;
    return base === '' && /^metadata\.\w+s$/.test(path)
      ? `has ${bound} ${right === 1 ? 'entry' : 'entries'}`
      : `has a size of ${bound}`;
  }
  if (operator !== 'in' && operator !== 'not in')
    return `${(typeof right === 'string' ? OF_DATES[operator] : undefined) ?? verb} ${valueInWords(right)}`;
  if (typeof right === 'string') return `${verb} part of ${valueInWords(right)}`;
  const options = isObject(right) ? Object.keys(right) : (right as Json[]);
  const more = options.length > LISTED ? [`one of ${figure(options.length - LISTED)} others`] : [];
  return `${verb} ${[...options.slice(0, LISTED).map(valueInWords), ...more].join(' or ') || 'among no choices'}`;
}

function valueInWords(value: Json): string {
  if (typeof value === 'string') return `“${shorten(value, 80)}”`;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return String(value);
  const isEmpty = value === null || (Array.isArray(value) && value.length === 0);
  return isEmpty ? 'empty' : 'a set value';
}
