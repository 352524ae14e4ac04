import type { Json } from './json.js';
import type { ComparisonExpression, Expression, ListExpression, LogicalExpression } from './language.js';
import { compileOperator } from './operators.js';
import { compilePath, type Reader } from './paths.js';

export type Test = (scope: Json) => boolean;

export interface CompiledExpression {
  source: Expression;
  /** Says yes or no, and builds nothing on the way. */
  test: Test;
  /** The value that a comparison sees when this expression is its `left` and passes. */
  read: Reader;
  /** A comparison's left, a logical's expressions, or a list's predicate. */
  operands: CompiledExpression[];
}

/** Compiles an expression that `reviewRules` has accepted. */
export function compileExpression(source: Expression): CompiledExpression {
  switch (source.type) {
    case 'field': {
      const read = compilePath(source.path);
      return { source, read, operands: [], test: (scope) => read(scope) !== undefined };
    }
    case 'comparison':
      return compileComparison(source);
    case 'logical':
      return compileLogical(source);
    case 'list':
      return compileList(source);
  }
}

function compileComparison(source: ComparisonExpression): CompiledExpression {
  const left = compileExpression(source.left);
  const { read, test: leftPasses } = left;
  const holds = compileOperator(source.operator, source.right);
  const compare: Test = (scope) => {
    const value = read(scope);
    return value !== undefined && holds(value);
  };
  const test: Test =
    source.left.type === 'field' ? compare : (scope): boolean => leftPasses(scope) && compare(scope);
  return { source, read, test, operands: [left] };
}

function compileLogical(source: LogicalExpression): CompiledExpression {
  const operands = source.expressions.map(compileExpression);
  const tests = operands.map((operand) => operand.test);
  const test = { and: allOf, or: anyOf, not: noneOf }[source.operator](tests);
  return { source, operands, test, read: () => null };
}

export function allOf(tests: Test[]): Test {
  const [first, second] = tests;
  if (first && tests.length === 1) return first;
  if (first && second && tests.length === 2) return (scope) => first(scope) && second(scope);
  return (scope) => {
    for (const test of tests) if (!test(scope)) return false;
    return true;
  };
}

function anyOf(tests: Test[]): Test {
  return (scope) => {
    for (const test of tests) if (test(scope)) return true;
    return false;
  };
}

function noneOf(tests: Test[]): Test {
  const any = anyOf(tests);
  return (scope) => !any(scope);
}

function compileList(source: ListExpression): CompiledExpression {
  const read = compilePath(source.path);
  if (source.operator === 'exists') {
    const test: Test = (scope) => {
      const list = read(scope);
      return Array.isArray(list) && list.length > 0;
    };
    return { source, read, test, operands: [] };
  }
  const predicate = compileExpression(source.predicate);
  const matches = predicate.test;
  // One item settles the matter: a match for `any` and `none`, a mismatch for `all`.
  const decisive = source.operator !== 'all';
  const verdict = source.operator === 'any';
  const test: Test = (scope) => {
    const list = read(scope);
    if (!Array.isArray(list)) return false;
    for (const item of list) if (matches(item) === decisive) return verdict;
    return !verdict;
  };
  return { source, read, test, operands: [predicate] };
}
