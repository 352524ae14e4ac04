import { sourceOf } from '../../../../test/support/inspecting.js';
import { zipOf } from '../../../../test/support/packing.js';
import { EVERYTHING, Inspectors } from '../index.js';

let inspectors: Inspectors;
afterEach(() => inspectors.close());
const inspect = (name, source, signal?) => inspectors.inspect(name, source, EVERYTHING, signal);
const readme = async () => (await inspect('README', sourceOf('Hello'))).readme.text;
const silent = {
  size: 9,
  stream: () => ({ [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }) }),
};

test('more files than processes take turns, with their bytes handed over as they are asked for', async () => {
  inspectors = new Inspectors(2);
  const zips = await Promise.all(['a', 'b', 'c', 'd', 'e'].map((text) => zipOf({ README: text })));
  const facts = await Promise.all(zips.map((zip) => inspect('a.zip', sourceOf(zip, 50))));
  expect(facts.map(({ members }) => members[0].readme.text).join('')).toBe('abcde');
});

test('a file that takes too much memory costs only its own facts', async () => {
  inspectors = new Inspectors(1, { seconds: 100, heapMegabytes: 32 });
  const [bad, good] = await Promise.all([inspect('a.xml', sourceOf('<a>'.repeat(3e6))), readme()]);
  expect([bad, good]).toEqual([{ unread: 'reading it takes more than 32 MB of memory' }, 'Hello']);
});

test('so does one that takes too long', async () => {
  const bounds = { seconds: 0.2, heapMegabytes: 100 };
  inspectors = new Inspectors(1, bounds);
  expect((await inspect('a.csv', silent)).unread).toContain('reading it takes more than');
  bounds.seconds = 100;
  expect(await readme()).toBe('Hello');
});

test('where the file is not to blame, there are no facts', async () => {
  inspectors = new Inspectors(1);
  await expect(inspect('a.csv', { path: '/no/such/file', size: 5 })).rejects.toThrow('ENOENT');
  const failing = {
    size: 5,
    stream: () => ({ [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error('Gone.')) }) }),
  };
  await expect(inspect('a.csv', failing)).rejects.toThrow('Gone.');
  await expect(inspect('a.csv', silent, AbortSignal.timeout(50))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  expect(await readme()).toBe('Hello');
});
