/** JsonLogic that is true where the rule fails. It covers what the benchmark's policies use. */
export function failureOf({ condition, checks }) {
  const broken = { '!': [every(checks)] };
  return condition ? { and: [translate(condition), broken] } : broken;
}

const every = (expressions) =>
  expressions.length === 1 ? translate(expressions[0]) : { and: expressions.map(translate) };

// `var` reads a missing value as null. Its `exists` tells them apart, but is not compiled and would flatter us.
const present = (path) => ({ '!==': [{ var: path }, null] });

function translate(expression) {
  const { type, operator, path, left, right, predicate, expressions } = expression;
  if (type === 'field') return present(path);
  switch (`${type} ${operator}`) {
    case 'logical and':
      return every(expressions);
    case 'comparison ==':
      return { '===': [{ var: left.path }, right] };
    case 'comparison !=':
      return { and: [present(left.path), { '!==': [{ var: left.path }, right] }] };
    case 'comparison in':
      return { in: [{ var: left.path }, right] };
    case 'comparison not in':
      return { and: [present(left.path), { '!': [{ in: [{ var: left.path }, right] }] }] };
    case 'list exists':
      return { '!!': [{ var: `${path}.length` }] };
    case 'list any':
      return { some: [{ var: path }, translate(predicate)] };
    // Its `all` fails on an empty list. The policies ask `exists` first, or the verdicts would differ.
    case 'list all':
      return { all: [{ var: path }, translate(predicate)] };
    default:
      throw new Error(`There is no translation of ${type} ${operator}.`);
  }
}
