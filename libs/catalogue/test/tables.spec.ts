import { findingsOn, resultOn, saying } from '../../../test/support/inspecting.js';
import { tarOf, workbookOf, zipOf } from '../../../test/support/packing.js';

const on = (files, params?) => findingsOn(files, 'tables', params);

test('a finding is on the file, names the member, row and column, and groups repeats', async () => {
  const zip = await zipOf({ 'd/t.csv': `id,name,age\n1,a,2\n${'2,b\n'.repeat(213)}` });
  expect((await resultOn({ 'a.zip': zip }, 'tables')).diagnostics).toMatchObject([
    {
      rule_id: 'missing-cell',
      error_path: ['files.entries.a.zip'],
      message:
        'd/t.csv in a.zip has too few cells in row 3, which ends before column 3 ("age"), and 212 more rows. Give each row 3 cells, empty ones included.',
    },
  ]);
});

test('has each of its rules, and leaves out what is skipped', async () => {
  const files = { 't.tsv': Buffer.from('a\t\ta\n1\t2\t3\n\n\xe9\n1\t2\t3\t4\n', 'latin1') };
  const rules = ['blank-label', 'duplicate-label', 'blank-row', 'missing-cell', 'extra-cell', 'not-utf8'];
  expect(await on(files)).toEqual(saying(...rules));
  expect(await on(files, { skip: rules.slice(1) })).toEqual(
    saying('blank-label: t.tsv has no label in row 1 for column 2.'),
  );
});

test('names the sheet', async () => {
  expect(
    await on({
      'w.xlsx': await workbookOf({
        Fine: [['a']],
        Counts: [
          ['a', 'a'],
          [1, 2],
        ],
      }),
    }),
  ).toEqual(saying('The sheet "Counts" of w.xlsx repeats'));
});

test('an archive of many broken tables has a few findings', async () => {
  const tar = tarOf(Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.csv`, 'a,a\n1,2'])));
  expect((await on({ 'a.tar': tar })).slice(9)).toEqual(
    saying('9.csv in a.tar', 'a.tar has 20 more findings of this kind.'),
  );
});

test('says what it has not read, and nothing of other files', async () => {
  const files = {
    'a.7z': '7z\xbc',
    'a.csv.xz': 'x',
    'a.png': 'x',
    'a.xls': 'x',
    'a.zip': await zipOf({ 't.csv.gz': 'x', '__MACOSX/._t.csv': '\0' }),
    'b.csv': '%PDF-1.4',
  };
  const { diagnostics, partial } = await resultOn(files, 'tables');
  expect(diagnostics.map(({ severity, error_path }) => `${severity} ${error_path}`).sort()).toEqual(
    ['a.7z', 'a.csv.xz', 'a.xls', 'a.zip', 'b.csv'].map((key) => `info files.entries.${key}`),
  );
  expect(partial).toBe(true);
});
