import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readEntries } from './entries.js';

async function read(content, name = 'f', chunkSize = 65536) {
  const bytes = Buffer.from(content);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const entries = [];
  for await (const batch of readEntries(Readable.from(chunks), { name, remark() {} })) entries.push(...batch);
  return entries;
}

const CFF = `# Cite\nauthors:\n${'  - name: Zoë\n'.repeat(60)}cff-version: 1.2.0\ntitle: >-\n  Tide\n  tool\nversion: 1.10\nabstract: ~\n`;
const HEAD = 'cff-version: 1.2.0\n';

it.each([
  ['UTF-8', CFF],
  ['a byte-order mark', `\ufeff${CFF}`],
  ['CRLF', CFF.replaceAll('\n', '\r\n')],
  ['CR', CFF.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${CFF}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CFF, 'latin1')],
  ['gzip', gzipSync(CFF)],
])('reads a CFF in %s, wherever the chunks end', async (form, content) => {
  for (const chunkSize of [1, 65536]) {
    const [{ record, source, assumed }, ...others] = await read(content, 'f', chunkSize);
    expect([source, assumed, others]).toEqual(['f:1', form === 'Windows-1252', []]);
    expect(record.metadata).toMatchObject({
      title: 'Tide tool',
      version: '1.10',
      creators: Array(60).fill({ person_or_org: { name: 'Zoë' } }),
    });
    expect(record.metadata).not.toHaveProperty('description');
  }
});

it('knows one without cff-version by its name', async () => {
  expect(await read('title: T\n', 'x/CITATION.cff')).toMatchObject([
    { record: { metadata: { title: 'T' } } },
  ]);
  expect(await read('title: T\n')).toMatchObject([{ fault: expect.stringContaining('not JSON') }]);
});

it('follows aliases and merges, however many authors share one', async () => {
  const [{ record }] = await read(
    `${HEAD}authors:\n- &jo {family-names: Doe, affiliation: U}\n${'- {<<: *jo, family-names: Roe}\n'.repeat(500)}`,
  );
  expect(record.metadata.creators[500]).toMatchObject({
    person_or_org: { name: 'Roe' },
    affiliations: [{ name: 'U' }],
  });
});

const bomb = (wrap) =>
  `${HEAD}a0: &a0 {x: y}\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} ${wrap(Array(9).fill(`*a${n}`).join())}\n`).join('')}`;

it.each([
  ['a colon', `${HEAD}\ntitle: Tides: a tool\n`, /^f:3 not valid YAML.*in quotes/],
  ['a no-break space', `${HEAD}message:\u00a0M\ntitle: T\n`, /no-break space/],
  ['a Markdown fence', `\`\`\`yaml\n${HEAD}\`\`\`\n`, /^f:1 .*fence/],
  ['too many tokens', `${HEAD}a: ${']'.repeat(500_000)}`, /400,000 YAML tokens/],
  ['a tab', `${HEAD}authors:\n\t- name: A\n`, /^f:3 not valid YAML/],
  ['a repeated key', `${HEAD}title: A\ntitle: B\n`, /^f:3 .*twice/],
  ['two documents', `${HEAD}---\n${HEAD}`, /^f:2 .*more than one document/],
  ['an alias of itself', `${HEAD}authors: &a [*a]\n`, /^f:2 .*anchor/],
  ['an alias bomb', bomb((list) => `[${list}]`), /aliases expand.*16 MiB/],
  ['a merge bomb', bomb((list) => `{<<: [${list}]}`), /aliases expand.*16 MiB/],
  ['deep nesting', `${HEAD}a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, /100 levels/],
  ['too many bytes', `${HEAD}abstract: ${'a'.repeat(2 ** 21)}`, /limit of 2 MiB/],
])('says what is wrong with %s', async (_what, text, expected) => {
  expect((await read(text)).map(({ source, fault }) => `${source} ${fault}`)).toEqual([
    expect.stringMatching(expected),
  ]);
});

it('gives a record or a fault with its line for any text', async () => {
  const unit = fc.constantFrom(
    ...'\n\n  \t"\'[]{},#|>',
    ': ',
    '- ',
    '? ',
    '&a ',
    '*a ',
    '<<',
    '!!set ',
    '!!binary ',
    '!x ',
    '---',
    'authors',
    'title',
    '1',
  );
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 20 }), async (text) => {
    expect(await read(`${HEAD}authors: ${text}`)).toMatchObject([
      { source: expect.stringMatching(/^f:[1-9]/) },
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
