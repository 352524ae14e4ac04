import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readEntries } from './entries.js';

async function read(content, chunkSize = 65536) {
  const bytes = Buffer.from(content);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const entries = [];
  const pages = [];
  const origin = { name: 'f', onSearchResponse: (page) => pages.push(page) };
  for await (const batch of readEntries(Readable.from(chunks), origin)) entries.push(...batch);
  return {
    pages,
    sources: entries.map((entry) => entry.source),
    records: entries.filter((entry) => entry.record).map((entry) => entry.record),
    faults: entries.filter((entry) => entry.fault).map((entry) => `${entry.source} ${entry.fault}`),
  };
}

const pretty = (value) => JSON.stringify(value, null, 2);
const search = (hits) => ({ aggregations: { hits: [1] }, hits: { total: 3, hits }, links: { next: 'n' } });
const record = (id) => ({ id, metadata: { title: 'T', creators: [{ name: 'A' }, { name: 'B' }] } });
const [a, b, c] = ['a', 'b', 'c'].map(record);
const ids = (records) => records.map(({ id }) => id).join('');

const SHAPES = [
  (records) => records.map((item) => JSON.stringify(item)).join('\n'),
  (records) => `\n${records.map((item) => JSON.stringify(item)).join('\n \n')}\n\n`,
  (records) => records.map((item) => JSON.stringify(item)).join(''),
  (records) => records.map(pretty).join('\n'),
  (records) => JSON.stringify(records),
  (records) => pretty(records),
  (records) => `[\n${records.map((item) => JSON.stringify(item)).join(',\n')}\n]`,
  (records) => JSON.stringify(search(records)),
  (records) => pretty(search(records)),
  (records) => records.map((item) => JSON.stringify(search([item]))).join('\n'),
  (records) => pretty(records.map((item) => search([item]))),
];

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  (text) => Buffer.from(text.replaceAll('\n', '\r')),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

