import { compare, field, list, logical } from '../../../test/support/expressions.js';
import { compileExpression } from './expression.js';
import { COMPARISON_OPERATORS } from './language.js';

const passes = (expression, document) => compileExpression(expression).test(document);

describe('comparison', () => {
  // The operator, its literal, values that pass and values that fail.
  // prettier-ignore
  const cases = [
    ['==', 1, [1], ['1', true, [1], null]],
    ['==', { a: [1], b: null }, [{ b: null, a: [1] }], [{ a: [1] }, { a: [1], c: null }, []]],
    ['!=', '', ['a', null, []], ['']],
    ['in', ['a', null, [1]], ['a', null, [1]], ['A', 1, ['a']]],
    ['in', 'ocean', ['cea', ''], ['sea', 1, null]],
    ['in', { a: 1 }, ['a'], ['toString', 1, ['a']]],
    ['not in', ['a'], ['b', null, ['a']], ['a']],
    ['not in', 'ocean', ['sea'], ['cea', 1]],
    ['~=', 'sea', ['seabed', ['sea'], { sea: 1 }], ['Sea', ['seabed'], 3, null]],
    ['!~=', 'sea', ['land', [], {}], ['seabed', ['sea'], 3, null]],
    ['!~=', 1, [[2], { a: 1 }], ['text', [1]]],
    ['^=', 'cc-', ['cc-by'], ['acc-', ['cc-']]],
    ['!^=', 'cc-', ['mit'], ['cc-by', 1, null]],
    ['$=', '.0', ['4.0'], ['.01', 4]],
    ['!$=', '.0', ['mit'], ['4.0', []]],
    ['min', 2, [2, 'ab', [1, 2]], [1.5, '🌊', [1], { a: 1, b: 2 }, true]],
    ['max', 1, [1, '🌊', '\ud800', []], [2, 'ab', {}, null]],
    ['<', 5, [4.5], [5, '4', [], null]],
    ['<=', 5, [5], [6]],
    ['>', 5, [6], [5, '2020']],
    ['>=', 5, [5], [4]],
    ['<', '2020-06-15', ['2020-06-14', '2020-05', '2019', '2020-06-15T01:00:00+02:00'], ['2020-06-15', '2020', 1]],
    ['<=', '2020', ['2020-12-31', '2020', '2018/2020'], ['2021-01-01', '2020/2021', '2019-02-30', 'soon']],
    ['>', '2020', ['2021-01-01'], ['2020-12-31T23:59:59Z', '0099']],
    ['>=', '2020-01-01', ['2020', '2020-01-01T00:00:00.000000+00:00'], ['2019-12-31', '2019/2021']],
    ['matches', '^v\\d+$', ['v12'], ['v', 'V1', 'v1\nx', 1]],
    ['matches', '(?i)sea', ['The SEAbed'], ['land']],
    ['matches', '^(a+)+$', ['aaa'], [`${'a'.repeat(5000)}!`]],
    ['is', 'orcid', ['0000-0002-1825-0097'], ['0000-0002-1825-0098', null]],
  ];

  it.each(cases)('%s %j', (operator, right, passing, failing) => {
    const holds = (x) => passes(compare('x', operator, right), { x });
    expect([...passing, ...failing].filter(holds)).toEqual(passing);
    expect(passes(compare('x', operator, right), {})).toBe(false);
  });

  it('has cases for every operator', () => {
    expect(new Set(cases.map(([operator]) => operator))).toEqual(new Set(COMPARISON_OPERATORS));
  });
});

describe('other expressions', () => {
  const document = {
    empty: [],
    none: null,
    text: 'abc',
    tags: ['a', 'b'],
    deep: { a: { b: { c: 0 } }, 0: 1 },
  };
  const isA = compare('.', '==', 'a');

  it.each([
    [field('none'), true],
    [field('tags.1'), true],
    [field('deep.0'), true],
    [field('deep.a.b.c'), true],
    [field('tags.2'), false],
    [field('tags.length'), false],
    [field('text.0'), false],
    [field('constructor'), false],
    [field('deep.__proto__'), false],
    [logical('and'), true],
    [logical('and', field('text'), field('tags'), field('gone')), false],
    [logical('or'), false],
    [logical('or', field('gone'), field('text')), true],
    [logical('not', field('gone')), true],
    [logical('not', field('text')), false],
    [list('exists', 'tags', field('ignored')), true],
    [list('exists', 'empty'), false],
    [list('exists', 'text'), false],
    [list('any', 'tags', isA), true],
    [list('any', 'empty', isA), false],
    [list('all', 'tags', isA), false],
    [list('all', 'empty', isA), true],
    [list('all', 'gone', isA), false],
    [list('none', 'tags', isA), false],
    [list('none', 'tags', compare('.', '==', 'z')), true],
    [list('none', 'empty', isA), true],
    [list('none', 'gone', isA), false],
    [compare(list('exists', 'tags'), 'min', 2), true],
    [compare(compare('text', 'min', 4), 'max', 5), false],
    [compare(compare('text', 'min', 1), 'max', 5), true],
  ])('%j is %s', (expression, expected) => {
    expect(passes(expression, document)).toBe(expected);
  });
});
