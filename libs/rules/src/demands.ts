import type { Json } from './json.js';
import type { Expression, Rule } from './language.js';

/** A rule passes only if the field has one of these values. In the path, `*` stands for every item of a list. */
export interface Demand {
  ruleId: string;
  path: string;
  values: Json[];
}

export function demandsOf({ id, checks }: Rule): Demand[] {
  return (checks ?? []).flatMap((check) => demanded(check, '')).map((demand) => ({ ruleId: id, ...demand }));
}

function demanded(expression: Expression, prefix: string): Omit<Demand, 'ruleId'>[] {
  if (expression.type === 'logical') {
    return expression.operator === 'and'
      ? expression.expressions.flatMap((part) => demanded(part, prefix))
      : [];
  }
  // Two `any` rules never exclude each other: the list can hold an item for each.
  if (expression.type === 'list') {
    return expression.operator === 'all'
      ? demanded(expression.predicate, `${prefix}${expression.path}.*.`)
      : [];
  }
  if (expression.type !== 'comparison' || expression.left.type !== 'field') return [];
  const { left, operator, right } = expression;
  const path = left.path === '.' ? prefix.slice(0, -1) : prefix + left.path;
  if (operator === '==') return [{ path, values: [right] }];
  return operator === 'in' && Array.isArray(right) ? [{ path, values: right }] : [];
}
