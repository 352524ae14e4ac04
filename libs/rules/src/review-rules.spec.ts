import { compare, field, list, logical } from '../../../test/support/expressions.js';
import { RECORD_PATHS, reviewRules } from './index.js';

const title = field('metadata.title');
const withRule = (rule) => ({ rules: [{ id: 'r', checks: [title], ...rule }] });
const withCheck = (check) => withRule({ checks: [check] });
const onTitle = (operator, right) => compare(title, operator, right);
const nested = (depth) => Array.from({ length: depth - 1 }).reduce((inner) => logical('and', inner), title);
const manyRules = (length) => ({
  rules: Array.from({ length }, (_, n) => ({ id: `r${n}`, checks: [title] })),
});
const withFix = (command, ...args) => withRule({ fix: { command, arguments: args } });
const one = (path, text) => [{ path, message: expect.stringContaining(text) }];
const RULE = 'params.rules.0';
const CHECK = `${RULE}.checks.0`;

describe('valid rules', () => {
  it.each([
    withRule({ title: { en: 'A', de: 'B' }, level: 'fail', condition: null, error_path: 'metadata.title' }),
    withFix('append', 'metadata.rights', { id: 'mit' }),
    withCheck({ type: 'list', operator: 'exists', path: 'metadata.rights' }),
    withCheck(list('all', 'metadata.formats', compare('.', '^=', 'text/'))),
    withCheck(list('any', 'custom_fields.my:list', field('anything'))),
    withCheck(logical('and', onTitle('min', 3), onTitle('max', 3))),
    withCheck(field('metadata.creators.12.person_or_org.name')),
    withCheck(nested(32)),
    withRule({ checks: RECORD_PATHS.map(field) }),
    manyRules(500),
  ])('case %# has neither faults nor warnings', (params) => {
    expect(reviewRules(params)).toEqual({ faults: [], warnings: [] });
  });
});

describe('faults', () => {
  it.each([
    ['params', 'an object', []],
    ['params.rules', 'Missing', {}],
    ['params.rules', 'at most 500', manyRules(501)],
    [RULE, 'a rule', { rules: ['x'] }],
    [`${RULE}.id`, 'Missing', withRule({ id: undefined })],
    ['params.rules.1.id', 'unique', { rules: [{ id: 'a' }, { id: 'a' }] }],
    [
      `${RULE}.level`,
      'Did you mean "error"? Valid choices: info, warning, error.',
      withRule({ level: 'eror' }),
    ],
    [`${RULE}.message.de`, 'a string', withRule({ message: { de: 1 } })],
    [`${RULE}.title`, 'each language', withRule({ title: [] })],
    [`${RULE}.checks`, 'a list', withRule({ checks: title })],
    [`${RULE}.condition.type`, 'field, comparison, logical, list', withRule({ condition: {} })],
    [`${RULE}.error_path`, 'a path', withRule({ error_path: [] })],
    [`${RULE}.fix.command`, 'set_field, set_field_options, append', withFix('set', 'metadata.title', 1)],
    [`${RULE}.fix.arguments`, 'exactly two', withFix('append', 'metadata.rights')],
    [`${RULE}.fix.arguments.0`, '__proto__', withFix('set_field', '__proto__.x', 1)],
    [`${RULE}.fix.arguments.1`, 'at least one', withFix('set_field_options', 'metadata.title', [])],
    [`${CHECK}.operator`, '==, !=, in, not in', withCheck(onTitle('=', 1))],
    [`${CHECK}.path`, 'a path', withCheck(field('metadata..title'))],
    [`${CHECK}.left`, 'an expression', withCheck({ ...onTitle('==', 1), left: 'metadata.title' })],
    [`${CHECK}.right`, 'Missing', withCheck(onTitle('==', undefined))],
    [`${CHECK}.right`, 'a list', withCheck(onTitle('in', 1))],
    [`${CHECK}.right`, 'a number', withCheck(onTitle('min', '3'))],
    [`${CHECK}.right`, 'a string', withCheck(onTitle('^=', 3))],
    [`${CHECK}.right`, 'ISO date', withCheck(onTitle('<', '2021-02-29'))],
    [`${CHECK}.right`, 'orcid, ror', withCheck(onTitle('is', 'toString'))],
    [`${CHECK}.right`, 'RE2', withCheck(onTitle('matches', '(?=a)'))],
    [`${CHECK}.right`, '1000 characters', withCheck(onTitle('matches', 'a'.repeat(1001)))],
    [`${CHECK}.right`, '50000 steps', withCheck(onTitle('matches', 'a{1000}b{1000}'.repeat(30)))],
    [`${CHECK}.expressions`, 'exactly one', withCheck(logical('not', title, title))],
    [`${CHECK}.predicate.type`, 'missing', withCheck(list('any', 'metadata.rights'))],
    [CHECK + '.expressions.0'.repeat(32), '32 deep', withCheck(nested(33))],
    [CHECK + '.expressions.0'.repeat(32), '32 deep', withCheck(nested(50_000))],
  ])('at %s: %s', (path, text, params) => {
    const pastLimit = ['at most 500', '32 deep'].includes(text) || undefined;
    expect(reviewRules(params).faults).toEqual([{ path, message: expect.stringContaining(text), pastLimit }]);
  });

  it('reports all of them at once', () => {
    const { faults } = reviewRules(withRule({ level: 1, checks: [logical('xor', field(1)), null] }));
    expect(faults.map(({ path }) => path)).toEqual([
      `${RULE}.level`,
      `${CHECK}.operator`,
      `${CHECK}.expressions.0.path`,
      `${RULE}.checks.1`,
    ]);
  });
});

