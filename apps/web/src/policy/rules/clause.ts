import { type ComparisonOperator, FORMATS, isObject, type Json, type JsonObject, NOT_BLANK } from '#rules';

/** Levels of nesting that the builder shows; what lies deeper is kept as it is. */
export const BUILDER_DEPTH = 5;

export type Quantifier = 'any' | 'all' | 'none';
export type Verb = 'present' | 'absent' | 'filled' | 'exists' | Quantifier | ComparisonOperator;

/** A line of the builder: a field, a verb, and a value or a predicate where the verb takes one. */
export interface Line {
  kind: 'line';
  path: string;
  verb: Verb;
  operand: Json;
  /** Keys that the builder has no use for. */
  others: JsonObject;
}

export interface Group {
  kind: 'group';
  operator: 'and' | 'or' | 'not';
  members: Json[];
  others: JsonObject;
}

/** One level of an expression. Its predicate and members stay JSON, so an edit touches only its own level. */
export type Clause = Line | Group | { kind: 'kept'; source: Json };

export const BLANK: JsonObject = { type: 'field', path: '' };

export function isQuantifier(verb: unknown): verb is Quantifier {
  return verb === 'any' || verb === 'all' || verb === 'none';
}

/** Whether the builder has an input for this value after this verb. */
export function takes(verb: unknown, value: Json | undefined): verb is ComparisonOperator {
  const [isText, isNumber] = [typeof value === 'string', typeof value === 'number'];
  const among = (...verbs: ComparisonOperator[]): boolean => verbs.some((one) => one === verb);
  if (among('==', '!=', '~=', '!~=')) return isText || isNumber || typeof value === 'boolean';
  if (among('in', 'not in')) return Array.isArray(value) && value.every((item) => typeof item === 'string');
  if (among('^=', '!^=', '$=', '!$=', 'matches')) return isText;
  if (among('min', 'max')) return isNumber;
  if (among('<', '<=', '>', '>=')) return isText || isNumber;
  return among('is') && typeof value === 'string' && Object.hasOwn(FORMATS, value);
}

export function readClause(source: Json, depth = 1): Clause {
  return (isObject(source) && depth <= BUILDER_DEPTH && read(source)) || { kind: 'kept', source };
}

function read({ type, ...keys }: JsonObject): Line | Group | undefined {
  if (type === 'field') {
    const { path, ...others } = keys;
    return line(path, 'present', null, others);
  }
  if (type === 'comparison') {
    const { left, operator, right = null, ...others } = keys;
    if (operator === 'matches' && right === NOT_BLANK) return line(plainPath(left), 'filled', null, others);
    return takes(operator, right) ? line(plainPath(left), operator, right, others) : undefined;
  }
  if (type === 'list') {
    const { operator, path, ...rest } = keys;
    if (operator === 'exists') return line(path, operator, null, rest);
    const { predicate, ...others } = rest;
    return isQuantifier(operator) && predicate !== undefined
      ? line(path, operator, predicate, others)
      : undefined;
  }
  const { operator, expressions: members, ...others } = keys;
  if (type !== 'logical' || !Array.isArray(members)) return undefined;
  if (operator !== 'and' && operator !== 'or' && operator !== 'not') return undefined;
  const negated = operator === 'not' && members.length === 1 ? plainPath(members[0]) : undefined;
  return line(negated, 'absent', null, others) ?? { kind: 'group', operator, members, others };
}

function line(path: Json | undefined, verb: Verb, operand: Json, others: JsonObject): Line | undefined {
  return typeof path === 'string' ? { kind: 'line', path, verb, operand, others } : undefined;
}

function plainPath(field: Json | undefined): Json | undefined {
  return isObject(field) && field.type === 'field' && Object.keys(field).length === 2
    ? field.path
    : undefined;
}

export function writeClause(clause: Clause): Json {
  if (clause.kind === 'kept') return clause.source;
  const own = clause.kind === 'line' ? writeLine(clause) : group(clause.operator, clause.members);
  // Spread twice: its own keys come first, and win.
  return { ...own, ...clause.others, ...own };
}

function writeLine({ path, verb, operand }: Line): JsonObject {
  if (verb === 'present') return field(path);
  if (verb === 'absent') return group('not', [field(path)]);
  if (verb === 'filled') return comparison(path, 'matches', NOT_BLANK);
  if (verb === 'exists') return { type: 'list', operator: verb, path };
  return isQuantifier(verb) ? list(verb, path, operand) : comparison(path, verb, operand);
}

export function field(path: string): JsonObject {
  return { type: 'field', path };
}

export function comparison(path: string, operator: ComparisonOperator, right: Json): JsonObject {
  return { type: 'comparison', left: field(path), operator, right };
}

export function list(operator: Quantifier, path: string, predicate: Json): JsonObject {
  return { type: 'list', operator, path, predicate };
}

export function group(operator: Group['operator'], expressions: Json[]): JsonObject {
  return { type: 'logical', operator, expressions };
}
