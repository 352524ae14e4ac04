import { factsOf } from '../../../../test/support/inspecting.js';
import { workbookOf, zipOf } from '../../../../test/support/packing.js';

const _ = undefined;
const tablesOf = async (sheets, parts?) => (await factsOf('w.xlsx', await workbookOf(sheets, parts))).tables;

test('gives each sheet that has a table, with its faults where a spreadsheet shows them', async () => {
  const tables = await tablesOf({
    Counts: [['a', _, 'a'], [1, 2, 3], [], [null, null], [4, 5, 6, _, 7]],
    Empty: [[null]],
    README: [['Write to jo@example.org'], [], ['a', 'b']],
  });
  expect(tables).toMatchObject([{ sheet: 'Counts', labels: ['a', '', 'a'], rows: 2 }]);
  expect(tables[0].faults).toEqual([
    { kind: 'duplicate-label', row: 1, column: 3, count: 1 },
    { kind: 'blank-label', row: 1, column: 2, count: 1 },
    { kind: 'blank-row', row: 3, count: 2 },
    { kind: 'extra-cell', row: 5, column: 5, count: 1 },
  ]);
});

test.each([
  ['empty cells', [['a', 'b', 'c'], [1], [_, 2]]],
  ['styled rows below the table', [['a', 'b', null], [1, 2], [null], [null, null]]],
  ['a title and a margin', [[_, 'Tides'], [], [_, 'a', 'b'], [_, 1, 2]]],
  [
    'an empty column between two tables',
    [
      ['a', 'b', _, 'c'],
      [1, 2, _, 3],
    ],
  ],
])('%s are no fault', async (_name, rows) => {
  expect(await tablesOf({ Sheet: rows })).toMatchObject([
    { faults: [], labels: expect.arrayContaining(['a', 'b']) },
  ]);
});

test('reads inline and rich text, prefixed tags, cells without an address and formulas without a result', async () => {
  const sheet = `<x:worksheet xmlns:x="x"><x:sheetData>
    <x:row><x:c t="inlineStr"><x:is><x:r><x:t>he</x:t></x:r><x:r><x:t>ight</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c>
      <x:c t="str"><x:f>A1</x:f><x:v>R&amp;D</x:v></x:c></x:row>
    <x:row><x:c><x:f>1+1</x:f></x:c></x:row><x:row><x:c><x:v>1</x:v></x:c></x:row></x:sheetData></x:worksheet>`;
  expect(await tablesOf({ Sheet: [] }, { 'xl/worksheets/sheet0.xml': sheet })).toMatchObject([
    { labels: ['height', 'R&D'], rows: 2, faults: [] },
  ]);
});

test('a wide sheet is a table whatever its name', async () => {
  expect(
    await tablesOf({
      Metadata: [
        ['id', 'a', 'b'],
        [1, 2, 3],
      ],
    }),
  ).toMatchObject([{ sheet: 'Metadata', rows: 1 }]);
});

test('reads one inside an archive', async () => {
  const zip = await zipOf({
    'w.xlsx': await workbookOf({
      Sheet: [
        ['a', 'a'],
        [1, 2],
      ],
    }),
  });
  expect((await factsOf('a.zip', zip)).members).toMatchObject([
    { tables: [{ faults: [{ kind: 'duplicate-label' }] }] },
  ]);
});

test('says why one cannot be read, and does not blame the archive around it', async () => {
  const cut = (await workbookOf({ Sheet: [['a']] })).subarray(0, 300);
  expect(await factsOf('w.xlsx', cut)).toMatchObject({
    unread: 'it is damaged',
    malformed: expect.any(String),
  });
  expect((await factsOf('a.zip', await zipOf({ 'w.xlsx': cut }))).damage).toBeUndefined();
  const locked = Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(600)]);
  expect((await factsOf('w.xlsx', locked)).unread).toContain('password');
});
