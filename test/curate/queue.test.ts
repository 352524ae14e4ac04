import { eventually } from '../support/eventually.js';
import { type Invenio, COMMUNITY, TOKENS } from './invenio.js';
import { CONFIGS, GOOD, RAGGED, SOUND, useCurate, useInvenio } from './steps.js';

const { write, begin, curate } = useCurate();
const standIn = useInvenio();
let invenio: Invenio;
beforeEach(() => {
  invenio = standIn();
});

function addOneOfEach() {
  return [
    invenio.add({ ...GOOD, title: 'Ready <b>one</b>' }, { 't.csv': SOUND }),
    invenio.add({ ...GOOD, title: 'Ragged one' }, { '<i>t.csv': RAGGED }, { type: 'community-inclusion' }),
    invenio.add({ ...GOOD, title: 'Packed one' }, { 'a.7z': '7z' }),
  ];
}

test('by default it changes nothing, and prints the queue with ages and links', async () => {
  const [ready] = addOneOfEach();
  invenio.add({}, {}, { type: 'subcommunity' });
  invenio.add({}, {}, { status: 'declined' });
  const { code, stdout, stderr } = await curate(invenio.address, ['--format', 'text']);
  expect([code, invenio.writes]).toEqual([1, []]);
  expect(stdout).toMatch(
    /^== Ready: 1 ==\s+Ready <b>one<\/b> +\(3 days old, submission\)[^]*Needs changes: 1[^]*too few cells[^]*Not fully checked: 1[^]*a\.7z was not read/,
  );
  expect(stdout).toContain(`${invenio.address}/requests/${ready.id}\n`);
  expect(stdout).toContain(
    '3 open requests: 1 ready, 1 needs changes, 1 not fully checked. Nothing was changed.',
  );
  expect(stderr).toContain('passed over 1 request of other types');
});

test("a jsonl line is check's with the request and the action, and csv has a row for each request", async () => {
  const [ready, ragged] = addOneOfEach();
  const { lines, states } = await curate(invenio.address, []);
  expect(states).toEqual(['ready', 'needs changes', 'not fully checked']);
  expect(lines[1]).toMatchObject({
    id: ragged.recordId,
    outcome: 'failed',
    diagnostics: [{ rule_id: 'missing-cell' }],
    request_id: ragged.id,
    action: 'none',
  });
  const rows = (await curate(invenio.address, ['--format', 'csv'])).stdout.trim().split('\n');
  expect([rows.length, rows[0], rows[1]]).toEqual([
    4,
    expect.stringMatching(/values,request_id,action,state$/),
    expect.stringContaining(`${ready.id},none,ready`),
  ]);
});

test("the page has the comment that each submitter would get, and users' text as text", async () => {
  addOneOfEach();
  const { stdout } = await curate(invenio.address, ['--format', 'html']);
  expect(stdout.match(/The comment for the submitter/g)).toHaveLength(1);
  expect(stdout).toMatch(/What must change[^]*&lt;i&gt;t\.csv has too few/);
  expect(stdout).not.toMatch(/<i>|<b>one/);
});

test.each([
  [(id) => `/communities/ocean/requests/${id}`, 1],
  [(id) => `/me/requests/${id}`, 1],
  [(id) => `/api/requests/${id}`, 1],
  [() => '/communities/ocean/records?q=tide', 2],
  [() => '/communities/ocean/requests/', 2],
  [() => '/communities/ocean/requests?q=&f=is_open%3Atrue&l=list&p=1&s=10&sort=newest', 2],
  [() => '/api/communities/ocean', 2],
  [() => `/api/communities/${COMMUNITY.id}/requests`, 2],
])('takes address %#', async (path, count) => {
  const [{ id }] = [invenio.add(GOOD), invenio.add(GOOD)];
  expect(await curate(invenio.api.url + path(id), [])).toMatchObject({
    code: 0,
    states: Array(count).fill('ready'),
  });
});

