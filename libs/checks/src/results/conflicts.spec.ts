import { conflictsAmong } from './conflicts.js';

/** Each claim is a config with one rule, and its run. Gives the pairs' indexes. */
function conflicts(...claims: object[]) {
  const filled = claims.map((claim, id) => ({
    id,
    communityId: `c${id}`,
    path: 'a',
    values: [id],
    outcome: 'failed',
    ...claim,
  }));
  const configs = filled.map(({ id, communityId, path, values }) => ({
    id,
    communityId,
    check: { demands: [{ ruleId: 'rule', path, values }] },
  }));
  const runs = filled.map(({ id, outcome }) => ({
    configId: id,
    result: outcome && { rules: [{ id: 'rule', outcome }] },
  }));
  return conflictsAmong(configs as never, runs as never).map((pair) => pair.map(({ config }) => config.id));
}

test('each pair of communities that share no value conflicts, even if one rule passed', () => {
  expect(conflicts({ outcome: 'passed' }, {}, { values: [1, 2] })).toEqual([
    [0, 1],
    [0, 2],
  ]);
});

test.each([
  ['another field', { path: 'b' }],
  ['the same community', { communityId: 'c0' }],
  ['a skipped rule', { outcome: 'skipped' }],
  ['an unfinished run', { outcome: null }],
])('%s is no conflict', (_, claim) => {
  expect(conflicts({}, claim)).toEqual([]);
});

test('objects are compared by content', () => {
  expect(conflicts({ values: [{ id: 1 }] }, { values: [{ id: 1 }] })).toEqual([]);
  expect(conflicts({ values: [{ id: 1 }] }, { values: [{ id: 2 }] })).toEqual([[0, 1]]);
});

test('at most 100 are reported', () => {
  expect(conflicts(...Array(20).fill({}))).toHaveLength(100);
});
