import { type Invenio } from './invenio.js';
import { CONFIGS, GOOD, RAGGED, SOUND, useCurate, useInvenio } from './steps.js';

const { write, curate } = useCurate();
const standIn = useInvenio();
let invenio: Invenio;
beforeEach(() => {
  invenio = standIn();
});

const comment = async (options?) => (await curate(invenio.address, ['--comment'], options)).actions;

test('250 requests are worked within the rate limit, once; a second run writes and downloads nothing; a fix is a pass', async () => {
  const table = (at) => `${at % 2 ? RAGGED : SOUND}${at},0\n`;
  const requests = Array.from({ length: 250 }, (_, at) => invenio.add(GOOD, { 't.csv': table(at) }));
  [invenio.limit, invenio.lagMs] = [{ calls: 100, seconds: 1 }, 60_000];
  expect(await comment()).toEqual(requests.map((_, at) => (at % 2 ? 'commented' : 'none')));
  expect([invenio.mails, invenio.storage.calls.length]).toEqual([125, 250]);

  invenio.forgetCalls();
  await comment();
  expect([invenio.writes, invenio.storage.calls]).toEqual([[], []]);
  expect(invenio.api.calls.length).toBeLessThanOrEqual(2 * 250);

  requests[249].files['t.csv'] = SOUND;
  const { actions } = await curate(invenio.address, ['--comment', '--accept']);
  expect(invenio.commentsOn(requests[249])).toEqual([
    expect.stringContaining('What must change'),
    expect.stringContaining('now passes'),
  ]);
  expect(actions.filter((action) => action === 'accepted')).toHaveLength(126);
  expect([invenio.mails, invenio.refusedForRate]).toEqual([126, 0]);
}, 300_000);

test.each([
  ['with its notes', {}],
  ['from the timeline alone', { elsewhere: true }],
])('it posts for a new verdict or a new error, and edits for less, %s', async (_, options) => {
  const request = invenio.add({ rights: [] });
  // Its own comment lies beyond the first page.
  for (let replies = 0; replies < 120; replies++) invenio.comment(request, 'submitter', 'Hello?');
  const after = async (metadata) => {
    invenio.edit(request, metadata);
    return (await comment(options))[0];
  };
  expect(await after({})).toBe('commented');
  expect(await after({ description: 'Changes no finding.' })).toBe('none');
  expect(await after({ version: '1' })).toBe('updated');
  expect(await after({ publisher: 'Harbour Office', rights: undefined })).toBe('commented');
  expect(await after(GOOD)).toBe('commented');
  expect(await after({ title: 'Hint' })).toBe('updated');
  expect(invenio.commentsOn(request)).toHaveLength(3);
});

test('the comment says that it is automatic, what must change and what is advice, between the words of the policy', async () => {
  const request = invenio.add({ rights: [] }, { 't.csv': RAGGED });
  const configs = [...CONFIGS, { check_id: 'license-type', severity: 'warning', params: { types: ['cc'] } }];
  const rules = write('worded.json', {
    comment: { opening: 'Dear <colleague>,\n\nthank you.', closing: 'The library' },
    configs,
  });
  await comment({ rules });
  expect(invenio.commentsOn(request)[0]).toMatch(
    /Automatic check[^]*<p>Dear &lt;colleague&gt;,<\/p>[^]*What must change[^]*Give the publisher[^]*Give each row 2 cells[^]*Advice[^]*Give the version[^]*How to fix it: Choose a licence[^]*<p>The library<\/p>\n$/,
  );
  const mistyped = write('mistyped.json', { comment: { openning: 'Hello' }, configs });
  expect(await curate(invenio.address, [], { rules: mistyped })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the nearest is "opening"'),
  });
});

test("users' text stays text, and no personal data is quoted", async () => {
  const files = {
    '<a href="x">$1$ \\(2\\).csv': RAGGED,
    'jo@example.org.csv': 'n,x\n1,al@example.org\n2\n',
    'talk_bo@example.org_2024.csv': RAGGED,
    'bare.csv': 'Jane Doe,Zurich,Zurich\nAl Roe,Bern,Bern\n',
    'README.md': 'Nothing.',
  };
  const request = invenio.add(GOOD, files);
  await comment({
    rules: write('personal.json', [
      ...CONFIGS,
      { check_id: 'personal-data', severity: 'warning' },
      { check_id: 'readme', params: { mentions: ['columns'] } },
    ]),
  });
  const [html] = invenio.commentsOn(request);
  expect(html).toContain('&lt;a href="x"&gt;<code>$</code>1<code>$</code> <code>\\</code>(2');
  expect(html).toContain('an e-mail address in column 2');
  expect(html).toContain('does not name every column of bare.csv');
  expect(html).not.toMatch(/@|Jane|Zurich/);
});

