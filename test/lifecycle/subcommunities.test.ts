import { useServer } from '../support/server.js';
import {
  accepted,
  act,
  addMember,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  requiring,
  RESTRICTED,
  submitReview,
  submitted,
} from '../support/steps.js';
import {
  applyTo,
  ask,
  DESCRIBED,
  edit,
  expectIn,
  fieldsOf,
  join,
  leave,
  newSlug,
  PARENT,
  published,
  speakers,
  statusOf,
} from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

async function pair(configs: object[] = [], children = {}) {
  return [
    await makeCommunity(server, configs, { children: { allow: true, ...children } }),
    await makeCommunity(server),
  ];
}
const parentOf = async ({ id, owner }) => (await owner.get(`/communities/${id}`)).parent;
const childrenOf = async ({ id }) =>
  (await server.anonymous.get(`/communities/${id}/subcommunities`)).hits.hits;

test('a new community is made at once, and joins on accept', async () => {
  const [parent] = await pair();
  const body = { community: { slug: newSlug(), title: 'Tides' } };
  const request = await author.post(`/communities/${parent.slug}/actions/join-request`, body, 201);
  expect(request).toMatchObject({
    type: 'subcommunity',
    status: 'submitted',
    receiver: { community: parent.id },
  });
  const child = { id: request.topic.community, owner: author };
  await author.put(`/communities/${child.id}`, { metadata: { title: 'Mine' } });
  expect(await parentOf(child)).toBeNull();
  await act(author, request, 'accept', 403);
  await act(parent.curator, request, 'accept');
  expect(await parentOf(child)).toMatchObject({ id: parent.id, slug: parent.slug });
  expect(await childrenOf(parent)).toMatchObject([{ id: child.id }]);
});

test('a refused application leaves no community behind', async () => {
  const [{ id }, slug] = [await makeCommunity(server), newSlug()];
  const refusal = await author.post(
    `/communities/${id}/actions/join-request`,
    { community: { slug, title: 'Tides' } },
    400,
  );
  expect(refusal.message).toContain('children.allow');
  await author.get(`/communities/${slug}`, 404);
});

test('the tree stays one level deep, whatever the order of requests', async () => {
  const [[middle, child], [top]] = [await pair(), await pair()];
  const upward = await applyTo(top, middle);
  await applyTo(top, middle, {}, 409);
  await join(middle, child);
  await act(top.curator, upward, 'accept', 400);
  await applyTo(top, child, {}, 409);
  await applyTo(top, top, {}, 400);
  await child.owner.put(`/communities/${child.id}`, PARENT, 400);
  expect(await childrenOf(top)).toEqual([]);
});

test('a community that has joined a parent accepts no child', async () => {
  const [[middle, child], [top]] = [await pair(), await pair()];
  const downward = await applyTo(middle, child);
  await join(top, middle);
  await act(middle.curator, downward, 'accept', 400);
});

test.each([
  ['accept', 'Welcome.'],
  ['reject', 'Sorry.'],
])('%s posts the standard reply', async (action, reply) => {
  const [parent, child] = await pair([], { accept_reply: 'Welcome.', decline_reply: 'Sorry.' });
  const request = await applyTo(parent, child, { payload: { content: 'May we?' } });
  await act(parent.curator, request, action);
  const { hits } = await child.owner.get(request.links.comments);
  expect(hits.hits.map(({ payload }) => payload.content)).toEqual(['May we?', reply]);
  expect(await childrenOf(parent)).toHaveLength(action === 'accept' ? 1 : 0);
});

test('a manager of both sides is accepted at once, if the checks on the applicant allow', async () => {
  const [parent, child] = await pair([requiring('description', 'error', { target_type: 'community' })]);
  await addMember(parent.owner, parent.id, child.owner, 'manager');
  const request = await applyTo(parent, child);
  expect(request).toMatchObject({ status: 'submitted', checks: { blocking: true } });
  expect(fieldsOf(await act(parent.curator, request, 'accept', 400))).toEqual(['metadata.description']);
  await child.owner.put(`/communities/${child.id}`, { metadata: { title: 'Tides', ...DESCRIBED } });
  expect((await child.owner.get(request.links.checks)).summary.state).toBe('passed');
  await act(child.owner, request, 'cancel');
  expect((await applyTo(parent, child)).status).toBe('accepted');
  await accepted(author, child);
});