describe('warnings', () => {
  const never = (...checks) => [`${RULE}.checks`, 'can never pass', withRule({ checks })];

  it.each([
    ['params.rules', 'no rules', { rules: [] }],
    [`${RULE}.checks`, 'no checks', withRule({ checks: undefined })],
    [`${RULE}.levle`, 'nearest is "level"', withRule({ levle: 'error' })],
    [`${CHECK}.path`, '"metadata.rights"', withCheck(list('any', 'metadata.right', field('id')))],
    [`${CHECK}.path`, '"metadata.rights.0.id"', withCheck(field('metadata.rights.id'))],
    [`${CHECK}.path`, '"metadata.title"', withCheck(field('title'))],
    [`${CHECK}.path`, 'is "metadata.rights".', withCheck(field('metadata.license.type'))],
    [`${CHECK}.path`, 'is "metadata.rights.0.id".', withCheck(field('metadata.licence.id'))],
    [`${CHECK}.path`, 'is "metadata.rights".', withCheck(field('license'))],
    [`${CHECK}.path`, 'is "metadata.creators.0".', withCheck(field('metadata.authors.0.orcid'))],
    [`${CHECK}.path`, 'is "metadata.subjects".', withCheck(field('metadata.keywords'))],
    [`${CHECK}.path`, 'has no "parent"', withCheck(field('parent.communities.ids'))],
    [`${CHECK}.path`, 'not a list', withCheck(list('exists', 'files.entries'))],
    [
      `${CHECK}.predicate.path`,
      '"metadata.funding.0.funder.id"',
      withCheck(list('any', 'metadata.funding', field('fundr.id'))),
    ],
    [`${CHECK}.predicate`, 'ignores', withCheck(list('exists', 'metadata.rights', field('id')))],
    [`${CHECK}.right`, 'substring', withCheck(onTitle('in', 'abc'))],
    [`${CHECK}.right`, 'never evaluated', withCheck(onTitle('==', title))],
    [`${RULE}.condition`, 'always skipped', withRule({ condition: onTitle('in', []) })],
    never(onTitle('==', 'a'), onTitle('==', 'b')),
    never(logical('and', onTitle('in', ['a']), onTitle('not in', ['a', 'b']))),
    never(onTitle('min', 5), onTitle('max', 4)),
    never(onTitle('>', 5), onTitle('<=', 5)),
    never(title, logical('not', title)),
    never(list('any', 'metadata.rights', compare('id', 'in', []))),
    never(compare(logical('and', title), '==', true)),
  ])('at %s: %s (%#)', (path, text, params) => {
    expect(reviewRules(params)).toEqual({ faults: [], warnings: one(path, text) });
  });

  it('knows the paths of a community', () => {
    const params = withRule({ checks: [field('children.allow'), field('metadata.webiste')] });
    expect(reviewRules(params, 'community').warnings).toEqual(
      one(`${RULE}.checks.1.path`, '"metadata.website"'),
    );
  });
});