it('reads the same records whatever the shape, the encoding and the chunk borders', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],: \né€😀', 'hits') });
  const records = fc.array(
    fc.record({ id: text, metadata: fc.dictionary(text, fc.jsonValue({ maxDepth: 3 })) }),
  );
  const property = fc.asyncProperty(
    records,
    fc.constantFrom(...SHAPES),
    fc.constantFrom(...ENCODINGS),
    fc.boolean(),
    fc.integer({ min: 1, max: 300 }),
    async (given, shape, encode, gzip, chunkSize) => {
      fc.pre(given.length > 0);
      const bytes = encode(shape(given));
      const result = await read(gzip ? gzipSync(bytes) : bytes, chunkSize);
      expect(result.faults).toEqual([]);
      expect(JSON.stringify(result.records)).toBe(JSON.stringify(given));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('never passes over damage in silence', async () => {
  for (const text of [pretty([a, b]), pretty(search([a])), JSON.stringify([a, b]), pretty(a)]) {
    for (let at = 1; at < text.length; at++) {
      for (const damaged of [text.slice(0, at), text.slice(0, at) + text.slice(at + 1)]) {
        let valid = true;
        try {
          JSON.parse(damaged);
        } catch {
          valid = false;
        }
        expect([damaged, (await read(damaged)).faults.length === 0]).toEqual([damaged, valid]);
      }
    }
  }
});

it('reads Windows-1252, with the letters that Latin-1 lacks', async () => {
  const { records } = await read(Buffer.from('{"title":"\x93caf\xe9\x94 \x80"}', 'latin1'));
  expect(records).toEqual([{ title: '“café” €' }]);
});

it.each([
  ['Zo\xc3\xab M\xc3\xbcller\x92s', 'Zoë Müller’s'],
  ['\x93CAF\xc9\x94', '“CAFÉ”'],
])('tells UTF-8 with a stray byte from Windows-1252: %#', async (raw, title) => {
  expect((await read(Buffer.from(`{"title":"${raw}"}`, 'latin1'))).records).toEqual([{ title }]);
});

it('gives the line, and the place in a list', async () => {
  expect((await read('\n{}\r\n\r\n{}')).sources).toEqual(['f:2', 'f:4']);
  expect((await read('[{},{},\r\n{}]')).sources).toEqual(['f:1#1', 'f:1#2', 'f:2#3']);
});

it('hands over the links of a search response', async () => {
  expect((await read(pretty(search([a])), 7)).pages).toMatchObject([{ links: { next: 'n' } }]);
});

describe('a broken line', () => {
  const lines = [a, b, c].map((item) => JSON.stringify(item));
  const breakages = [
    '{"id": "x", "metadata": {',
    '{"id": "x',
    '{"id":',
    '{',
    'oops',
    '[INFO] go',
    "{'id': 1}",
    '7',
  ];

  it.each(breakages.flatMap((broken) => [0, 1, 3].map((at) => [broken, at])))(
    '%s after %i good ones costs only itself',
    async (broken, at) => {
      const { records, faults } = await read(lines.toSpliced(at, 0, broken).join('\n'));
      expect(ids(records)).toBe('abc');
      expect(faults).toEqual([expect.stringMatching(new RegExp(`^f:${at + 1} `))]);
    },
  );

  it.each([
    ['a quote', '"id": "b",', '"id": "b,', 17],
    ['a comma', '"id": "b",', '"id": "b"', 18],
    ['a brace', '"id": "b",\n    "metadata": {', '"id": "b",\n    "metadata":', 19],
  ])('that lacks %s in an indented array costs only its record', async (_what, good, bad, line) => {
    const { records, faults } = await read(pretty([a, b, c]).replace(good, bad));
    expect(ids(records)).toBe('ac');
    expect(faults).toEqual([expect.stringMatching(new RegExp(`^f:${line} not valid JSON`))]);
  });
});

it('does not take the parts of a broken record for records', async () => {
  const { records, faults } = await read('{\n "creators": [\n  {"name": "A"}\n  {"name": "B"}\n ]\n}');
  expect(records).toEqual([]);
  expect(faults).toEqual([expect.stringContaining('f:4 not valid JSON: expected a comma')]);
});

describe('limits', () => {
  const sized = (bytes) => `{"id":"x","pad":"${'p'.repeat(bytes - 19)}"}`;
  const nested = (depth) => `{"id":"x","n":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
  const layouts = [
    ['the first line', (item) => `${item}\r\n{"id":"a"}\n{"id":"b"}`],
    ['a later line', (item) => `{"id":"a"}\n${item}\r\n{"id":"b"}`],
    ['an array', (item) => `[{"id":"a"},${item},{"id":"b"}]`],
  ];

  it.each(layouts)('allow 16 MiB in %s, and no more', async (_where, layout) => {
    expect((await read(layout(sized(2 ** 24)))).records).toHaveLength(3);
    const { records, faults } = await read(layout(sized(2 ** 24 + 1)));
    expect(ids(records)).toBe('ab');
    expect(faults).toEqual([expect.stringContaining('16 MiB')]);
  });

  it.each(layouts)('allow 100 levels in %s, and no more', async (_where, layout) => {
    expect((await read(layout(nested(100)))).records).toHaveLength(3);
    for (const depth of [101, 100_000]) {
      const { records, faults } = await read(layout(nested(depth)));
      expect(ids(records)).toBe('ab');
      expect(faults).toEqual([expect.stringContaining('100 levels')]);
    }
  });
});

it.each([
  ['<!DOCTYPE html>\n<p>Hi</p>', 'a web page'],
  ['<?xml version="1.0"?>', 'XML'],
  ['id,title\n1,T\n2,U\n', 'not JSON'],
  [Buffer.from('fffe00007b000000', 'hex'), 'UTF-32'],
  [gzipSync('{"id":"a"}').subarray(0, 15), 'cut short'],
  ['{"status":403,"message":"Permission denied."}', 'error response'],
  ['{"conceptrecid":"1","metadata":{"title":"T"}}', 'Zenodo'],
  ['{"metadata":{"upload_type":"dataset"}}', 'Zenodo'],
  ['{"titles":[{"title":"T"}],"publicationYear":2020}', 'DataCite'],
  ['{"data":[{"type":"dois","attributes":{}}]}', 'DataCite'],
])('names what is not a record: %#', async (content, name) => {
  expect(await read(content)).toMatchObject({ records: [], faults: [expect.stringContaining(name)] });
});