test("the child's records are in the parent, and cannot leave it alone", async () => {
  const [parent, child] = await pair([requiring('description')]);
  const earlier = await accepted(author, child);
  await join(parent, child);
  const later = await accepted(author, child, DESCRIBED);
  await server.settle();
  for (const { id } of [earlier, later]) await expectIn(author, id, parent, child);
  expect((await leave(author, later.id, parent)).errors[0].message).toContain(child.slug);
  await edit(author, earlier.id);
  await publish(author, earlier.id, 400);
});

test("the parent's checks and the child's policies govern submissions to the child", async () => {
  const [parent, child] = await pair([requiring('description')]);
  await parent.owner.put(`/communities/${parent.id}`, { access: { record_submission_policy: 'closed' } });
  const early = await submitted(author, child);
  await join(parent, child);
  await server.settle();
  expect(speakers(await parent.curator.get(early.request.links.checks))).toEqual([parent.id]);
  await act(child.curator, early.request, 'accept', 400);
  await act(child.curator, await ask(author, await published(author), child), 'accept', 400);
  const { id } = await makeDraft(author);
  await askReview(author, id, child.id);
  await submitReview(author, id, 400);
  await amend(author, id, DESCRIBED);
  await act(child.curator, await submitReview(author, id), 'accept');
});

test("the parent's readers gain no access to a child's restricted records", async () => {
  const [parent, child] = await pair();
  const reader = await server.user('Reader');
  await addMember(parent.owner, parent.id, reader, 'reader');
  const earlier = await accepted(author, child, {}, RESTRICTED);
  await join(parent, child);
  const later = await accepted(author, child, {}, RESTRICTED);
  await server.settle();
  for (const { id } of [earlier, later]) await reader.get(`/records/${id}`, 403);
  for (const list of ['/records', `/communities/${parent.id}/records`])
    expect(JSON.stringify(await reader.get(`${list}?size=1000`))).not.toContain(later.id);
});

test('a required award becomes funding, and a config that only the parent may change', async () => {
  const [parent, child] = await pair([], { require_award: true });
  for (const extra of [{}, { award_id: '101' }])
    expect(fieldsOf(await applyTo(parent, child, extra, 400))).toEqual(['award_id']);
  await join(parent, child, { award_id: '00k4n6c32::101' });
  const { funding } = (await child.owner.get(`/communities/${child.id}`)).metadata;
  expect(funding).toMatchObject([{ funder: { id: '00k4n6c32' } }]);
  const [config] = await child.owner.get(`/communities/${child.id}/checks`);
  expect(config).toMatchObject({ check_id: 'funding-info', params: { award: '101' } });
  const { id } = await makeDraft(author);
  await askReview(author, id, child.id);
  await submitReview(author, id, 400);
  await accepted(author, child, { funding });
  const path = `/communities/${child.id}/checks/${config.id}`;
  await child.owner.put(path, { enabled: false }, 403);
  await child.owner.delete(path, undefined, 403);
  await parent.owner.put(path, { enabled: false });
  await submitReview(author, id);
});

test('after a detach records keep their communities, and the parent has no say in new ones', async () => {
  const [parent, child] = await pair([requiring('description', 'error', { enforce_at: 'accept' })]);
  await join(parent, child);
  const { id } = await accepted(author, child, DESCRIBED);
  const waiting = await submitted(author, child);
  await child.owner.delete(`/communities/${parent.id}/subcommunities/${child.id}`);
  expect(await parentOf(child)).toBeNull();
  await expectIn(author, id, parent, child);
  await act(child.curator, waiting.request, 'accept');
  await expectIn(author, waiting.id, child);
  expect((await leave(author, id, parent)).errors).toEqual([]);
});

test('deleting either side ends the application, and deleting a parent frees its child', async () => {
  const [parent, child] = await pair([requiring('description')]);
  const applicant = await makeCommunity(server);
  const request = await applyTo(parent, applicant);
  await applicant.owner.delete(`/communities/${applicant.id}`);
  expect(await statusOf(parent.curator, request)).toBe('cancelled');
  await join(parent, child);
  await parent.owner.delete(`/communities/${parent.id}`);
  expect(await parentOf(child)).toBeNull();
  await accepted(author, child);
});
