import { Client } from '../support/client.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { answersLater, callBack, failing, PASS, passes, useService } from '../support/services.js';
import { accepted, act, amend, makeCommunity, publish, submitted } from '../support/steps.js';
import { runOf, runsOf, WAITING } from './runs.js';

const server = useServer();
const service = useService();
const elsewhere = useService();
let author;
let community;
beforeAll(async () => {
  await service.register(server.admin);
  author = await server.user('Author');
  community = await makeCommunity(server, [service.config()]);
});
beforeEach(() => {
  service.behaviour = answersLater;
});

async function waiting(receiver = community) {
  const { id, request } = await submitted(author, receiver);
  return { id, request, run: await runOf(author, id, WAITING), call: await service.callAbout(id) };
}

const accept = (request, status?) => act(community.curator, request, 'accept', status);
const age = (run, interval) =>
  query(
    server.databaseUrl,
    `UPDATE check_runs SET updated = updated - interval '${interval}' WHERE id = '${run.id}'`,
  );

describe('a callback', () => {
  test('ends the run once; nonsense before it and an answer after it change nothing', async () => {
    const { id, call } = await waiting();
    expect((await callBack(call, { verdict: 'fine' }, 400)).message).toContain('"diagnostics"');
    await runOf(author, id, WAITING);
    await callBack(call, failing());
    await callBack(call, PASS, 409);
    await runOf(author, id, { status: 'done', outcome: 'failed' });
  });

  test('may come before the 202', async () => {
    service.behaviour = async (call) => {
      await callBack(call);
      return { status: 202, body: { status_url: '/status' } };
    };
    const { id, request } = await submitted(author, community);
    await server.settle();
    expect(await runOf(author, id)).toMatchObject({ status: 'done', outcome: 'passed' });
    await accept(request);
  });

  test("needs that very run's token, which is good for nothing else", async () => {
    const [{ id, call }, other] = [await waiting(), await waiting()];
    for (const token of [undefined, 'guess', other.call.body.callback_token, server.admin.token])
      await new Client(server.url, token).put(call.body.callback_url, PASS, 401);
    const holder = new Client(server.url, call.body.callback_token);
    await holder.get(`/records/${id}/draft`, 401);
    await holder.get(`/check-runs/${call.body.run_id}/landing-page`, 401);
    await runOf(author, id, WAITING);
  });

  test('for older content opens no gate', async () => {
    const { id, request, call } = await waiting();
    await amend(author, id, { title: 'Something else' });
    await callBack(call, PASS, 409);
    expect((await accept(request, 400)).errors).toMatchObject([{ code: 'pending' }]);
    await callBack(await service.callAbout(id, 2));
    await accept(request);
  });

  test('still reaches a run that did not hold the accept', async () => {
    const lenient = await makeCommunity(server, [service.config({ severity: 'warning' })]);
    const { id, request, call } = await waiting(lenient);
    await act(lenient.curator, request, 'accept');
    await callBack(call, failing());
    expect((await author.get(`/records/${id}/checks`)).hits).toMatchObject([{ outcome: 'failed' }]);
  });
});

test('a slow answer for older content is dropped', async () => {
  let answer;
  service.behaviour = () => new Promise((resolve) => (answer = resolve));
  const { id, request } = await submitted(author, community);
  await service.callAbout(id);
  service.behaviour = answersLater;
  await amend(author, id, { title: 'Something else' });
  answer({ body: PASS });
  await server.settle();
  expect((await accept(request, 400)).errors).toMatchObject([{ code: 'pending' }]);
  expect((await runsOf(author, id, '?history=true')).map(({ outcome }) => outcome)).toEqual([null, null]);
});

test('an unchanged save makes no second call, nor does a change back, a publish or an edit', async () => {
  const { id, request, run, call } = await waiting();
  await amend(author, id, {});
  await callBack(call);
  const { revision_id, metadata } = await amend(author, id, {});
  await runOf(author, id, { id: run.id, revision_id, outcome: 'passed' });
  await server.settle();
  expect(service.callsAbout(id)).toHaveLength(1);

  await amend(author, id, { title: 'A slip' });
  await service.callAbout(id, 2);
  await amend(author, id, metadata);
  await accept(request);
  await author.post(`/records/${id}/draft`, undefined, 201);
  await publish(author, id);
  await server.settle();
  expect(service.callsAbout(id)).toHaveLength(2);
});

