import { once } from 'node:events';
import { createServer } from 'node:http';
import { BAD, GOOD, RULES, WARNED, workspace } from './command.js';

const { write, verdicts } = workspace();
const rules = write('rules.json', RULES);

const page = (hits, total, next?) => ({ body: { hits: { hits, total }, links: { next } } });
const busy = (retryAfter) => ({ status: 429, headers: { 'retry-after': retryAfter } });

/** Checks a search whose server gives these answers in turn. */
async function checkSearch(...answers) {
  const requests = [];
  const server = createServer((request, response) => {
    const { status = 200, headers = {}, body = {} } = answers[requests.length] ?? answers.at(-1);
    requests.push([request.url, request.headers.accept]);
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    response.end(JSON.stringify(body).replace('ORIGIN', `http://${request.headers.host}`));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const result = await verdicts(rules, [`http://127.0.0.1:${server.address().port}/api/records?q=sea`]);
    return { ...result, requests, ids: result.lines.map(({ id }) => id) };
  } finally {
    server.close();
  }
}

it('follows links.next, and waits as a 429 asks', async () => {
  const { code, ids, requests, stderr } = await checkSearch(
    page([GOOD, WARNED], 3, 'ORIGIN/api/records?page=2'),
    busy('1'),
    busy(new Date(0).toUTCString()),
    page([BAD], 3),
  );
  expect([code, ids]).toEqual([1, ['good', 'warned', 'bad']]);
  expect(requests).toEqual(
    ['q=sea', 'page=2', 'page=2', 'page=2'].map((query) => [
      `/api/records?${query}`,
      'application/vnd.inveniordm.v1+json',
    ]),
  );
  expect(stderr).toMatch(/429.*again in 1 s\n.*429.*again in 0 s/);
});

it('reads the URL of one record', async () => {
  expect(await checkSearch({ body: GOOD })).toMatchObject({ code: 0, ids: ['good'] });
});

it.each([
  ['500', { status: 500 }],
  ['6 times', busy('0')],
  ['86,400 s', busy('86400')],
  ['web page', { headers: { 'content-type': 'text/html' } }],
  ['has 5 hits but the server gave 2', page([GOOD], 5)],
  ['earlier page', page([GOOD], 5, '/api/records?q=sea')],
])('keeps what it has checked, and exits 2 with "%s"', async (message, answer) => {
  const { code, ids, stderr } = await checkSearch(page([BAD], 5, '/api/records?page=2'), answer);
  expect([code, ids[0]]).toEqual([2, 'bad']);
  expect(stderr).toContain(message);
});
