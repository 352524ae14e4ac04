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

  it.each([
    [
      {
        link: 'https://creativecommons.org/licenses/by/4.0/',
        title: { en: 'Creative Commons Attribution 4.0 International' },
      },
      'cc-by-4.0',
    ],
    [{ link: 'http://creativecommons.org/licenses/by-sa/3.0/de/deed.en' }, 'cc-by-sa-3.0-de'],
    [{ link: 'https://creativecommons.org/licenses/by-nc/4.0/legalcode.fr?ref=chooser' }, 'cc-by-nc-4.0'],
    [{ props: { url: 'https://creativecommons.org/publicdomain/zero/1.0' } }, 'cc0-1.0'],
    [{ link: 'https://opensource.org/licenses/MIT', title: { en: 'Our licence' } }, 'mit'],
    [{ link: 'https://spdx.org/licenses/BSD-3-Clause.html' }, 'bsd-3-clause'],
    [{ link: 'http://www.apache.org/licenses/LICENSE-2.0.txt' }, 'apache-2.0'],
    [{ title: { de: 'CC BY-NC-ND 4.0' } }, 'cc-by-nc-nd-4.0'],
    [{ title: { en: 'Attribution-NonCommercial-ShareAlike 4.0 International' } }, 'cc-by-nc-sa-4.0'],
    [{ title: { en: 'Namensnennung 4.0 International (CC BY 4.0)' } }, 'cc-by-4.0'],
    [{ title: 'CC0' }, 'cc0-1.0'],
    [{ title: { en: 'The MIT Licence' } }, 'mit'],
    [{ title: { en: 'Apache License, Version 2.0' } }, 'apache-2.0'],
  ])('says that %j lacks only the id %s, and offers it', (entry, id) => {
    const check = compileCheck('license-type', { types: ['cc', 'osi'] });
    const document = record([{ id: 'other' }, entry]);
    const { diagnostics, actions } = check.run(document);
    expect(diagnostics).toMatchObject([
      { message: expect.stringContaining(`Only its id is missing: ${id}.`) },
    ]);
    expect(applyAction(document, actions[0]).metadata.rights).toEqual([{ id: 'other' }, { id }]);
  });

  it.each([{ link: 'https://www.gnu.org/licenses/gpl-3.0.en.html' }, { title: { en: 'GNU GPLv3' } }])(
    'leaves the choice where %j may mean two',
    (entry) => {
      const [action] = compileCheck('license-type', { types: ['osi'] }).run(record([entry])).actions;
      expect(action.arguments[1].toSorted()).toEqual(['gpl-3.0-only', 'gpl-3.0-or-later']);
    },
  );

  it.each([
    { link: 'https://opensource.org/licenses/MIT' },
    { link: 'https://creativecommons.org/licenses/by-nc/4.0/', title: { en: 'CC BY 4.0' } },
    { link: 'https://example.org/licenses/by/4.0/' },
    { title: { en: 'CC BY 4.0, except the figures' } },
    { title: { en: 'CC BY 4.0 (except the figures)' } },
    { title: { en: 'All rights reserved' } },
  ])('does not take %j for an accepted licence', (entry) => {
    const { diagnostics } = compileCheck('license-type', { types: ['cc'] }).run(record([entry]));
    expect(diagnostics).toMatchObject([{ message: 'Choose a Creative Commons licence.' }]);
  });

  it('warns of an id that SPDX does not have', () => {
    expect(parseCheck('license-type', { types: ['cc', 'apache2.0'] }).warnings).toEqual([
      { path: 'params.types.1', message: expect.stringContaining('"apache-2.0"') },
    ]);
  });
});
