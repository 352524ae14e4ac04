import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { factsOf } from '../../../test/support/inspecting.js';
import { tarOf, workbookOf, zipOf } from '../../../test/support/packing.js';

const TABLE = 'Title\nid;"na\nme";größe\r\n1;"a ""b""";jo@example.org\n\n2;x\n'.repeat(3);

const mangling = fc.record({
  cut: fc.option(fc.nat()),
  changes: fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 255, 34, 10), fc.nat(255))), {
    maxLength: 6,
  }),
  chunk: fc.constantFrom(37, 65_536),
});

function mangled(original: Buffer, { cut, changes }) {
  const bytes = Buffer.from(original);
  for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
  return bytes.subarray(0, cut === null ? undefined : cut % bytes.length);
}

const workbook = () =>
  workbookOf({
    Sheet: [
      ['a', 'b'],
      [1, 'x'],
    ],
  });
const members = async () => ({
  'README.html': '<p>Hello',
  't.csv': TABLE,
  [`${'d/'.repeat(150)}w.xlsx`]: await workbook(),
});

test.each([
  ['t.csv', () => TABLE],
  ['t.tsv', () => Buffer.from(`\ufeff${TABLE.replaceAll(';', '\t')}`, 'utf16le')],
  ['t.csv.gz', () => gzipSync(TABLE)],
  ['w.xlsx', workbook],
  ['a.zip', async () => zipOf(await members())],
  ['stored.zip', async () => zipOf(await members(), { compress: false, forceZip64Format: true })],
  ['a.tar', async () => tarOf(await members())],
  ['a.tgz', async () => gzipSync(tarOf(await members()))],
  ['a.json', () => '{"a": [1, {"b": "é\\n"}], "c": null}'],
  ['a.xml', () => '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a b="c">&e;<![CDATA[x]]></a>'],
])('%s, cut and mangled, gives facts that can be stored', async (name, make) => {
  const original = Buffer.from(await make());
  const property = fc.asyncProperty(mangling, async (how) => {
    const facts = await factsOf(name, mangled(original, how), how.chunk);
    expect(facts.type).toEqual(expect.any(String));
    expect(JSON.stringify(facts)).not.toMatch(/(?<!\\)\\u(0000|d[89a-f])|jo@example\.org"/);
  });
  await fc.assert(property, { seed: 11, numRuns: 250 });
});

test('a workbook with mangled XML in a sound zip gives facts', async () => {
  const sheet = Buffer.from(
    '<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="9"><c r="B9"><v>1</v></c></row></sheetData></worksheet>',
  );
  const property = fc.asyncProperty(mangling, async (how) => {
    const facts = await factsOf(
      'w.xlsx',
      await workbookOf({ Sheet: [['a']] }, { 'xl/worksheets/sheet0.xml': mangled(sheet, how) }),
    );
    expect(facts.tables ?? facts.malformed).toBeDefined();
  });
  await fc.assert(property, { seed: 11, numRuns: 150 });
});

test('a well-formed table has its rows and no fault, however it is written and however its chunks come', async () => {
  const cell = fc.string({
    unit: fc.constantFrom('x', '1', 'é', '水', ' ', ',', ';', '\t', '"', '\n'),
    maxLength: 5,
  });
  const table = fc
    .integer({ min: 2, max: 5 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
  const written = fc.tuple(
    table,
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n'),
    fc.integer({ min: 1, max: 50 }),
  );
  const property = fc.asyncProperty(written, async ([rows, delimiter, end, chunk]) => {
    const labels = rows[0].map((_, at) => `c${at}`);
    const quoted = (value) =>
      /[\n"]/.test(value) || value.includes(delimiter) ? `"${value.replaceAll('"', '""')}"` : value;
    const lines = [labels, ...rows.map(([first, ...rest]) => [`r${first}`, ...rest])].map(
      (cells) => cells.map(quoted).join(delimiter) + end,
    );
    expect((await factsOf('t.csv', lines.join(''), chunk)).tables).toMatchObject([
      { delimiter, labels, rows: rows.length, faults: [] },
    ]);
  });
  await fc.assert(property, { seed: 11, numRuns: 400 });
});

test.each([
  ['%PDF-1.7\n', 'pdf'],
  ['\x89HDF\r\n\x1a\n', 'h5'],
  [`${'\0'.repeat(512)}\x89HDF\r\n\x1a\n`, 'h5'],
  ['CDF\x01\0\0', 'nc'],
  ['SIMPLE  =                    T', 'fits'],
  ['\x93NUMPY\x01\0', 'npy'],
  ['\xff\xd8\xff\xe0\0\x10JFIF\0', 'jpg'],
  [' <!DOCTYPE html><p>', 'html'],
  ['ID3,name\n', 'text'],
  ['\x01\x02\x03\x04\x05', 'binary'],
  ['', 'empty'],
])('%j is %s', async (start, type) => {
  expect(await factsOf('file', Buffer.from(start, 'latin1'))).toEqual({ type });
});