test('an empty queue and a closed request are no failure', async () => {
  const { id } = invenio.add({}, {}, { status: 'declined' });
  expect(await curate(invenio.address, ['--format', 'text'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('no open'),
  });
  expect(await curate(`${invenio.api.url}/me/requests/${id}`, [])).toMatchObject({
    code: 0,
    lines: [],
    stderr: expect.stringContaining('not open'),
  });
});

test.each([
  ['/communities/ocean', '', 'shown only with a token'],
  ['/communities/ocean', 'a-token-that-was-revoked', 'does not accept the token'],
  ['/communities/ocean', TOKENS.submitter, 'ask one of its managers to make it a curator'],
  ['/communities/lake', TOKENS.curator, 'has no such community; copy the address'],
  ['/wrong/communities/ocean', TOKENS.curator, 'has no such community'],
  [
    '/api/communities/ocean/requests?q=type:community-inclusion',
    TOKENS.curator,
    'parameter "q" is not supported',
  ],
  ['/communities/ocean/requests?f=is_open:false', TOKENS.curator, 'parameter "f" is not supported'],
  ['/records/abcde-12345', TOKENS.curator, 'neither a community nor a request'],
])('%s with the token "%s" says what to do, also with --watch', async (path, token, advice) => {
  expect(await curate(invenio.api.url + path, ['--watch'], { token })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(advice),
  });
});

test('a request that is locked, deleted, restricted or broken costs only itself', async () => {
  const troubled = [
    { isLocked: true },
    { isDeleted: true },
    { isRestricted: true, type: 'community-inclusion' },
    { recordId: 'broken' },
  ];
  for (const details of troubled) invenio.add({}, {}, details);
  invenio.add({}, {}, { status: 'accepted', isListedOpen: true });
  invenio.add(GOOD, { 't.csv': null });
  invenio.add(GOOD, {}, { withholdsFiles: true });
  invenio.add({});
  invenio.intercept = ({ path }) => (path.includes('/broken') ? { status: 500 } : undefined);
  const { code, lines, actions } = await curate(invenio.address, ['--comment', '--accept']);
  expect([code, actions]).toEqual([2, [...Array(6).fill('none'), 'commented']]);
  expect(lines.slice(0, 4).map(({ reasons }) => reasons[0])).toEqual(
    ['locked', '404', "request's page", '500'].map((cause) => expect.stringContaining(cause)),
  );
  expect(invenio.writes).toHaveLength(1);
});

test('a download is never followed to an address that locks a request', async () => {
  const { id } = invenio.add(GOOD, { 't.csv': SOUND });
  invenio.intercept = ({ path }) =>
    path.endsWith('/content')
      ? { status: 302, headers: { location: `/api/requests/${id}/lock` } }
      : undefined;
  expect(await curate(invenio.address, [])).toMatchObject({ code: 2, states: ['not fully checked'] });
});

test('past 10,000 requests it works those that are listed, and says that there are more', async () => {
  invenio.add(GOOD);
  while (invenio.requests.length <= 10_000) invenio.add({}, {}, { type: 'subcommunity' });
  expect(await curate(invenio.address, [])).toMatchObject({
    code: 2,
    states: ['ready'],
    stderr: expect.stringContaining('only the oldest 10,000'),
  });
});

test('a file is fetched once, again when it has changed, and never with --no-download', async () => {
  const request = invenio.add(GOOD, { 't.csv': SOUND, 'photo.png': 'x' });
  const downloadsAnd = async (...args) => {
    invenio.forgetCalls();
    const { states } = await curate(invenio.address, args);
    return [invenio.storage.calls.length, ...states];
  };
  expect(await downloadsAnd('--no-download')).toEqual([0, 'not fully checked']);
  expect(await downloadsAnd()).toEqual([1, 'ready']);
  expect(await downloadsAnd()).toEqual([0, 'ready']);
  request.files['t.csv'] = RAGGED;
  expect(await downloadsAnd()).toEqual([1, 'needs changes']);
});

test('facts are not kept under the checksum of a file that was swapped during its download', async () => {
  const request = invenio.add(GOOD, { 't.csv': 'a,a\n1,2\n' });
  invenio.intercept = ({ path }) => void (path.endsWith('/content') && (request.files['t.csv'] = SOUND));
  expect((await curate(invenio.address, ['--accept'])).actions).toEqual(['none']);
  [invenio.intercept, request.files['t.csv']] = [undefined, 'a,a\n1,2\n'];
  expect((await curate(invenio.address, ['--accept'])).states).toEqual(['needs changes']);
});