describe('refresh', () => {
  const polled = (status) => (call) =>
    call.method === 'POST' ? { status: 202, body: { status_url: `${service.url}/status/7` } } : status;

  test('polls the status_url with a signed call, and outlasts a failure', async () => {
    service.behaviour = polled({ status: 202 });
    const { run } = await waiting();
    expect(await author.post(run.links.refresh)).toMatchObject(WAITING);
    expect(service.calls.at(-1)).toMatchObject({ method: 'GET', path: '/status/7' });
    service.verify(service.calls.at(-1));
    service.behaviour = polled({ status: 503 });
    expect(await author.post(run.links.refresh)).toMatchObject({
      status: 'running',
      message: expect.stringContaining('503'),
    });
    service.behaviour = polled({ body: PASS });
    expect(await author.post(run.links.refresh)).toMatchObject({ status: 'done', outcome: 'passed' });
    await author.post(run.links.refresh, undefined, 409);
  });

  test('ends the run in error on nonsense', async () => {
    service.behaviour = polled({ body: { done: true } });
    expect(await author.post((await waiting()).run.links.refresh)).toMatchObject({ status: 'error' });
  });

  test('never goes to another origin', async () => {
    service.behaviour = () => ({ status: 202, body: { status_url: `${elsewhere.url}/status` } });
    const { run, call } = await waiting();
    expect(run.message).toContain('not on its own origin');
    expect(run.links.refresh).toBeUndefined();
    await author.post(`/check-runs/${run.id}/actions/refresh`, undefined, 409);
    expect(elsewhere.calls).toEqual([]);
    await callBack(call);
  });

  test('does not keep a run from timing out', async () => {
    service.behaviour = polled({ status: 202 });
    const [stuck, recent] = [await waiting(), await waiting()];
    await age(recent.run, '59 minutes');
    await age(stuck.run, '59 minutes');
    await author.post(stuck.run.links.refresh);
    await age(stuck.run, '2 minutes');
    await server.runScheduled('checks.end-stuck-runs');
    await runOf(author, stuck.id, { status: 'error', message: expect.stringContaining('timed out') });
    await callBack(stuck.call, PASS, 409);
    await callBack(recent.call);
  });
});

describe.each([
  [
    'accept',
    async () => {
      const { id, request } = await submitted(author, community);
      return { id, pass: (status?) => accept(request, status) };
    },
  ],
  [
    'publish',
    async () => {
      const open = await makeCommunity(server);
      const { id } = await accepted(author, open);
      await open.addConfig(service.config());
      await author.post(`/records/${id}/draft`, undefined, 201);
      await amend(author, id, { title: 'Edited' });
      return { id, pass: (status?) => publish(author, id, status) };
    },
  ],
])('the %s', (_, prepare) => {
  test('is held by a pending, a cancelled and a crashed run, and says so', async () => {
    const { id, pass } = await prepare();
    const run = await runOf(author, id, WAITING);
    const call = service.calls.findLast(({ body }) => body?.run_id === run.id);
    const expectHeld = async (code, words) =>
      expect((await pass(400)).errors).toMatchObject([
        { code, run_id: run.id, messages: [expect.stringMatching(words)] },
      ]);
    await expectHeld('pending', /has not finished/);
    await author.post(`/check-runs/${run.id}/actions/retry`, undefined, 409);

    const cancelled = await author.post(run.links.cancel);
    expect(cancelled).toMatchObject({ status: 'cancelled', blocking: true });
    await callBack(call, PASS, 409);
    await expectHeld('crashed', /cancelled/);

    await author.post(cancelled.links.retry);
    await runOf(author, id, WAITING);
    await callBack(call, PASS, 409);
    await age(run, '2 hours');
    await server.runScheduled('checks.end-stuck-runs');
    await expectHeld('crashed', /crashed/);

    service.behaviour = passes;
    await author.post(cancelled.links.retry);
    await runOf(author, id, { outcome: 'passed' });
    await pass();
  });
});

test('a retry of a finished run keeps the old result as history', async () => {
  const { id, call } = await waiting();
  await callBack(call, failing());
  service.behaviour = passes;
  await author.post((await runOf(author, id)).links.retry);
  await server.settle();
  expect(await runsOf(author, id, '?history=true')).toMatchObject([
    { outcome: 'passed', superseded: false },
    { outcome: 'failed', superseded: true },
  ]);
});

test('the clean-up keeps the last 10 superseded runs, and the calls that are still awaited', async () => {
  const { id } = await waiting();
  for (let save = 1; save <= 13; save++) await amend(author, id, { title: `Title ${save}` });
  await server.settle();
  const before = await runsOf(author, id, '?history=true');
  expect(before).toHaveLength(14);
  await query(
    server.databaseUrl,
    `UPDATE check_runs SET updated = now() - interval '20 minutes' WHERE subject_id = '${id}'`,
  );
  await server.runScheduled('checks.trim-history');
  expect((await runsOf(author, id, '?history=true')).map((run) => run.id)).toEqual(
    before.slice(0, 11).map((run) => run.id),
  );
  const calls = `SELECT run_id FROM check_run_calls WHERE document->>'id' = '${id}'`;
  expect(await query(server.databaseUrl, calls)).toEqual([{ run_id: before[0].id }]);
  await callBack(service.calls.find(({ body }) => body?.run_id === before[0].id));
});
