import type { Action, Text } from './findings.js';
import type { Json } from './json.js';

export const MAX_RULES = 500;
export const MAX_EXPRESSION_DEPTH = 32;
export const MAX_ERROR_PATHS = 100;
export const MAX_PATTERN_LENGTH = 1000;
export const MAX_PATTERN_STEPS = 50_000;

export const EXPRESSION_TYPES = ['field', 'comparison', 'logical', 'list'] as const;
export const LOGICAL_OPERATORS = ['and', 'or', 'not'] as const;
export const LIST_OPERATORS = ['exists', 'any', 'all', 'none'] as const;
export const COMMANDS = ['set_field', 'set_field_options', 'append'] as const;
// prettier-ignore
export const COMPARISON_OPERATORS = [
  '==', '!=', 'in', 'not in', '~=', '!~=', '^=', '!^=', '$=', '!$=', 'min', 'max',
  '<', '<=', '>', '>=', 'matches', 'is',
] as const;

export type ComparisonOperator = (typeof COMPARISON_OPERATORS)[number];

export interface FieldExpression {
  type: 'field';
  path: string;
}

export interface ComparisonExpression {
  type: 'comparison';
  left: Expression;
  operator: ComparisonOperator;
  right: Json;
}

export interface LogicalExpression {
  type: 'logical';
  operator: (typeof LOGICAL_OPERATORS)[number];
  expressions: Expression[];
}

export type ListExpression =
  | { type: 'list'; operator: 'exists'; path: string }
  | { type: 'list'; operator: 'any' | 'all' | 'none'; path: string; predicate: Expression };

export type Expression = FieldExpression | ComparisonExpression | LogicalExpression | ListExpression;

/** A rule as its author writes it. An optional key that is null counts as absent. */
export interface Rule {
  id: string;
  title?: Text | null;
  message?: Text | null;
  description?: Text | null;
  level?: string | null;
  condition?: Expression | null;
  checks?: Expression[] | null;
  error_path?: string | [string, ...string[]] | null;
  fix?: (Omit<Action, 'title'> & { title?: Text | null }) | null;
}

export interface RuleSet {
  title?: Text | null;
  rules: Rule[];
}
