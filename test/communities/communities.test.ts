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

const server = useServer();
const named = (slug) => ({ slug, metadata: { title: 'Ocean data' } });
const members = ({ id }, role?) => ({ members: [{ type: 'user', id }], role });
const review = (community) => ({ type: 'community-submission', receiver: { community } });
let user;
beforeAll(async () => {
  user = await server.user('Researcher');
});

test('a community has the defaults, answers to slug and id, and refuses a stale If-Match', async () => {
  const made = await user.post('/communities', named('ocean'), 201);
  expect(made).toMatchObject({
    access: {
      visibility: 'public',
      review_policy: 'closed',
      record_submission_policy: 'open',
      auto_accept: false,
    },
    children: { allow: false },
    parent: null,
    ui: { permissions: { can_direct_publish: false } },
  });
  const stale = { 'if-match': (await user.send('GET', '/communities/ocean')).headers.get('etag') };
  await user.expect(200, 'PUT', `/communities/${made.id}`, { ...made, metadata: { title: 'Seas' } }, stale);
  await user.expect(412, 'PUT', '/communities/ocean', made, stale);
  expect((await user.get('/user/communities')).hits.hits).toMatchObject([{ metadata: { title: 'Seas' } }]);
  expect((await user.post('/communities', named('ocean'), 400)).errors).toMatchObject([{ field: 'slug' }]);
});

test.each([
  ['slug', named('two words')],
  ['slug', named('3f0e0c1c-5d3b-4b7e-9a55-0d9d2f1f7a10')],
  ['metadata.title', { slug: 'untitled', metadata: {} }],
  ['access.visibility', { ...named('secret'), access: { visibility: 'secret' } }],
])('a bad %s is refused', async (field, body) => {
  expect((await user.post('/communities', body, 400)).errors).toMatchObject([{ field }]);
});

test('nobody grants a role above their own, and the last owner stays', async () => {
  const { id, owner, curator } = await makeCommunity(server);
  const path = `/communities/${id}/members`;
  await curator.post(path, members(user, 'reader'), 403);
  await owner.put(path, members(curator, 'manager'), 204);
  await curator.post(path, members(user, 'owner'), 403);
  await curator.put(path, members(curator, 'owner'), 403);
  await curator.delete(path, members(owner), 403);
  await owner.delete(path, members(owner), 400);
  await owner.put(path, members(owner, 'reader'), 400);
  await owner.put(path, members(curator, 'owner'), 204);
  await owner.delete(path, members(owner));
  expect((await curator.get(path)).hits.hits).toMatchObject([{ member: { id: curator.id }, role: 'owner' }]);
});

test('only members submit where the policy is closed', async () => {
  const community = await makeCommunity(server, [], { access: { record_submission_policy: 'closed' } });
  const { id } = await makeDraft(user);
  await user.put(`/records/${id}/draft/review`, review(community.id), 403);
  await addMember(community.owner, community.id, user, 'reader');
  await askReview(user, id, community.id);
});

test('a restricted community is hidden from others and takes no public record', async () => {
  const community = await makeCommunity(server, [], { access: { visibility: 'restricted' } });
  const { id } = await makeDraft(user, {}, RESTRICTED);
  await user.get(`/communities/${community.id}`, 403);
  await user.put(`/records/${id}/draft/review`, review(community.id), 403);
  expect(JSON.stringify(await user.get('/communities?size=100'))).not.toContain(community.id);
  await addMember(community.owner, community.id, user, 'reader');
  await askReview(user, id, community.id);
  const request = await submitReview(user, id);
  const draft = await user.get(`/records/${id}/draft`);
  await user.put(draft.links.self, { ...draft, access: { record: 'public', files: 'public' } });
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([
    { field: 'access.record' },
  ]);
});

test('a community with a public record cannot become restricted', async () => {
  const community = await makeCommunity(server);
  await accepted(user, community);
  const body = { ...named(community.slug), access: { visibility: 'restricted' } };
  expect((await community.owner.put(`/communities/${community.id}`, body, 400)).errors).toMatchObject([
    { field: 'access.visibility' },
  ]);
});

test('deleting a community cancels its requests and leaves its records', async () => {
  const community = await makeCommunity(server, [requiring('version')]);
  const inside = await accepted(user, community, { version: '1' });
  const { id, request } = await submitted(user, community, { version: '1' });
  await community.owner.delete(`/communities/${community.slug}`);
  await user.get(`/communities/${community.id}`, 404);
  expect((await server.anonymous.get(`/records/${inside.id}`)).parent.communities.ids).toEqual([]);
  expect((await user.get(request.links.self)).status).toBe('cancelled');
  expect((await user.get(request.links.timeline)).hits.hits.at(-1).payload).toEqual({
    event: 'cancelled',
    reason: expect.stringMatching(/deleted/),
  });
  await amend(user, id, { version: undefined });
  await publish(user, id);
});
