import { demandsOf } from './demands.js';
import type { Rule } from './language.js';

const compare = (path: string, operator: string, right: unknown) => ({
  type: 'comparison',
  left: { type: 'field', path },
  operator,
  right,
});
const logical = (operator: string, ...expressions: object[]) => ({ type: 'logical', operator, expressions });
const list = (operator: string, path: string, predicate: object) => ({
  type: 'list',
  operator,
  path,
  predicate,
});
const demands = (...checks: object[]) => demandsOf({ id: 'rule', checks } as Rule);

test('== and in demand values, also inside an and', () => {
  expect(demands(compare('a', '==', [1]), logical('and', compare('b', 'in', [1, 2])))).toEqual([
    { ruleId: 'rule', path: 'a', values: [[1]] },
    { ruleId: 'rule', path: 'b', values: [1, 2] },
  ]);
});

test('all demands them of every item', () => {
  const paths = demands(
    list('all', 'a', list('all', 'b', compare('id', '==', 1))),
    list('all', 'c', compare('.', '==', 1)),
  ).map(({ path }) => path);
  expect(paths).toEqual(['a.*.b.*.id', 'c.*']);
});

test.each([
  ['an or', logical('or', compare('a', '==', 1), compare('b', '==', 1))],
  ['an any', list('any', 'a', compare('id', '==', 1))],
  ['another operator', compare('a', '!=', 1)],
  ['a mere field', { type: 'field', path: 'a' }],
])('%s demands no value', (_, check) => {
  expect(demands(check)).toEqual([]);
});