test('bytes that do not have the listed checksum are neither judged nor kept', async () => {
  const request = invenio.add(GOOD, { 't.csv': 'a,a\n1,2\n' });
  invenio.intercept = ({ path }) => (path.endsWith('/content') ? { body: Buffer.from(SOUND) } : undefined);
  expect(await curate(invenio.address, ['--accept'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('checksum'),
  });
  invenio.intercept = undefined;
  expect([(await curate(invenio.address, ['--accept'])).states, request.status]).toEqual([
    ['needs changes'],
    'submitted',
  ]);
});

test('requests that time out, one after the other, do not keep the rest waiting', async () => {
  for (const recordId of ['broken-1', 'broken-2', 'whole']) invenio.add(GOOD, {}, { recordId });
  invenio.intercept = ({ path }) => (path.includes('/broken') ? { status: 504 } : undefined);
  expect((await curate(invenio.address, ['--accept'])).actions).toEqual(['none', 'none', 'accepted']);
}, 120_000);

test('a token that is revoked during a run is named as the cause', async () => {
  invenio.add(GOOD);
  invenio.intercept = ({ path }) => (path.includes('/communities/') ? undefined : { status: 403 });
  expect(await curate(invenio.address, [])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('does not accept the token'),
  });
});

describe('--accept', () => {
  test('takes only what was read in full and has nothing at warning or above, whatever --fail-on is', async () => {
    addOneOfEach();
    invenio.add({ ...GOOD, version: undefined });
    invenio.add({ ...GOOD, title: 'Hint' }, {}, { type: 'community-inclusion' });
    invenio.add(GOOD, {}, { status: 'critiqued' });
    expect((await curate(invenio.address, ['--accept'])).actions).toEqual([
      'accepted',
      'none',
      'none',
      'none',
      'accepted',
      'none',
    ]);
    expect(invenio.requests.filter(({ status }) => status === 'accepted')).toHaveLength(2);
    expect(invenio.writes).toHaveLength(2);
  });

  test('takes nothing if a check was left out, or files were not downloaded', async () => {
    invenio.add(GOOD, { 't.csv': SOUND });
    const rules = write('approvals.json', [
      ...CONFIGS,
      { check_id: 'required-approvals', params: { count: 1 } },
    ]);
    expect((await curate(invenio.address, ['--accept'], { rules })).lines).toMatchObject([
      { state: 'not fully checked', reasons: [expect.stringContaining('required-approvals')] },
    ]);
    await curate(invenio.address, ['--accept', '--no-download'], { elsewhere: true });
    expect(invenio.writes).toEqual([]);
  });

  test.each([
    ['an edit', (request) => invenio.edit(request, { publisher: 'Another' })],
    ['an upload, which raises no revision', (request) => (request.files['late.png'] = 'x')],
  ])('leaves a record after %s since it was judged', async (_, change) => {
    const request = invenio.add(GOOD);
    let readings = 0;
    invenio.intercept = ({ path }) => void (path.endsWith('/draft') && ++readings === 2 && change(request));
    expect((await curate(invenio.address, ['--accept'])).lines).toMatchObject([
      { action: 'none', reasons: [expect.stringContaining('changed')] },
    ]);
    expect(request.status).toBe('submitted');
  });
});

test('--watch goes on through an outage, and stops cleanly', async () => {
  const request = invenio.add({});
  const { child, result } = begin(invenio.address, [
    '--watch',
    '--interval',
    '0.2s',
    '--comment',
    '--accept',
  ]);
  await eventually(() => expect(invenio.mails).toBe(1));
  let refused = 0;
  invenio.intercept = () => (++refused < 4 ? { status: 500 } : undefined);
  await eventually(() => expect(refused).toBeGreaterThan(4));
  invenio.edit(request, GOOD);
  await eventually(() => expect(request.status).toBe('accepted'));
  child.kill('SIGTERM');
  const { code, actions, stderr } = await result;
  expect([code, actions.filter((action) => action !== 'none'), invenio.mails]).toEqual([
    0,
    ['commented', 'accepted'],
    2,
  ]);
  expect(stderr).toContain('the next round will try again');
});

test('a stop ends a wait for the rate limit', async () => {
  invenio.add(GOOD);
  invenio.limit = { calls: 2, seconds: 3000 };
  const { child, result } = begin(invenio.address, []);
  child.stderr.on('data', (text) => text.includes('rate limit') && child.kill('SIGINT'));
  expect(await result).toMatchObject({
    code: 2,
    lines: [],
    stderr: expect.stringContaining('stopped after 0 requests'),
  });
});
