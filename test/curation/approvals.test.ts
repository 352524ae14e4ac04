import { ask, edit, join, newVersion, PARENT, published } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { act, amend, askReview, makeCommunity, publish, submitReview, submitted } from '../support/steps.js';
import { approvals, dismiss, logOf, newMember, requestRun } from './moves.js';

const server = useServer();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

test('enough different curators, not the submitter, must approve; that gates the entry only', async () => {
  const community = await makeCommunity(server, [approvals({ count: 2 })]);
  const { curator } = community;
  const submitter = await newMember(server, community, 'curator');
  const { id, request } = await submitted(submitter, community);
  expect(request.checks).toMatchObject({ state: 'pending', blocking: true });
  expect(request.links.actions.approve).toBeUndefined();
  expect((await curator.get(request.links.self)).links.actions.approve).toBeDefined();
  for (const other of [submitter, server.admin, await newMember(server, community, 'reader')])
    await act(other, request, 'approve', 403);
  await act(curator, request, 'approve', 200, { payload: { content: 'Sound.' } });
  await act(curator, request, 'approve');
  expect((await act(curator, request, 'accept', 400)).errors).toMatchObject([
    { code: 'pending', messages: [expect.stringContaining('1 of 2')] },
  ]);
  expect((await act(community.owner, request, 'approve')).checks.state).toBe('passed');
  await act(curator, request, 'accept');
  await act(curator, request, 'approve', 409);
  const approvers = (await logOf(curator, request)).filter(({ event }) => event === 'approved');
  expect(approvers.map(({ by }) => by)).toEqual([curator.id, community.owner.id]);
  expect((await requestRun(curator, request)).outcome).toBe('passed');

  await edit(submitter, id);
  await amend(submitter, id, { title: 'Retitled' });
  await publish(submitter, id);
  const next = await newVersion(submitter, id);
  await amend(submitter, next.id, { publication_date: '2025' });
  await publish(submitter, next.id);
});

test('a named reader sees the request and its draft and approves, but decides nothing', async () => {
  const community = await makeCommunity(server);
  const [named, other] = [
    await newMember(server, community, 'reader'),
    await newMember(server, community, 'reader'),
  ];
  await community.addConfig(approvals({ users: [named.id] }));
  const { id, request } = await submitted(owner, community);
  await other.get(request.links.self, 403);
  await act(community.curator, request, 'approve', 403);
  const { hits } = await named.get(`/communities/${community.id}/requests`);
  expect(hits.hits.map(({ links }) => Object.keys(links.actions))).toEqual([['approve']]);
  const draft = await named.get(`/records/${id}/draft`);
  await named.put(draft.links.self, draft, 403);
  await act(named, request, 'approve');
  await act(named, request, 'accept', 403);
  await act(community.curator, request, 'accept');
});

test('a change of content voids approvals, even if it is undone; an unchanged save does not', async () => {
  const community = await makeCommunity(server, [approvals()]);
  const { curator } = community;
  const { id, request } = await submitted(owner, community, { title: 'Tides' });
  const { revision_id } = await amend(owner, id, {});
  await act(curator, request, 'approve', 200, { revision_id });
  await amend(owner, id, {});
  expect((await requestRun(owner, request)).outcome).toBe('passed');
  await amend(owner, id, { title: 'Waves' });
  await amend(owner, id, { title: 'Tides' });
  await act(curator, request, 'accept', 400);
  await act(curator, request, 'approve', 409, { revision_id });
});

test.each([
  ['leaves', (community, member) => dismiss(community, member)],
  [
    'is demoted',
    ({ id, owner }, member) =>
      owner.put(
        `/communities/${id}/members`,
        { members: [{ type: 'user', id: member.id }], role: 'curator' },
        204,
      ),
  ],
  ['is deactivated', (_, member) => server.admin.put(`/admin/users/${member.id}`, { active: false })],
])('an approval is void once its giver %s', async (_, change) => {
  const community = await makeCommunity(server, [approvals({ role: 'manager' })]);
  const manager = await newMember(server, community, 'manager');
  const { request } = await submitted(owner, community);
  expect((await act(manager, request, 'approve')).checks.blocking).toBe(false);
  await change(community, manager);
  await act(community.curator, request, 'accept', 400);
});

test('an approval does not outlive its request', async () => {
  const community = await makeCommunity(server, [approvals()]);
  const { id, request } = await submitted(owner, community);
  await act(community.curator, request, 'approve');
  await act(owner, request, 'cancel');
  await askReview(owner, id, community.id);
  await act(community.curator, await submitReview(owner, id), 'accept', 400);
});

test("in an inclusion it is of the published content, and a parent's config asks the parent's members", async () => {
  const [parent, child] = [await makeCommunity(server, [approvals()], PARENT), await makeCommunity(server)];
  await join(parent, child);
  const id = await published(owner);
  const request = await ask(owner, id, child);
  await act(child.curator, request, 'approve', 403);
  await act(parent.curator, request, 'approve');
  await edit(owner, id);
  await amend(owner, id, { title: 'Retitled' });
  expect((await owner.get(request.links.self)).checks.state).toBe('passed');
  await publish(owner, id);
  await act(child.curator, request, 'accept', 400);
  await act(parent.curator, request, 'approve');
  await act(child.curator, request, 'accept');
});

test('approvals cannot be instance-wide', async () => {
  expect((await server.admin.post('/admin/checks', approvals(), 400)).message).toMatch(/instance/);
});
