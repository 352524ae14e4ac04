import { RE2JSException } from 're2js';
import { spanOf } from './dates.js';
import { FORMATS } from './identifiers.js';
import { isObject, MAX_DOCUMENT_DEPTH, nestsDeeperThan, type Json, type JsonObject } from './json.js';
import {
  COMPARISON_OPERATORS,
  EXPRESSION_TYPES,
  LIST_OPERATORS,
  LOGICAL_OPERATORS,
  MAX_EXPRESSION_DEPTH,
  MAX_PATTERN_LENGTH,
  MAX_PATTERN_STEPS,
  type ComparisonOperator,
} from './language.js';
import { joinPath } from './paths.js';
import { compilePattern, preparationOf, sizeOf } from './patterns.js';
import type { Reviewer } from './reviewer.js';
import { notAChoice, quote } from './wording.js';

interface Position {
  /** In the config. */
  at: string;
  depth: number;
  /** Where the expression's paths start in the document; undefined inside a list that is itself unknown. */
  base: string | undefined;
}

export function reviewExpression(reviewer: Reviewer, expression: unknown, position: Position): void {
  const { at, depth, base } = position;
  if (depth > MAX_EXPRESSION_DEPTH) {
    reviewer.pastLimit(at, `Expressions may be nested at most ${String(MAX_EXPRESSION_DEPTH)} deep.`);
    return;
  }
  if (!isObject(expression)) {
    reviewer.expected(
      at,
      `an expression: an object whose type is one of ${EXPRESSION_TYPES.join(', ')}`,
      expression,
    );
    return;
  }
  const type = reviewer.choice(`${at}.type`, 'expression type', expression.type, EXPRESSION_TYPES);
  if (type === 'field') {
    reviewer.keys(at, expression, ['type', 'path']);
    reviewer.path(`${at}.path`, expression.path, base);
  }
  if (type === 'comparison') reviewComparison(reviewer, expression, position);
  if (type === 'logical') reviewLogical(reviewer, expression, position);
  if (type === 'list') reviewList(reviewer, expression, position);
}

function reviewComparison(reviewer: Reviewer, expression: JsonObject, { at, depth, base }: Position): void {
  reviewer.keys(at, expression, ['type', 'left', 'operator', 'right']);
  reviewExpression(reviewer, expression.left, { at: `${at}.left`, depth: depth + 1, base });
  const operator = reviewer.choice(`${at}.operator`, 'operator', expression.operator, COMPARISON_OPERATORS);
  const { right } = expression;
  if (right === undefined) {
    reviewer.expected(`${at}.right`, 'the value to compare with', right);
    return;
  }
  const fault = operator && literalFault(reviewer, operator, right);
  if (fault) reviewer.fault(`${at}.right`, fault);
  else if ((operator === 'in' || operator === 'not in') && typeof right === 'string') {
    reviewer.warn(`${at}.right`, `With a string, "${operator}" looks for a substring. Did you mean a list?`);
  } else if (isObject(right) && right.type === 'field' && 'path' in right) {
    reviewer.warn(`${at}.right`, 'This is compared as a literal object; "right" is never evaluated.');
  } else if (
    operator !== 'matches' &&
    isObject(expression.left) &&
    typeof expression.left.path === 'string'
  ) {
    const title = [right].flat().find((each) => typeof each === 'string' && /[A-Z ]/.test(each));
    if (typeof title === 'string' && LOWER_CASE_IDS.test(joinPath(base ?? '', expression.left.path)))
      reviewer.warn(
        `${at}.right`,
        `This field holds an id, in lower case and without spaces, and not a title. Did you mean ${quote(asId(title))}?`,
      );
  }
}

const LOWER_CASE_IDS = /^metadata\.(rights\.\d+|resource_type|languages\.\d+)\.id$/;

/** How a vocabulary's id is spelt, given the start of its title. */
export function asId(title: string): string {
  return title.toLowerCase().replace(/\s+/g, '-');
}

