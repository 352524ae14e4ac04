import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  submitReview,
  submitted,
} from '../support/steps.js';

const server = useServer();
let owner, community, other;
beforeAll(async () => {
  [owner, community, other] = [
    await server.user('Researcher'),
    await makeCommunity(server),
    await makeCommunity(server),
  ];
});
const actionsOf = async (who, { id }) => Object.keys((await who.get(`/requests/${id}`)).links.actions).sort();

test('a created review can be replaced or dropped, and until then holds up publishing', async () => {
  const { id } = await makeDraft(owner);
  await askReview(owner, id, other.slug);
  const request = await askReview(owner, id, community.slug);
  expect(await owner.get(`/records/${id}/draft/review`)).toMatchObject({
    status: 'created',
    receiver: { community: community.id },
    topic: { record: id },
    sender: { user: owner.id },
  });
  await act(server.admin, request, 'accept', 409);
  await publish(owner, id, 409);
  await owner.delete(`/records/${id}/draft/review`);
  await owner.get(`/records/${id}/draft/review`, 404);
  await publish(owner, id);
});

test('a submitted review holds the draft, and offers each side its own actions', async () => {
  const { id, request } = await submitted(owner, community);
  await publish(owner, id, 409);
  await submitReview(owner, id, 409);
  await owner.delete(`/records/${id}/draft`, undefined, 409);
  await owner.delete(`/records/${id}/draft/review`, undefined, 409);
  await owner.put(
    `/records/${id}/draft/review`,
    { type: 'community-submission', receiver: { community: other.id } },
    409,
  );
  expect(await actionsOf(owner, request)).toEqual(['cancel']);
  expect(await actionsOf(community.curator, request)).toEqual(['accept', 'decline', 'request-changes']);
  await act(owner, request, 'accept', 403);
  await other.curator.get(`/requests/${request.id}`, 403);
  expect((await other.curator.get('/requests')).hits.total).toBe(0);
});

test.each([
  ['accept', 'accepted'],
  ['decline', 'declined'],
  ['reject', 'declined'],
  ['cancel', 'cancelled'],
])('%s closes a review for good', async (action, status) => {
  const { request } = await submitted(owner, community);
  const who = action === 'cancel' ? owner : community.curator;
  expect(await act(who, request, action, 200, { payload: { content: 'Thanks' } })).toMatchObject({
    status,
    is_open: false,
    is_closed: true,
  });
  await act(community.curator, request, 'accept', 409);
  expect(await actionsOf(who, request)).toEqual([]);
  const payloads = (await owner.get(request.links.timeline)).hits.hits.map(
    ({ payload }) => payload.event ?? payload.content,
  );
  expect(payloads).toEqual(expect.arrayContaining(['submitted', status, 'Thanks']));
});

test('a curator loses access on decline, and the draft can be submitted afresh', async () => {
  const { id, request } = await submitted(owner, community);
  const draft = await amend(community.curator, id, { title: 'Tidied' });
  await community.curator.put(draft.links.self, { ...draft, access: { record: 'restricted' } }, 403);
  await act(community.curator, request, 'decline');
  for (const path of ['', '/files', '/checks']) await community.curator.get(draft.links.self + path, 403);
  await community.curator.put(draft.links.self, draft, 403);
  await askReview(owner, id, other.id);
  await act(other.curator, await submitReview(owner, id), 'accept');
});

test("a curator's invalid save leaves the request readable and open", async () => {
  const { id, request } = await submitted(owner, community);
  await amend(community.curator, id, { title: undefined, creators: 7 });
  const { errors } = await act(community.curator, request, 'accept', 400);
  expect(errors.map(({ field }) => field)).toEqual(['metadata.title', 'metadata.creators']);
  for (const who of [owner, community.curator])
    expect(await who.get(request.links.self)).toMatchObject({ status: 'submitted', is_open: true });
});

test('a request outlives its deleted draft', async () => {
  const { id, request } = await submitted(owner, community, { title: 'Short-lived' });
  await act(owner, request, 'cancel');
  await owner.delete(`/records/${id}/draft`);
  expect(await community.curator.get(request.links.self)).toMatchObject({
    status: 'cancelled',
    title: 'Short-lived',
  });
  expect((await owner.get('/requests?q=Short-lived')).hits.hits).toMatchObject([{ id: request.id }]);
  expect((await owner.get(request.links.checks)).hits).toEqual([]);
});

test('an accept of a revision that has changed since is refused', async () => {
  const { id, request } = await submitted(owner, community);
  const { revision_id } = await community.curator.get(`/records/${id}/draft`);
  const changed = await amend(owner, id, { title: 'Swapped' });
  await act(community.curator, request, 'accept', 409, { revision_id });
  await act(community.curator, request, 'accept', 200, { revision_id: changed.revision_id });
});

test('comments are sanitised, and only their author changes them', async () => {
  const { request } = await submitted(owner, community);
  const saying = (content) => ({ payload: { content } });
  const { links, payload } = await owner.post(
    request.links.comments,
    saying('<b>Hi</b><script>x</script>'),
    201,
  );
  expect(payload.content).toBe('<b>Hi</b>');
  await owner.post(request.links.comments, saying(''), 400);
  await community.curator.put(links.self, saying('Mine'), 403);
  await owner.put(links.self, saying('Hello'));
  expect((await community.curator.get(request.links.events)).hits.hits.at(-1)).toMatchObject(saying('Hello'));
  await owner.delete(links.self);
  expect((await owner.get(request.links.comments)).hits.total).toBe(0);
});
