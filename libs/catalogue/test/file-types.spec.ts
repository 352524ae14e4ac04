import { compileCheck, parseCheck, withFiles } from '../../../test/support/run-check.js';

describe('file-types', () => {
  const document = withFiles('a.XLSX', 'b.csv', 'c.psd', 'd.doc.gz', 'e.unknown', 'f');

  it.each([
    [['tabular'], ['a.XLSX']],
    [
      ['image', 'text'],
      ['c.psd', 'd.doc.gz'],
    ],
    [['audio', 'video', 'archive'], []],
  ])('for %j refuses %j', (types, keys) => {
    const { diagnostics } = compileCheck('file-types', { types }).run(document);
    expect(diagnostics.map(({ error_path }) => error_path[0])).toEqual(
      keys.map((key) => `files.entries.${key}`),
    );
  });

  it('suggests .csv for .xlsx, which then passes', () => {
    const check = compileCheck('file-types', { types: ['tabular'] });
    expect(check.run(withFiles('a.xlsx')).diagnostics[0].action.message).toContain('.csv');
    expect(check.run(withFiles('a.csv')).rules).toMatchObject([{ outcome: 'passed' }]);
  });

  it.each([
    [{}, 'params.types'],
    [{ types: [] }, 'params.types'],
    [{ types: ['image', 'tabluar'] }, 'params.types.1'],
  ])('refuses %j and lists the kinds', (params, path) => {
    expect(parseCheck('file-types', params).faults).toEqual([
      { path, message: expect.stringContaining('tabular, text') },
    ]);
  });
});
