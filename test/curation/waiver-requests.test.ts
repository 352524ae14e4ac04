import { applyTo, ask, edit, PARENT, published, statusOf } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  requiring,
  submitReview,
} from '../support/steps.js';
import {
  approvals,
  askWaiver,
  draftRun,
  LICENCE,
  licensed,
  logOf,
  recordRun,
  requestRun,
  waive,
} from './moves.js';

const smtp = useSmtp();
const server = useServer(() => ({ env: { SMTP_URL: smtp.url } }));
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

/** A draft that has chosen a community, and whose owner asks for a waiver before submitting. */
async function asked(
  config: object = { ...LICENCE, enforce_at: 'submit' },
  metadata: object = licensed('mit'),
) {
  const community = await makeCommunity(server, [config]);
  const { id } = await makeDraft(owner, metadata);
  await askReview(owner, id, community.id);
  await community.curator.get(`/records/${id}/draft`, 403);
  const wish = await askWaiver(owner, await draftRun(owner, id));
  return { community, curator: community.curator, id, wish };
}

async function mailsAbout({ links }) {
  await server.settle();
  return smtp.mails.splice(0).filter(({ text }) => text.includes(links.self_html));
}

test('the curators hear of it and read the draft; their accept waives the run', async () => {
  const { community, curator, id, wish } = await asked();
  expect(wish).toMatchObject({
    type: 'check-waiver',
    status: 'submitted',
    topic: { record: id },
    receiver: { community: community.id },
  });
  const mails = await mailsAbout(wish);
  expect(mails.flatMap(({ recipients }) => recipients).sort()).toEqual(
    [community.owner.email, curator.email].sort(),
  );
  expect(mails[0].text).toContain('> The funder insists.');

  await askWaiver(owner, await draftRun(owner, id), 409);
  await submitReview(owner, id, 400);
  const draft = await curator.get(`/records/${id}/draft`);
  await curator.put(draft.links.self, draft, 403);
  expect((await requestRun(curator, wish)).result.diagnostics).toHaveLength(1);
  await act(owner, wish, 'accept', 403);
  await amend(owner, id, { title: 'Retitled' });
  await act(curator, wish, 'accept', 409, { revision_id: draft.revision_id });
  await act(curator, wish, 'accept');
  expect(await mailsAbout(wish)).toMatchObject([
    { recipients: [owner.email], subject: expect.stringMatching(/^Accepted/) },
  ]);
  expect((await draftRun(owner, id)).waiver).toMatchObject({
    reason: 'The funder insists.',
    user: { id: curator.id },
  });
  await submitReview(owner, id);
});

test.each([
  ['it is accepted', 'accepted', ({ curator, wish }) => act(curator, wish, 'accept')],
  ['it is declined', 'declined', ({ curator, wish }) => act(curator, wish, 'decline')],
  ['it is cancelled', 'cancelled', ({ wish }) => act(owner, wish, 'cancel')],
  [
    'the run is waived directly',
    'cancelled',
    async ({ curator, wish }) => waive(curator, await requestRun(curator, wish)),
  ],
  ['the review is dropped', 'cancelled', ({ id }) => owner.delete(`/records/${id}/draft/review`)],
  [
    'the config is deleted',
    'cancelled',
    ({ community: { id, owner, configs } }) => owner.delete(`/communities/${id}/checks/${configs[0].id}`),
  ],
  [
    'the community is deleted',
    'cancelled',
    ({ community: { id, owner } }) => owner.delete(`/communities/${id}`),
  ],
])('the curators stop reading the draft when %s', async (_, status, end) => {
  const scene = await asked();
  await scene.curator.get(`/records/${scene.id}/draft`);
  await end(scene);
  await server.settle();
  expect(await statusOf(owner, scene.wish)).toBe(status);
  await scene.curator.get(`/records/${scene.id}/draft`, 403);
  expect((await owner.get(scene.wish.links.checks)).hits).toEqual([]);
});

test('a declined request waives nothing, and one for a deleted draft lapses', async () => {
  const { curator, id, wish } = await asked();
  await act(curator, wish, 'decline');
  await submitReview(owner, id, 400);
  const again = await askWaiver(owner, await draftRun(owner, id));
  await owner.delete(`/records/${id}/draft`);
  expect((await logOf(curator, again)).at(-1)).toMatchObject({
    event: 'cancelled',
    reason: expect.any(String),
  });
});

test('an accept waives only what was asked for and is still there to be seen', async () => {
  const { curator, id, wish } = await asked(LICENCE, { rights: [{ id: 'mit' }, { id: 'secret' }] });
  await amend(owner, id, licensed('gpl-3.0'));
  expect((await act(curator, wish, 'accept', 409)).message).toMatch(/has changed/);
  await amend(owner, id, licensed('mit'));
  await act(curator, wish, 'accept');
  expect((await draftRun(owner, id)).blocking).toBe(false);
  await amend(owner, id, licensed('secret'));
  expect((await draftRun(owner, id)).blocking).toBe(true);
});

test('a request about an unfinished run is for that content', async () => {
  const { curator, id, wish } = await asked(approvals());
  await amend(owner, id, { title: 'Retitled' });
  await act(curator, wish, 'accept', 409);
});

test("in an inclusion, only a request about the draft's run opens the draft, and each is decided by itself", async () => {
  const community = await makeCommunity(server, [LICENCE]);
  const { curator } = community;
  const id = await published(owner, licensed('mit'));
  await edit(owner, id);
  await amend(owner, id, licensed('gpl-3.0'));
  await ask(owner, id, community);
  const forRecord = await askWaiver(owner, await recordRun(owner, id));
  await curator.get(`/records/${id}/draft`, 403);
  const forDraft = await askWaiver(owner, await draftRun(owner, id));
  await curator.get(`/records/${id}/draft`);
  await waive(curator, await recordRun(curator, id));
  expect([await statusOf(owner, forRecord), await statusOf(owner, forDraft)]).toEqual([
    'cancelled',
    'submitted',
  ]);
  await publish(owner, id);
  expect(await statusOf(owner, forDraft)).toBe('cancelled');
});

test('the owner of an applicant community may ask too', async () => {
  const parent = await makeCommunity(
    server,
    [requiring('description', 'error', { target_type: 'community' })],
    PARENT,
  );
  const child = await makeCommunity(server);
  const request = await applyTo(parent, child);
  const wish = await askWaiver(child.owner, await requestRun(child.owner, request));
  expect(wish.topic).toEqual({ community: child.id });
  await act(parent.curator, wish, 'accept');
  await act(parent.curator, request, 'accept');
});

test('for an instance-wide config it goes to the administrators', async () => {
  const { curator } = await makeCommunity(server);
  const config = await server.admin.post('/admin/checks', LICENCE, 201);
  const { id } = await makeDraft(owner);
  const wish = await askWaiver(owner, await draftRun(owner, id));
  expect(wish.receiver).toEqual({ group: 'administrators' });
  expect(await mailsAbout(wish)).toMatchObject([{ recipients: [(await server.admin.get('/me')).email] }]);
  await curator.get(wish.links.self, 403);
  await act(curator, wish, 'accept', 403);
  await act(server.admin, wish, 'accept');
  await publish(owner, id);
  await server.admin.delete(`/admin/checks/${config.id}`);
});
