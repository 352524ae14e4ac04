import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readEntries } from './entries.js';

async function read(content, chunkSize = 65536, more = {}) {
  const bytes = Buffer.from(content);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const entries = [];
  const pages = [];
  const remarks = [];
  const origin = {
    name: 'f',
    remark: (line) => remarks.push(line),
    onSearchResponse: (page) => pages.push(page),
    ...more,
  };
  for await (const batch of readEntries(Readable.from(chunks), origin)) entries.push(...batch);
  return {
    pages,
    remarks,
    entries,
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
      expect(JSON.stringify(result.entries.map(({ json }) => JSON.parse(json())))).toBe(
        JSON.stringify(given),
      );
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

describe('a legacy encoding', () => {
  // The last byte of the Japanese and Chinese titles is that of a backslash.
  const TITLES = [
    ['windows-1251', 'Приливы', 'cff0e8ebe8e2fb'],
    ['koi8-r', 'Приливы', 'f0d2c9ccc9d7d9'],
    ['shift_jis', '例目表', '97e196da955c'],
    ['gbk', '潮汐乗', 'b3b1cfab815c'],
    ['euc-kr', '똠방각하€힣', '8c63b9e6b0a2c7cfa2e6c652'],
    ['big5', '成功', 'a6a8a55c'],
  ];
  const saved = (shape, hex) =>
    Buffer.from(
      shape(['a', 'b'].map((id) => ({ id, metadata: { title: 'TITLE' } }))).replaceAll(
        'TITLE',
        Buffer.from(hex, 'hex').toString('latin1'),
      ),
      'latin1',
    );
  const titles = ({ records }) => records.map(({ metadata }) => metadata.title);

  it.each(TITLES)('%s is read in every shape when it is named', async (encoding, title, hex) => {
    for (const shape of SHAPES) {
      for (const chunkSize of [1, 7, 65536]) {
        const result = await read(saved(shape, hex), chunkSize, { encoding });
        expect([titles(result), result.faults, result.remarks]).toEqual([[title, title], [], []]);
      }
    }
  });

  it.each(TITLES)('%s is remarked on once when it is not, and never passes for text', async (_, __, hex) => {
    for (const shape of SHAPES) {
      const { remarks, faults, entries } = await read(saved(shape, hex));
      expect(remarks).toEqual([expect.stringMatching(/^f: is not UTF-8.*Windows-1252.*--encoding/)]);
      expect(faults.join()).not.toContain('backslash');
      expect(entries.filter(({ fault, assumed }) => !fault && !assumed)).toEqual([]);
    }
  });

  it.each(TITLES)('%s is not forced on UTF-8', async (encoding, title) => {
    const result = await read(JSON.stringify({ metadata: { title } }), 3, { encoding });
    expect([titles(result), result.remarks]).toEqual([[title], [expect.stringContaining('text in UTF-8')]]);
  });

  it('is found after much ASCII, and read to the end', async () => {
    const padding = `${JSON.stringify({ metadata: { title: 'x'.repeat(100_000) } })}\n`;
    const part = Buffer.concat([Buffer.from(padding), saved(SHAPES[1], '955c')]);
    const result = await read(Buffer.concat([part, part, part]), 4099, { encoding: 'shift_jis' });
    expect(titles(result).filter((title) => title.length < 9)).toEqual(Array(6).fill('表'));
  });

  it('reads ISO-2022-JP, though all its bytes are ASCII', async () => {
    const result = await read(saved(SHAPES[0], '1b2442493d1b2842'), 5, { encoding: 'iso-2022-jp' });
    expect(titles(result)).toEqual(['表', '表']);
  });

  it.each(['shift_jis', 'utf-8'])('bytes that %s lacks cost their record only', async (encoding) => {
    const lines = Buffer.from('{"id":"a"}\n{"id":"\x81 "}\n{"id":"c"}', 'latin1');
    const { records, faults } = await read(lines, 99, { encoding });
    expect([ids(records), faults]).toEqual([
      'ac',
      [`f:2 it is not valid ${encoding}, which --encoding names`],
    ]);
  });

  it('is not blamed for UTF-8 that is cut short, or for other damage', async () => {
    expect(await read(Buffer.from('{"id":"é').subarray(0, -1))).toMatchObject({ remarks: [] });
    const { faults } = await read(Buffer.from('{"id":"caf\xe9" "n":1}', 'latin1'));
    expect(faults).toEqual([expect.stringContaining('expected a comma')]);
  });

  it('counts as assumed only for records with more than ASCII', async () => {
    for (const shape of SHAPES) {
      const { entries } = await read(Buffer.from(shape([{ id: 'caf\xe9' }, { id: 'cafe' }]), 'latin1'));
      expect(entries.map(({ assumed }) => assumed)).toEqual([true, false]);
    }
  });

  it('is named when it is ISO-2022-JP', async () => {
    expect((await read(saved(SHAPES[0], '1b2442493d1b2842'))).faults).toEqual(
      Array(2).fill(expect.stringContaining('--encoding iso-2022-jp')),
    );
  });
});

it('keeps the text of a record with its numbers unrounded, in every shape', async () => {
  for (const shape of SHAPES) {
    const text = shape([{ n: 1 }, { n: 2 }]).replace(/("n": ?)(\d)/g, '$1429580672012345678$2');
    const { entries } = await read(text);
    expect(entries.map(({ json }) => json().replace(/\s/g, ''))).toEqual([
      '{"n":4295806720123456781}',
      '{"n":4295806720123456782}',
    ]);
  }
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
  ['{"titles":[{"title":"T"}],"publicationYear":2020}', 'DataCite'],
  ['{"data":[{"type":"dois","attributes":{}}]}', 'DataCite'],
  ['<?xml version="1.0"?>\n<resource\n xmlns="http://datacite.org/schema/kernel-4"/>', 'DataCite XML'],
  ['<OAI-PMH><resource xmlns="http://datacite.org/schema/kernel-4"/></OAI-PMH>', 'OAI-PMH'],
  ['<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"/>', 'Dublin Core'],
  ['<record xmlns="http://www.loc.gov/MARC21/slim"/>', 'MARCXML'],
  ['<project><name>Tides</name></project>', 'XML'],
  ['<html>\n<script>\n{"metadata":{"title":"T"}}\n</script>', 'a web page'],
  ['% Exported\n@dataset{doe_2024,\n  title =\n{"Tides"},\n}', 'BibTeX'],
  ['TY  - DATA\r\nTI  - Tides\r\nER  - \r\n', 'RIS'],
  ['@prefix dcat: <http://www.w3.org/ns/dcat#> .', 'Turtle'],
  ['# Policy\nrules:\n  - id: a\n', 'a rule file'],
  ['- check_id: file_formats\n', 'a rule file'],
])('names what is not a record: %#', async (content, name) => {
  for (const chunkSize of [1, 65536]) {
    expect(await read(content, chunkSize)).toMatchObject({
      records: [],
      faults: [expect.stringContaining(name)],
    });
  }
});

it.each([
  ['CodeMeta', { '@context': ['https://doi.org/10.5063/schema/codemeta-2.0', 'http://schema.org'] }],
  ['RO-Crate', { '@context': ['https://w3id.org/ro/crate/1.2/context', { x: 'http://schema.org/x' }] }],
  ['schema.org', { '@context': { '@vocab': 'https://schema.org/' }, '@type': 'Dataset' }],
  ['JSON-LD', { '@graph': [] }],
  ['npm', { name: 'tides', version: '1.0.0' }],
  ['npm', { name: 'tides', version: '1.0.0', metadata: { team: 'sea' } }],
  ['npm', { private: true, dependencies: {} }],
  ['CSL', { type: 'dataset', title: 'T', issued: { 'date-parts': [[2024]] } }],
  ['Crossref', { status: 'ok', 'message-type': 'work', message: {} }],
  ['Dublin Core', { titles: ['T'], types: ['dataset'] }],
  ['Dataverse', { datasetVersion: {} }],
  ['DSpace', { metadata: { 'dc.title': [] } }],
  ['Jupyter', { nbformat: 4, cells: [], metadata: { title: 'T' } }],
  ['Frictionless', { name: 'tides', version: '1', resources: [{ path: 'a.csv' }] }],
  ['a community', { slug: 'sea', metadata: { title: 'Sea' } }],
  ['a community', { id: 'sea', access: { visibility: 'public' }, metadata: { title: 'Sea' } }],
  ['a request', { type: 'community-inclusion', topic: { record: 'a' }, receiver: { community: 'b' } }],
  ['list of files', { enabled: true, entries: [] }],
  ['a rule file', { rules: [] }],
  ['a rule file', { check_id: 'file_formats' }],
  ['a report', { id: 'a', source: 'f:1', outcome: 'passed', diagnostics: [] }],
])('names %s among records, in every shape: %j', async (name, document) => {
  for (const shape of SHAPES) {
    const { records, faults } = await read(shape([a, document, b]));
    expect([ids(records), faults]).toEqual(['ab', [expect.stringContaining(name)]]);
  }
});

it.each([
  ['legacy format', { conceptrecid: '1', metadata: { title: 'T' } }],
  ['deposit format', { metadata: { upload_type: 'dataset' } }],
  ['.zenodo.json', { title: 'T', creators: [{ name: 'Doe, Jo' }] }],
  ['.zenodo.json', { upload_type: 'software' }],
  ['deposit format', { metadata: { title: 'T', creators: [{ name: 'Doe, Jo', affiliation: 'U' }] } }],
  ['deposit format', { metadata: { creators: [{ name: 'Doe, Jo' }], license: 'mit' } }],
  ['CFF', { 'cff-version': '1.2.0', title: 'T' }],
])('converts %s among records, in every shape: %j', async (name, document) => {
  for (const shape of SHAPES) {
    const { entries, faults } = await read(shape([a, document, b]));
    expect(faults).toEqual([]);
    expect(entries.map(({ conversion }) => conversion?.format)).toEqual([
      undefined,
      expect.stringContaining(name),
      undefined,
    ]);
    expect(JSON.parse(entries[1].json()).metadata.publisher).toBe('Zenodo');
  }
});

it('goes by the name of a file only where the content does not tell', async () => {
  const named = (name, document) => read(JSON.stringify(document), 99, { name });
  expect((await named('x/.zenodo.json', { license: 'MIT' })).records).toMatchObject([
    { metadata: { rights: [{ id: 'mit' }] } },
  ]);
  expect((await named('x/codemeta.json', { license: 'MIT' })).faults).toEqual([
    expect.stringContaining('CodeMeta'),
  ]);
  expect((await named('codemeta.json', a)).records).toEqual([a]);
});

it.each([
  {},
  { metadata: {} },
  { metadata: { creators: [{ name: 'A' }, { person_or_org: {} }], keywords: [] } },
  { pids: {}, metadata: { creators: [{ name: 'A' }], keywords: [] } },
  { title: 'T', version: '1', creators: [{ person_or_org: { name: 'A' } }] },
  { '@context': 'https://schema.org', name: 'N', version: '1', rules: [], metadata: { title: 'T' } },
  { slug: 'tides', metadata: { title: 'T', creators: [] } },
  { slug: 'tides', access: { record: 'public' }, metadata: { title: 'T' } },
  { parent: { communities: { entries: [{ slug: 'sea', access: { visibility: 'public' } }] } }, metadata: {} },
])('takes %j for a record', async (document) => {
  expect(await read(JSON.stringify(document))).toMatchObject({ records: [document], faults: [] });
});
