import { applyAction } from '#rules';
import { compileCheck, parseCheck } from '../../../test/support/run-check.js';

const record = (rights, type = 'dataset') => ({ metadata: { rights, resource_type: { id: type } } });

describe('license-type', () => {
  it.each([
    [['cc'], ['CC-BY-4.0'], 'passed'],
    [['cc'], ['mit', 'cc0-1.0'], 'passed'],
    [['cc'], ['cc-by'], 'passed'],
    [['OSI'], ['Apache-2.0'], 'passed'],
    [['MIT', 'house-licence'], ['house-licence'], 'passed'],
    [['cc'], ['cc-made-up'], 'failed'],
    [['cc'], ['cc'], 'failed'],
    [['osi'], ['cc-by-4.0', 'wtfpl'], 'failed'],
    [['mit'], ['mit-0'], 'failed'],
    [['mit'], [], 'failed'],
  ])('for %j, %j has %s', (types, ids, outcome) => {
    const { rules } = compileCheck('license-type', { types }).run(record(ids.map((id) => ({ id }))));
    expect(rules).toMatchObject([{ outcome }]);
  });

  it('judges only the stated resource types', () => {
    const check = compileCheck('license-type', { types: ['cc'], resource_types: ['dataset'] });
    expect(check.run(record([], 'software')).rules).toMatchObject([{ outcome: 'skipped' }]);
    expect(check.run(record([{ id: 'mit' }])).diagnostics[0].values).toEqual([
      { path: 'metadata.resource_type.id', value: 'dataset' },
      { path: 'metadata.rights.0.id', value: 'mit' },
    ]);
    expect(check.reads).toEqual(['metadata.resource_type.id', 'metadata.rights']);
  });

  it.each([[undefined], [[{ id: 'other' }]], [['junk']], ['junk']])(
    'offers choices that all clear %j',
    (rights) => {
      const check = compileCheck('license-type', { types: ['cc', 'osi', 'ODbL-1.0'] });
      const [action] = check.run(record(rights)).actions;
      const outcomes = action.arguments[1].map(
        (choice) => check.run(applyAction(record(rights), action, choice)).rules[0].outcome,
      );
      expect(new Set(outcomes)).toEqual(new Set(['passed']));
    },
  );

  it('warns of an id that SPDX does not have', () => {
    expect(parseCheck('license-type', { types: ['cc', 'apache2.0'] }).warnings).toEqual([
      { path: 'params.types.1', message: expect.stringContaining('"apache-2.0"') },
    ]);
  });
});