function literalFault(reviewer: Reviewer, operator: ComparisonOperator, right: Json): string | undefined {
  if (nestsDeeperThan(right, MAX_DOCUMENT_DEPTH)) {
    return `A value may be nested at most ${String(MAX_DOCUMENT_DEPTH)} deep.`;
  }
  const needs = (fits: boolean, what: string): string | undefined =>
    fits ? undefined : `"${operator}" needs ${what}, not ${quote(right)}.`;
  const isText = typeof right === 'string';
  switch (operator) {
    case '==':
    case '!=':
    case '~=':
    case '!~=':
      return undefined;
    case 'in':
    case 'not in':
      return needs(isText || Array.isArray(right) || isObject(right), 'a list, a string or an object');
    case '^=':
    case '!^=':
    case '$=':
    case '!$=':
      return needs(isText, 'a string');
    case 'min':
    case 'max':
      return needs(Number.isFinite(right), 'a number');
    case '<':
    case '<=':
    case '>':
    case '>=':
      return needs(
        isText ? !!spanOf(right) : Number.isFinite(right),
        'a number or an ISO date such as "2024-05-31"',
      );
    case 'matches':
      return isText ? patternFault(reviewer, right) : needs(false, 'a regular expression in a string');
    case 'is':
      return isText && Object.hasOwn(FORMATS, right)
        ? undefined
        : notAChoice('format', right, Object.keys(FORMATS));
  }
}

function patternFault(reviewer: Reviewer, pattern: string): string | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    return `A regular expression may have at most ${String(MAX_PATTERN_LENGTH)} characters.`;
  }
  try {
    // Repeats multiply, so a short pattern can compile to a large program. Past the limit, compile no more.
    reviewer.patternSteps += preparationOf(pattern);
    if (reviewer.patternSteps <= MAX_PATTERN_STEPS) reviewer.patternSteps += sizeOf(compilePattern(pattern));
    if (reviewer.patternSteps <= MAX_PATTERN_STEPS) return undefined;
    return `The regular expressions of a config may compile to at most ${String(MAX_PATTERN_STEPS)} steps in all. Use smaller repeats, and fewer wide ranges and Unicode classes.`;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    return `Not a regular expression in RE2 syntax, which has no look-around or back-references (${error.message}).`;
  }
}

function reviewLogical(reviewer: Reviewer, expression: JsonObject, { at, depth, base }: Position): void {
  reviewer.keys(at, expression, ['type', 'operator', 'expressions']);
  const operator = reviewer.choice(`${at}.operator`, 'operator', expression.operator, LOGICAL_OPERATORS);
  const { expressions } = expression;
  if (!Array.isArray(expressions)) {
    reviewer.expected(`${at}.expressions`, 'a list of expressions', expressions);
    return;
  }
  if (operator === 'not' && expressions.length !== 1) {
    reviewer.fault(`${at}.expressions`, '"not" takes exactly one expression. Wrap several in "and" or "or".');
  } else if (operator && expressions.length === 0) {
    reviewer.warn(
      `${at}.expressions`,
      `An empty "${operator}" always ${operator === 'and' ? 'passes' : 'fails'}.`,
    );
  }
  expressions.forEach((operand, index) => {
    reviewExpression(reviewer, operand, { at: `${at}.expressions.${String(index)}`, depth: depth + 1, base });
  });
}

function reviewList(reviewer: Reviewer, expression: JsonObject, { at, depth, base }: Position): void {
  reviewer.keys(at, expression, ['type', 'operator', 'path', 'predicate']);
  const operator = reviewer.choice(`${at}.operator`, 'operator', expression.operator, LIST_OPERATORS);
  const known = reviewer.path(`${at}.path`, expression.path, base);
  if (known?.shape === 'other') {
    reviewer.warn(`${at}.path`, `${quote(known.path)} is not a list, so this expression can never pass.`);
  }
  const { predicate } = expression;
  const isEmpty =
    predicate === undefined ||
    predicate === null ||
    (isObject(predicate) && Object.keys(predicate).length === 0);
  if (operator === 'exists') {
    if (!isEmpty) reviewer.warn(`${at}.predicate`, '"exists" ignores its predicate. Did you mean "any"?');
  } else if (operator || !isEmpty) {
    const itemBase = known?.shape === 'list' ? joinPath(known.path, '0') : undefined;
    reviewExpression(reviewer, predicate, { at: `${at}.predicate`, depth: depth + 1, base: itemBase });
  }
}
