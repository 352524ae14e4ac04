import { compare, field, list, logical } from '../../../test/support/expressions.js';
import { applyAction, compileRules } from './index.js';

const compile = (rule) => compileRules({ rules: [{ id: 'r', ...rule }] });
const run = (check, document, rule = {}) => compile({ checks: [check], ...rule }).run(document);
const missing = (path) => ({ path, value: null, missing: true });

describe('results', () => {
  it('reports the condition, the offending leaf and a choice of values', () => {
    const rules = compile({
      title: 'Open data',
      message: 'Use a CC licence.',
      level: 'failure',
      condition: compare('metadata.resource_type.id', '==', 'dataset'),
      checks: [list('any', 'metadata.rights', compare('id', 'in', ['cc-by-4.0', 'cc0-1.0']))],
    });
    const title = 'Choose a value for metadata.rights.0.id';
    expect(rules.run({ metadata: { resource_type: { id: 'dataset' }, rights: [{ id: 'mit' }] } })).toEqual({
      diagnostics: [
        {
          rule_id: 'r',
          message: 'Use a CC licence.',
          severity: 'error',
          error_path: ['metadata.rights'],
          values: [
            { path: 'metadata.resource_type.id', value: 'dataset' },
            { path: 'metadata.rights.0.id', value: 'mit' },
          ],
          action: { message: title, index: 0 },
        },
      ],
      actions: [
        {
          title,
          command: 'set_field_options',
          arguments: ['metadata.rights.0.id', ['cc-by-4.0', 'cc0-1.0']],
        },
      ],
      rules: [{ id: 'r', title: 'Open data', outcome: 'failed' }],
    });
    expect(rules.run({}).rules[0].outcome).toBe('skipped');
    expect(rules.required).toBe(true);
  });

  it('gives one diagnostic for each failing check, which share the stated fix', () => {
    const fix = { title: 'Fill in', command: 'set_field', arguments: ['a', 1] };
    const { diagnostics, actions } = compile({ checks: ['a', 'b', 'c'].map(field), fix }).run({ b: 1 });
    expect(diagnostics.map(({ error_path, action }) => [error_path[0], action.index])).toEqual([
      ['a', 0],
      ['c', 0],
    ]);
    expect(actions).toEqual([fix]);
  });

  it('is not required without an error rule that has checks', () => {
    expect(compile({ level: 'error', checks: [] }).required).toBe(false);
    expect(compile({ level: 'warn', checks: [field('a')] }).required).toBe(false);
  });

  it('reads only the outermost paths', () => {
    const checks = [field('a.b'), field('a-b'), list('any', 'l', field('inner')), compare('c.d', '==', 1)];
    expect(compile({ condition: field('a'), checks }).reads).toEqual(['a-b', 'a', 'c.d', 'l']);
  });

  it.each([
    [logical('and', field('here'), logical('or', field('b'), field('c'))), {}, ['b']],
    [logical('not', logical('or', field('gone'), field('here'))), {}, ['here']],
    [compare(list('exists', 'l'), 'min', 2), {}, ['l']],
    [logical('or'), {}, ['metadata']],
    [field('a'), { error_path: 'x' }, ['x']],
    [field('a'), { error_path: ['x', 'y'] }, ['x', 'y']],
  ])('finds the field of %j with %j', (check, rule, expected) => {
    expect(run(check, { here: 1 }, rule).diagnostics[0].error_path).toEqual(expected);
  });
});

describe('values', () => {
  const [ada, bo, cy] = [
    { name: 'Ada', ids: [{ scheme: 'orcid' }] },
    { name: 'Bo' },
    { name: 'Cy', ids: [] },
  ];
  const document = { people: [ada, bo, cy], title: 'T' };
  const hasId = (scheme) => list('any', 'ids', compare('scheme', '==', scheme));
  const lacking = [
    { path: 'people.1', value: bo },
    { path: 'people.2', value: cy },
  ];

  it.each([
    [field('gone.away'), [missing('gone.away')]],
    [list('any', 'gone', field('a')), [missing('gone')]],
    [list('all', 'people', hasId('orcid')), lacking],
    [
      list('all', 'people', hasId('gnd')),
      [{ path: 'people.0', value: ada }, { path: 'people.0.ids.0.scheme', value: 'orcid' }, ...lacking],
    ],
    [list('none', 'people', compare('name', '^=', 'B')), [{ path: 'people.1.name', value: 'Bo' }]],
    [
      logical('not', list('any', 'people', compare('name', '==', 'Cy'))),
      [{ path: 'people.2.name', value: 'Cy' }],
    ],
    [logical('and', field('title'), field('a')), [missing('a')]],
    [logical('or', compare('title', 'min', 5), compare('title', '==', 'x')), [{ path: 'title', value: 'T' }]],
    [compare(list('exists', 'people'), 'max', 2), [{ path: 'people', value: document.people }]],
  ])('of %j', (check, values) => {
    expect(run(check, document).diagnostics[0].values).toEqual(values);
  });

  it('leaves out a list that the condition only needs to be there', () => {
    const result = run(list('all', 'people', hasId('orcid')), document, {
      condition: list('exists', 'people'),
    });
    expect(result.diagnostics[0].values).toEqual(lacking);
  });

  it('names each of 10,000 offending items', () => {
    const people = Array.from({ length: 10_000 }, (_, name) => ({ name }));
    expect(run(list('all', 'people', field('ids')), { people }).diagnostics[0].values).toHaveLength(10_000);
  });
});

describe('evident fixes', () => {
  const funded = list('any', 'l', compare('funder.id', '==', 'ec'));

  it.each([
    [compare('a.b', '==', 'x'), {}, 'set_field', ['a.b', 'x']],
    [compare('a', 'in', ['x', 'y']), { a: 'z' }, 'set_field_options', ['a', ['x', 'y']]],
    [
      logical('and', compare('a', 'in', ['x', 'y']), compare('a', '!=', 'y')),
      { a: 'z' },
      'set_field_options',
      ['a', ['x']],
    ],
    [funded, {}, 'set_field', ['l.0.funder.id', 'ec']],
    [funded, { l: [{ funder: { id: 'other' } }] }, 'set_field', ['l.1.funder.id', 'ec']],
    [list('all', 'l', compare('.', '==', 1)), { l: [1, 2] }, 'set_field', ['l.1', 1]],
    [logical('or', field('b'), compare('a', '==', 1)), {}, 'set_field', ['a', 1]],
  ])('clears %j on %j', (check, document, command, args) => {
    const [action] = run(check, document).actions;
    expect(action).toMatchObject({ command, arguments: args });
    const choice = command === 'set_field_options' ? args[1].at(-1) : undefined;
    expect(run(check, applyAction(document, action, choice)).diagnostics).toEqual([]);
  });

  it.each([
    [compare('a', '!=', ''), {}],
    [compare('a.b', '==', 1), { a: 'text' }],
    [compare('files.entries.a.size', '==', 1), {}],
    [list('all', 'l', compare('.', '==', 1)), { l: [2, 3] }],
    [logical('and', compare('a', '==', 1), compare('b', '==', 1)), {}],
  ])('offers none for %j on %j', (check, document) => {
    const { actions, diagnostics } = run(check, document);
    expect(actions).toEqual([]);
    expect(diagnostics[0]).not.toHaveProperty('action');
  });
});
