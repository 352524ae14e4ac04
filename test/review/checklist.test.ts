import { dismiss, logOf, requestRun } from '../curation/moves.js';
import { edit, join, PARENT, PRIVATE } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { act, addMember, amend, makeCommunity, publish, RESTRICTED, submitted } from '../support/steps.js';
import { checklist } from './moves.js';

const server = useServer();
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

const tick = (who, request, item: string, status = 200, more = {}) =>
  act(who, request, 'tick', status, { item, ...more });
const tickersOf = async (request) =>
  (await requestRun(owner, request)).checklist.map(({ user }) => user?.name ?? null);

test('curators tick each item by name, a change of content voids the ticks, and it holds the entry only', async () => {
  const community = await makeCommunity(server, [checklist('sound', 'new')]);
  const { id, request } = await submitted(owner, community);
  await tick(community.curator, request, 'sound');
  await tick(community.owner, request, 'sound');
  await amend(owner, id, {});
  expect(await tickersOf(request)).toEqual(['Curator', null]);
  expect((await act(community.curator, request, 'accept', 400)).message).toContain('1 of 2 items ticked');

  await amend(owner, id, { version: '2' });
  expect(await tickersOf(request)).toEqual([null, null]);
  await tick(community.curator, request, 'sound', 409, { revision_id: 1 });
  await tick(community.curator, request, 'unheard-of', 400);
  await tick(community.curator, request, 'sound');
  expect((await tick(community.owner, request, 'new')).checks_state).toBe('ready');
  expect((await act(community.curator, request, 'untick', 200, { item: 'new' })).checks_state).toBe(
    'pending',
  );
  await tick(community.owner, request, 'new');
  await act(community.curator, request, 'accept');
  expect(await tickersOf(request)).toEqual(['Curator', 'Community Owner']);
  expect((await logOf(owner, request)).at(-2)).toEqual({
    event: 'ticked',
    reason: 'It is new.',
    by: community.owner.id,
  });

  await edit(owner, id);
  await amend(owner, id, { version: '3' });
  await publish(owner, id);
});

test('a tick lapses when its item is reworded or its curator has gone', async () => {
  const community = await makeCommunity(server, [checklist('sound')]);
  const { request } = await submitted(owner, community);
  await tick(community.curator, request, 'sound');
  await community.owner.put(community.configs[0].links.self, {
    params: { items: [{ id: 'sound', text: 'It is very sound.' }] },
  });
  await act(community.owner, request, 'accept', 400);
  await tick(community.curator, request, 'sound');
  await dismiss(community, community.curator);
  await server.settle();
  expect((await owner.get(`/requests/${request.id}`)).checks_state).toBe('pending');
  expect((await act(community.owner, request, 'accept', 400)).message).toContain(
    "waits for a curator's ticks",
  );
});

test("a parent's checklist is for its own curators, and there is none for the instance or with an id twice", async () => {
  const [parent, child] = [
    await makeCommunity(server, [checklist('sound')], PARENT),
    await makeCommunity(server),
  ];
  await join(parent, child);
  const { request } = await submitted(owner, child);
  await tick(child.curator, request, 'sound', 403);
  expect((await parent.curator.get('/requests?my_turn=true')).hits.hits).toMatchObject([{ id: request.id }]);
  const { id } = await parent.addConfig(checklist('sound'));
  await tick(parent.curator, request, 'sound', 400);
  await tick(parent.curator, request, 'sound', 200, { config_id: id });
  await act(child.curator, request, 'accept', 400);
  await server.admin.post('/admin/checks', checklist('sound'), 400);
  await child.owner.post(`/communities/${child.id}/checks`, checklist('sound', 'sound'), 400);
});

test("a restricted parent's items stay off the timeline, and its curators are no longer called once they have ticked", async () => {
  const parent = await makeCommunity(server, [checklist('secret')], { ...PARENT, ...PRIVATE });
  const child = await makeCommunity(server);
  await addMember(parent.owner, parent.id, child.owner, 'reader');
  await join(parent, child);
  const { request } = await submitted(owner, child, {}, RESTRICTED);
  await tick(parent.curator, request, 'secret');
  expect(JSON.stringify(await owner.get(request.links.timeline))).not.toContain('secret');
  expect((await parent.curator.get('/requests?my_turn=true')).hits.total).toBe(0);
});
