import { useServer } from '../support/server.js';
import { useService } from '../support/services.js';
import {
  accepted,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  submitReview,
  submitted,
  upload,
} from '../support/steps.js';
import { GOOD, RAGGED, SOUND, useCurate } from './steps.js';

const server = useServer();
const relay = useService();
const { curate } = useCurate();

let owner, community;
beforeEach(async () => {
  [owner, community] = [await server.user('Researcher'), await makeCommunity(server)];
});
const work = (args, options = {}, site = server.url) =>
  curate(`${site}/communities/${community.slug}/requests`, args, {
    token: community.curator.token,
    ...options,
  });

test('a submitter is told, mends the record, and is accepted', async () => {
  const { id } = await makeDraft(owner, {}, { files: { enabled: true } });
  await upload(owner, id, 't.csv', RAGGED);
  await askReview(owner, id, community.id);
  const request = await submitReview(owner, id);
  const comments = async () =>
    (await owner.get(`/requests/${request.id}/comments`)).hits.hits.map(({ payload }) => payload.content);

  expect((await work(['--comment', '--accept'])).lines).toMatchObject([
    { action: 'commented', source: request.links.self_html },
  ]);
  await owner.post(`/requests/${request.id}/comments`, { payload: { content: (await comments())[0] } }, 201);
  expect((await work(['--comment'], { elsewhere: true })).actions).toEqual(['none']);
  await amend(owner, id, GOOD);
  expect((await work(['--comment'], { elsewhere: true })).actions).toEqual(['updated']);
  expect((await comments()).map((html) => html.includes('Give the publisher'))).toEqual([false, true]);

  await owner.delete(`/records/${id}/draft/files/t.csv`);
  await upload(owner, id, 't.csv', SOUND);
  expect(await work(['--comment', '--accept'])).toMatchObject({ code: 0, actions: ['accepted'] });
  expect((await comments()).at(-1)).toContain('now passes');
  expect((await owner.get(`/records/${id}`)).is_published).toBe(true);
});

test('an edit between the second reading and the accept is caught by the revision', async () => {
  const { id, request } = await submitted(owner, community, GOOD);
  relay.behaviour = async ({ method, path, headers: { authorization, accept }, text }) => {
    if (method === 'POST') await amend(owner, id, { publisher: undefined });
    const headers = { authorization, accept, ...(text && { 'content-type': 'application/json' }) };
    const answer = await fetch(server.url + path, { method, headers, body: text || undefined });
    return { status: answer.status, body: await answer.text() };
  };
  expect(await work(['--accept'], {}, relay.url)).toMatchObject({
    code: 2,
    actions: ['none'],
    stderr: expect.stringContaining('409'),
  });
  expect((await owner.get(`/requests/${request.id}`)).status).toBe('submitted');
});

test('an inclusion is judged on the latest version, which is what its accept lets in', async () => {
  const { id } = await accepted(owner, await makeCommunity(server), GOOD);
  await owner.post(`/records/${id}/communities`, { communities: [{ id: community.id }] });
  const next = await owner.post(`/records/${id}/versions`, undefined, 201);
  await amend(owner, next.id, { publication_date: '2025' });
  await publish(owner, next.id);
  expect((await work(['--accept'])).lines).toMatchObject([
    { id: next.id, action: 'none', diagnostics: [{ rule_id: 'version' }] },
  ]);
});

test('a request that waits on its submitter is not accepted', async () => {
  const { request } = await submitted(owner, community, GOOD);
  await community.curator.post(`/requests/${request.id}/actions/request-changes`, {
    payload: { content: 'Which harbour?' },
  });
  expect(await work(['--accept'])).toMatchObject({ actions: ['none'], states: ['needs changes'] });
});

test("a bad token and one that is no curator's are told apart", async () => {
  expect((await work([], { token: 'no-such-token-anywhere' })).stderr).toContain('does not accept the token');
  expect((await work([], { token: owner.token })).stderr).toContain('no curator');
});
