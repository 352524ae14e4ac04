import { dismiss, logOf, needing } from '../curation/moves.js';
import {
  DESCRIBED,
  edit,
  expectIn,
  include,
  join,
  leave,
  newVersion,
  PARENT,
  PRIVATE,
  published,
  statusOf,
} from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import {
  act,
  addMember,
  amend,
  makeCommunity,
  publish,
  requiring,
  RESTRICTED,
  submitReview,
} from '../support/steps.js';
import { checklist, inboxOf } from './moves.js';

const server = useServer();
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

const reviewing = (configs = [], access = {}) =>
  makeCommunity(server, configs, { access: { review_versions: true, ...access } });
const reviewsOf = async (id: string) => (await owner.get(`/records/${id}/draft`)).ui.version_reviews;
const requestsOf = async (id: string) => (await reviewsOf(id)).map(({ request_id }) => ({ id: request_id }));

/** A record in these communities, and the draft of its next version. */
async function nextVersionIn(...communities) {
  const first = await published(owner, DESCRIBED);
  for (const community of communities) await include(owner, first, community);
  const { id } = await newVersion(owner, first);
  await amend(owner, id, { publication_date: '2025' });
  return { first, id };
}

test('a new version is published only when each community that reviews versions has accepted that very content', async () => {
  const [a, b, lax] = [await reviewing(), await reviewing(), await makeCommunity(server)];
  const { first, id } = await nextVersionIn(a, b, lax);
  for (const who of [owner, a.curator, server.admin]) await publish(who, id, 409);
  expect(await submitReview(owner, id)).toMatchObject({
    type: 'community-submission',
    is_new_version: true,
    receiver: { community: a.id },
  });
  await submitReview(owner, id, 409);
  await owner.delete(`/records/${id}/draft`, undefined, 409);
  const [ofA, ofB] = await requestsOf(id);
  await act(a.curator, ofA, 'accept');
  await publish(owner, id, 409);

  await amend(owner, id, { version: '2' });
  await act(b.curator, ofB, 'accept');
  await server.anonymous.get(`/records/${id}`, 404);
  expect((await reviewsOf(id)).map(({ state }) => state)).toEqual(['needed', 'accepted']);
  await act(a.curator, await submitReview(owner, id), 'accept');
  expect((await server.anonymous.get(`/records/${first}/versions/latest`)).id).toBe(id);
  await expectIn(owner, id, a, b, lax);

  await edit(owner, id);
  await publish(owner, id);
});

test('it is off by default, and a request like the first passes the submit gate and its checklist', async () => {
  const community = await makeCommunity(server, [requiring('description')]);
  const { id } = await nextVersionIn(community);
  await submitReview(owner, id, 409);
  await community.owner.put(`/communities/${community.id}`, { access: { review_versions: true } });
  await community.addConfig(checklist('sound'));
  await amend(owner, id, { description: undefined });
  await submitReview(owner, id, 400);
  expect(await reviewsOf(id)).toMatchObject([{ state: 'needed', request_id: null }]);
  await amend(owner, id, DESCRIBED);
  const declined = await act(community.curator, await submitReview(owner, id), 'decline');
  const request = await submitReview(owner, id);
  expect(request.previous).toEqual({ request: declined.id });
  await act(community.curator, request, 'accept', 400);
  await act(community.curator, request, 'tick', 200, { item: 'sound' });
  await act(community.curator, request, 'accept');
  await server.anonymous.get(`/records/${id}`);
});

test("an accept stands while another community's check holds the version, which its owner then publishes", async () => {
  const [community, strict] = [await reviewing(), await makeCommunity(server)];
  const { id } = await nextVersionIn(community, strict);
  const { links } = await strict.addConfig(needing('version'));
  const request = await act(community.curator, await submitReview(owner, id), 'accept');
  expect((await logOf(owner, request)).at(-1)).toMatchObject({ event: 'not_published' });
  await publish(owner, id, 400);
  await strict.owner.delete(links.self);
  await publish(owner, id);
});

test('a community that the record leaves, or that stops reviewing, has no more say', async () => {
  const [left, relaxed] = [await reviewing(), await reviewing()];
  const { first, id } = await nextVersionIn(left, relaxed);
  await submitReview(owner, id);
  const requests = await requestsOf(id);
  await leave(owner, first, left);
  await relaxed.owner.put(`/communities/${relaxed.id}`, { access: { review_versions: false } });
  await publish(owner, id);
  for (const request of requests) expect(await statusOf(owner, request)).toBe('cancelled');
});

test('a restricted parent reviews too, unnamed; after a detach the owner can leave it, still unnamed', async () => {
  const parent = await makeCommunity(server, [], {
    ...PARENT,
    access: { ...PRIVATE.access, review_versions: true },
  });
  const child = await makeCommunity(server);
  await addMember(parent.owner, parent.id, child.owner, 'reader');
  await join(parent, child);
  await dismiss(parent, child.owner);
  const first = await published(owner, {}, RESTRICTED);
  await include(owner, first, child);
  const { id } = await newVersion(owner, first);
  await amend(owner, id, { publication_date: '2025' });
  const answers = [await submitReview(owner, id), await owner.get(`/records/${id}/draft`)];
  expect(answers[1].parent.communities.unnamed).toBeUndefined();

  await child.owner.delete(`/communities/${parent.id}/subcommunities/${child.id}`);
  const record = await owner.get(`/records/${first}`);
  const left = await leave(owner, first, { id: record.parent.communities.unnamed[0] });
  expect(left.errors).toEqual([]);
  expect(JSON.stringify([answers, record, left])).not.toContain(parent.id);
  await expectIn(server.admin, first, child);
  await publish(owner, id);
});

test("a tick for a parent outlasts the accept of the child's request, on which it was made", async () => {
  const parent = await makeCommunity(server, [], { ...PARENT, access: { review_versions: true } });
  const child = await reviewing();
  await join(parent, child);
  const { id } = await nextVersionIn(child);
  await parent.addConfig(checklist('sound'));
  await submitReview(owner, id);
  const requestTo = async (community) => ({
    id: (await reviewsOf(id)).find((each) => each.community.id === community.id).request_id,
  });
  const [above, below] = [await requestTo(parent), await requestTo(child)];
  await act(parent.curator, below, 'tick', 200, { item: 'sound' });
  await act(child.curator, below, 'accept');
  await act(parent.curator, above, 'accept');
  await server.anonymous.get(`/records/${id}`);
});

test('the owner is told when a version that all have accepted is held by a check', async () => {
  const [reviewer, other] = [await reviewing(), await makeCommunity(server)];
  const { id } = await nextVersionIn(reviewer, other);
  await other.addConfig(needing('publisher'));
  await act(reviewer.curator, await submitReview(owner, id), 'accept');
  expect(await inboxOf(owner)).toContainEqual(
    expect.objectContaining({ type: 'not_published', message: expect.stringContaining('mend and publish') }),
  );
});

test('a refused submit keeps the runs that its refusal names', async () => {
  const community = await reviewing();
  const { id } = await nextVersionIn(community);
  await community.addConfig(requiring('publisher'));
  const { errors } = await owner.post(`/records/${id}/draft/actions/submit-review`, undefined, 400);
  expect((await owner.get(`/records/${id}/draft/checks`)).hits).toMatchObject([{ id: errors[0].run_id }]);
});