test("it takes neither another's copy of its comment nor its own account's quotation for its own", async () => {
  const [first, second] = [invenio.add({}), invenio.add({})];
  await curate(`${invenio.api.url}/me/requests/${first.id}`, ['--comment']);
  const [html] = invenio.commentsOn(first);
  invenio.comment(second, 'submitter', html);
  invenio.comment(second, 'curator', `<blockquote>${html}</blockquote><p>As I said.</p>`);
  expect(await comment({ elsewhere: true })).toEqual(['none', 'commented']);
  expect(invenio.writes.map(({ method }) => method)).toEqual(['POST', 'POST']);
});

test('a timeline that lags does not hide its comment from a later change', async () => {
  const request = invenio.add({});
  Object.assign(invenio, { lagMs: 600_000, isNew: false });
  await comment();
  invenio.edit(request, { version: '1' });
  expect([await comment(), invenio.mails]).toEqual([['updated'], 1]);
});

test.each([
  ['a moment, on an older server', { lagMs: 2000, isNew: false }],
  ['long, on a newer one', { lagMs: 600_000, isNew: true }],
])('nor from a run that shares no folder with it, if it lags for %s', async (_, settings) => {
  invenio.add({});
  Object.assign(invenio, settings);
  await comment();
  expect([await comment({ elsewhere: true }), invenio.mails]).toEqual([['none'], 1]);
});

test('runs that overlap post once', async () => {
  for (let requests = 0; requests < 5; requests++) invenio.add({});
  Object.assign(invenio, { lagMs: 600_000, isNew: false });
  const actions = (await Promise.all([comment(), comment(), comment()])).flat();
  expect([actions.filter((action) => action === 'commented').length, invenio.mails]).toEqual([5, 5]);
});

test.each(['dropped', { status: 503 }] as const)(
  'a post whose answer is lost (%j) is not repeated, and one that was refused is',
  async (answer) => {
    const [lost, refused] = [invenio.add({}), invenio.add({})];
    Object.assign(invenio, { lagMs: 600_000, isNew: false });
    invenio.intercept = ({ method, path }, proceed) => {
      if (method !== 'POST') return undefined;
      return path.includes(lost.id) ? proceed() && answer : { status: 409 };
    };
    expect((await curate(invenio.address, ['--comment'])).code).toBe(2);
    invenio.intercept = undefined;
    expect(await comment()).toEqual(['none', 'commented']);
    invenio.lagMs = 0;
    expect(await curate(invenio.address, ['--comment'])).toMatchObject({
      code: 1,
      actions: ['none', 'none'],
    });
    expect([lost, refused].map((request) => invenio.commentsOn(request).length)).toEqual([1, 1]);
  },
);

test('a download that fails changes no comment', async () => {
  const request = invenio.add(GOOD, { 't.csv': RAGGED });
  await comment();
  request.files['t.csv'] += '2\n';
  invenio.intercept = ({ path }) => (path.endsWith('/content') ? { status: 500 } : undefined);
  expect([await comment(), invenio.writes.length]).toEqual([['none'], 1]);
});

test('a run without downloads takes back no finding', async () => {
  invenio.add(GOOD, { 't.csv': RAGGED });
  await comment();
  expect((await curate(invenio.address, ['--comment', '--no-download'])).actions).toEqual(['none']);
});

test.each([true, false])(
  'it puts right what a run elsewhere has said since (a newer server: %s)',
  async (isNew) => {
    const request = invenio.add({});
    invenio.isNew = isNew;
    await comment();
    invenio.edit(request, GOOD);
    await comment({ elsewhere: true });
    invenio.edit(request, { publisher: undefined, rights: undefined, version: undefined });
    expect([await comment(), await comment()]).toEqual([['commented'], ['none']]);
    expect(invenio.commentsOn(request).at(-1)).toContain('What must change');
  },
);

test('a comment that was deleted is posted again only when there is something new to say', async () => {
  const request = invenio.add({});
  await comment();
  request.events.pop();
  expect(await comment()).toEqual(['none']);
  invenio.edit(request, { version: '1' });
  expect(await comment()).toEqual(['commented']);
});

test('a locked request that has been mended is accepted without a word', async () => {
  const request = invenio.add({});
  await comment();
  invenio.edit(Object.assign(request, { isLocked: true }), GOOD);
  expect(await curate(invenio.address, ['--comment', '--accept'])).toMatchObject({
    code: 0,
    actions: ['accepted'],
  });
});
