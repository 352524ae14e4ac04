import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { factsOf, sourceOf } from '../../../../test/support/inspecting.js';
import { patched, tarOf, zipOf } from '../../../../test/support/packing.js';
import { inspect } from '../inspect.js';
import { EVERYTHING } from '../needs.js';

const LONG = `${'größe/'.repeat(60)}t.tsv`;
const FILES = {
  'set/': '',
  'set/ReadMe.md': 'Two words',
  'set/a.bin': randomBytes(3000),
  [LONG]: 'a\ta\n1\t2\n',
};
const PACKERS = {
  'a.zip': zipOf,
  'stored.zip': (files) => zipOf(files, { compress: false }),
  'large.zip': (files) => zipOf(files, { forceZip64Format: true }),
  'a.tar': tarOf,
  'a.tar.gz': (files) => gzipSync(tarOf(files)),
  'misnamed.zip': (files) => gzipSync(tarOf(files)),
};

describe.each(Object.entries(PACKERS))('%s', (name, pack) => {
  test('lists its files, and reads its READMEs and tables', async () => {
    const { members, damage, unread } = await factsOf(name, await pack(FILES), 100);
    expect([damage, unread]).toEqual([undefined, undefined]);
    expect(members).toMatchObject([
      { name: 'set/ReadMe.md', readme: { text: 'Two words', words: 2 } },
      { name: 'set/a.bin', size: 3000 },
      { name: LONG, tables: [{ faults: [{ kind: 'duplicate-label' }] }] },
    ]);
  });

  test('is damaged when it is cut short', async () => {
    expect((await factsOf(name, (await pack(FILES)).subarray(0, 2000))).damage).toContain('broke off');
  });

  test('goes one level deep', async () => {
    const { members } = await factsOf(name, await pack({ 'inner.zip': await zipOf(FILES) }));
    expect(members).toEqual([{ name: 'inner.zip', size: expect.any(Number) }]);
  });
});

test('a gz file has one member, which is read by its name', async () => {
  expect((await factsOf('d/t.csv.gz', gzipSync('a,b\n1\n'))).members).toMatchObject([
    { name: 't.csv', tables: [{ faults: [{ kind: 'missing-cell' }] }] },
  ]);
  expect((await factsOf('t.json.gz', gzipSync('{'))).members[0].malformed).toContain('line 1');
  expect((await factsOf('r.fastq.gz', gzipSync(randomBytes(50_000)).subarray(0, 40_000))).damage).toContain(
    'too early',
  );
});

test('a table whose bytes are garbled is damage, and gives no false faults', async () => {
  const zip = await zipOf({ 't.csv': 'a,b\n1,2\n' }, { compress: false });
  zip.write('a,a', zip.indexOf('a,b'));
  const { damage, members } = await factsOf('a.zip', zip);
  expect([damage, members[0].tables]).toEqual(['its packed data is garbled', undefined]);
});

test('members that are encrypted or packed in a rare way are listed, and said to be unread', async () => {
  const zip = await zipOf({ 't.csv': 'a,b' });
  expect((await factsOf('a.zip', patched(zip, 8, 1))).members).toMatchObject([
    { encrypted: true, unread: 'it is encrypted' },
  ]);
  expect((await factsOf('a.zip', patched(zip, 10, 9))).members[0].unread).toContain('rare method');
});

test('names in UTF-8 are read as that, whether or not the zip says so', async () => {
  expect((await factsOf('a.zip', patched(await zipOf({ 'größe.bin': 'x' }), 8, 0))).members[0].name).toBe(
    'größe.bin',
  );
});

test.each([
  ['a.7z', '377abcaf271c0004', { unread: expect.stringContaining('only zip, tar and gzip') }],
  ['a.zip', '526172211a070100', { type: 'rar', unread: expect.stringContaining('only zip') }],
  ['a.z01', '504b0708504b0304', { unread: expect.stringContaining('split') }],
  ['a.tar.gz', '3c68746d6c3e', { damage: expect.stringContaining('does not start') }],
  ['a.zip', '', { damage: 'it is empty' }],
])('%s that starts %s is not opened', async (name, hex, facts) => {
  expect(await factsOf(name, Buffer.from(hex, 'hex'))).toMatchObject(facts);
});

test('what unpacks beyond the limit is read only up to it', async () => {
  const bomb = { 'a.csv': `a,b\n${`${'x'.repeat(9999)},1\n`.repeat(7000)}`, 'b.csv': 'a,b' };
  const tooMuch = 'it unpacks to more than 200 times its size';
  expect((await factsOf('a.zip', await zipOf(bomb))).members.map(({ unread }) => unread)).toEqual([
    tooMuch,
    tooMuch,
  ]);
  expect(await factsOf('a.tgz', gzipSync(tarOf(bomb)))).toMatchObject({
    unread: tooMuch,
    members: [{ unread: tooMuch }],
  });
});

test('only so many members are listed', async () => {
  const tar = Buffer.concat(Array(50_001).fill(tarOf({ a: '' }).subarray(0, 512)));
  const { members, unread } = await factsOf('a.tar', tar);
  expect([members.length, unread]).toEqual([
    50_000,
    'only the first 50,000 members of an archive are listed',
  ]);
});

test.each(['a.zip', 'a.tar'])('of %s only the listing and what is asked for are read', async (name) => {
  const files = { 'a.bin': Buffer.alloc(2e7), README: 'Hello', 't.csv': Buffer.alloc(2e7, 'a,b\n') };
  const source = sourceOf(await (name === 'a.zip' ? zipOf(files, { compress: false }) : tarOf(files)));
  const { members } = await inspect(name, source, { tables: false, syntax: false });
  expect([members.length, members[1].readme.text]).toEqual([3, 'Hello']);
  expect(source.read).toBeLessThan(source.size / 100);
});

test('bytes that cannot be had are a failure, and never damage', async () => {
  for (const [name, pack] of Object.entries(PACKERS)) {
    const source = sourceOf(await pack({ 't.csv': randomBytes(20_000).toString('hex') }));
    const stream = (start, end) => source.stream(start, end > 8192 ? start : end);
    await expect(inspect(name, { size: source.size, stream }, EVERYTHING)).rejects.toThrow('its size is not');
  }
});
