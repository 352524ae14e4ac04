import { gzipSync } from 'node:zlib';
import { Webhook } from 'standardwebhooks';
import { useServer } from '../support/server.js';
import { failing, MockService, PASS, useService } from '../support/services.js';
import { act, makeCommunity, submitted } from '../support/steps.js';
import { runOf } from './runs.js';

const server = useServer();
const service = useService();
const elsewhere = useService();
let author;
let community;
beforeAll(async () => {
  await service.register(server.admin);
  author = await server.user('Author');
  community = await makeCommunity(server, [
    service.config({ params: { service: service.name, options: { depth: 2 } } }),
  ]);
});

async function ownCommunity(mock: MockService, settings = {}) {
  await mock.register(server.admin);
  return makeCommunity(server, [mock.config(settings)]);
}

test('the service gets a signed call with the record, and its findings block', async () => {
  service.behaviour = () => ({ body: failing('Too short.', { error_path: 'metadata.title' }) });
  const { id, request } = await submitted(author, community, { title: 'Ünïcode 🌊' });
  const run = await runOf(author, id, { status: 'done', outcome: 'failed', blocking: true });
  expect(run.result.diagnostics).toMatchObject([
    { message: 'Too short.', severity: 'error', values: [{ path: 'metadata.title', value: 'Ünïcode 🌊' }] },
  ]);
  const [call] = service.callsAbout(id);
  service.verify(call);
  expect(call.body).toEqual({
    run_id: run.id,
    record: expect.objectContaining({ id, metadata: expect.objectContaining({ title: 'Ünïcode 🌊' }) }),
    options: { depth: 2 },
    callback_url: `${server.url}/api/check-runs/${run.id}/result`,
    callback_token: expect.stringMatching(/^\w{64}$/),
  });
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([{ code: 'failed' }]);
});

describe('a service with a plain secret, under a config that only warns', () => {
  const plain = useService(() => ({
    body: { diagnostics: ['error', 'info', undefined].map((severity) => ({ message: 'Hm.', severity })) },
  }));

  test("signs with the secret's bytes, and caps the severities", async () => {
    plain.secret = 'pässword';
    const lenient = await ownCommunity(plain, { severity: 'warning' });
    const { id, request } = await submitted(author, lenient);
    const { result } = await runOf(author, id, { outcome: 'failed', blocking: false });
    expect(result.diagnostics.map(({ severity }) => severity)).toEqual(['warning', 'info', 'warning']);
    const [{ text, headers }] = plain.calls;
    expect(new Webhook(Buffer.from('pässword'), { format: 'raw' }).verify(text, headers).record.id).toBe(id);
    await act(lenient.curator, request, 'accept');
  });
});

const padded = () => JSON.stringify(PASS) + ' '.repeat(17 * 1024 * 1024);

test.each([
  ['a redirect', /redirect \(HTTP 307\)/, () => ({ status: 307, headers: { location: elsewhere.url } })],
  ['a refusal', /secret \(HTTP 401\)/, () => ({ status: 401, body: service.secret })],
  ['not found', /HTTP 404/, () => ({ status: 404 })],
  ['a pause of a day', /too many calls/, () => ({ status: 429, headers: { 'retry-after': '86400' } })],
  ['too much', /16 MiB/, () => ({ body: padded() })],
  [
    'too much, compressed',
    /16 MiB/,
    () => ({ body: gzipSync(padded()), headers: { 'content-encoding': 'gzip' } }),
  ],
  ['nothing', /not JSON/, () => ({ status: 204 })],
  ['a page', /not JSON/, () => ({ body: '<html>All is well</html>' })],
  ['no diagnostics', /"diagnostics"/, () => ({ body: { ok: true } })],
  ['an unknown severity', /diagnostics.0.severity/, () => ({ body: failing('No.', { severity: 'dire' }) })],
  ['a NUL', /NUL/, () => ({ body: failing('\0') })],
  ['deep nesting', /100 deep/, () => ({ body: '['.repeat(5000) + ']'.repeat(5000) })],
])('%s ends the run in error at once, and holds the accept', async (_, cause, behaviour) => {
  service.behaviour = behaviour;
  const { id, request } = await submitted(author, community);
  const run = await runOf(author, id, { status: 'error' });
  expect(run).toMatchObject({ outcome: null, blocking: true, message: expect.stringMatching(cause) });
  expect(run.message).not.toMatch(/127\.0\.0\.1|whsec_/);
  expect(service.callsAbout(id)).toHaveLength(1);
  expect(elsewhere.calls).toEqual([]);
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([{ code: 'crashed' }]);
});

test('passing failures are tried again, not before Retry-After, and lasting ones end in error', async () => {
  const notBefore = {};
  const troubles = {
    seconds: ({ at }) => {
      notBefore.seconds = at + 3000;
      return { status: 429, headers: { 'retry-after': '3' } };
    },
    date: ({ at }) => {
      const date = new Date(at + 4000).toUTCString();
      notBefore.date = Date.parse(date);
      return { status: 503, headers: { 'retry-after': date } };
    },
    dropped: (_, response) => void response.destroy(),
    broken: () => ({ status: 500, body: 'Traceback' }),
  };
  service.behaviour = (call, response) => {
    const { id, metadata } = call.body.record;
    const recovered = metadata.title !== 'broken' && service.callsAbout(id).length > 1;
    return recovered ? { body: PASS } : troubles[metadata.title](call, response);
  };
  const ids = {};
  for (const title of Object.keys(troubles)) ids[title] = (await submitted(author, community, { title })).id;
  await runOf(author, ids.broken, {
    status: 'running',
    message: 'The service failed (HTTP 500). Trying again.',
  });
  await server.settle();

  for (const title of ['seconds', 'date', 'dropped']) {
    await runOf(author, ids[title], { outcome: 'passed' });
    expect(service.callsAbout(ids[title])).toHaveLength(2);
  }
  for (const [title, time] of Object.entries(notBefore))
    expect(service.callsAbout(ids[title])[1].at).toBeGreaterThanOrEqual(time);
  await runOf(author, ids.broken, { status: 'error', message: 'The service failed (HTTP 500).' });
  expect(service.callsAbout(ids.broken)).toHaveLength(4);
});
