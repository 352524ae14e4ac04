import { randomBytes } from 'node:crypto';
import { zipOf } from '../support/packing.js';
import { useService } from '../support/services.js';
import { recordBody } from '../support/steps.js';
import { workspace } from './command.js';

const { write, verdicts } = workspace();
const [repository, storage] = [useService(), useService()];
const TOKEN = 'a-token-of-32-random-characters-x';
const KEY = 'my data#1.zip';
const README = write('readme.json', { check_id: 'readme', severity: 'error' });
const TABLES = write('tables.json', { check_id: 'tables', severity: 'error' });

let zip: Buffer;
let sent: number;
beforeAll(async () => {
  const table = `a,b\n${'1,2\n'.repeat(500_000)}3\n`;
  zip = await zipOf(
    { 'a.bin': randomBytes(2e7), README: 'Too short', 'b.bin': randomBytes(1e5), 't.csv': table },
    { compress: false },
  );
});

function ranged({ headers }) {
  const [, first, last] = /(\d+)-(\d+)/.exec(headers.range).map(Number);
  sent += last + 1 - first;
  return {
    status: 206,
    headers: { 'content-range': `bytes ${first}-${last}/${zip.length}` },
    body: zip.subarray(first, last + 1),
  };
}

/** The repository redirects each download to another host. */
function check(rules: string, download, args = ['--download']) {
  [repository.calls, storage.calls, storage.behaviour, sent] = [[], [], download, 0];
  const entries = {
    [KEY]: { key: KEY, size: zip.length, links: { content: `${storage.url}/wrong` } },
    'photo.png': { size: 9 },
  };
  repository.behaviour = ({ path }) => {
    if (path === '/api/records/r1')
      return { body: { id: 'r1', ...recordBody({}, { files: { enabled: true, entries } }) } };
    const isContent = path === `/api/records/r1/files/${encodeURIComponent(KEY)}/content`;
    return isContent ? { status: 302, headers: { location: `${storage.url}/signed` } } : { status: 404 };
  };
  return verdicts(rules, [...args, `${repository.url}/records/r1`], {
    env: { IMPRIMATUR_REPOSITORY_TOKEN: TOKEN },
  });
}

const rulesIn = ({ lines }) => lines[0].diagnostics.map(({ rule_id }) => rule_id);

test('fetches only the ranges that the checks need, and keeps the token to the repository', async () => {
  expect(rulesIn(await check(README, ranged))).toEqual(['readme-thin']);
  expect(sent).toBeLessThan(zip.length / 100);
  expect(storage.calls.length).toBeLessThanOrEqual(3);
  expect(repository.calls.every(({ headers }) => headers.authorization === `Bearer ${TOKEN}`)).toBe(true);
  expect(storage.calls.filter(({ headers, path }) => headers.authorization || path !== '/signed')).toEqual(
    [],
  );
});

test('fetches the file once from a server that gives no ranges', async () => {
  expect(rulesIn(await check(TABLES, () => ({ body: zip })))).toEqual(['missing-cell']);
  expect(storage.calls).toHaveLength(1);
});

test('goes on from where a download broke off', async () => {
  let broken = false;
  const result = await check(TABLES, (call, response) => {
    const reply = ranged(call);
    if (broken || reply.body.length < 1e6) return reply;
    broken = true;
    response.writeHead(206, reply.headers).write(reply.body.subarray(0, 7e5), () => response.destroy());
    return undefined;
  });
  expect([broken, result.lines[0].diagnostics[0].message]).toEqual([
    true,
    expect.stringContaining('row 500,002'),
  ]);
});

test.each([
  ['a refusal', () => ({ status: 403, body: { message: `No ${TOKEN}` } }), '403'],
  [
    'a sign-in page',
    () => ({ headers: { 'content-type': 'text/html', 'content-length': '10' }, body: '<p>Sign in' }),
    'not of the size',
  ],
  ['another range', (call) => ranged({ ...call, headers: { range: '1-5' } }), 'not of the size'],
])('%s is no finding about the file, and is exit 2', async (_, download, cause) => {
  const result = await check(TABLES, download);
  expect([result.code, rulesIn(result), result.stderr]).toEqual([
    2,
    ['not-read'],
    expect.stringContaining(cause),
  ]);
  expect(result.stderr).not.toContain(TOKEN);
});

test('fetches nothing unless it is asked to', async () => {
  expect(rulesIn(await check(TABLES, ranged, []))).toEqual(['not-read']);
  expect(repository.calls).toHaveLength(1);
});
