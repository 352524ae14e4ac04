import { dismiss, draftRun, needing, newMember, recordRun, requestRun, waive } from '../curation/moves.js';
import { ask, edit, published } from '../lifecycle/moves.js';
import { importDocuments } from '../oversight/steps.js';
import { useServer } from '../support/server.js';
import { accepted, act, makeCommunity, publish, RESTRICTED, submitted } from '../support/steps.js';

const server = useServer();
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

test.each([
  ['warning', 'advice'],
  ['error', 'waived'],
])('a record that got in with a %s shows the public a green badge and "%s"', async (level, verdict) => {
  const community = await makeCommunity(server, [needing('description', level)]);
  const { id, request } = await submitted(owner, community);
  if (level === 'error') await waive(community.curator, await requestRun(community.curator, request));
  await act(community.curator, request, 'accept');
  expect(await server.anonymous.get(`/records/${id}/badge.svg`)).toContain('checks: passed');
  expect(await recordRun(server.anonymous, id)).toMatchObject({ verdict, waiver: null });
});

test('an edit that only tightens access passes failing checks, and any other does not', async () => {
  const community = await makeCommunity(server);
  const { id } = await accepted(owner, community);
  await community.addConfig(needing('description'));
  async function attempt(who, changes: object, status: number) {
    const draft = await edit(who, id);
    await who.put(draft.links.self, { ...(await who.get(`/records/${id}`)), ...changes });
    expect((await who.get(draft.links.checks)).holds_publish).toBe(status === 400);
    await publish(who, id, status);
  }
  await attempt(owner, {}, 400);
  await attempt(owner, { ...RESTRICTED, custom_fields: { smuggled: 'in' } }, 400);
  await attempt(owner, { access: { record: 'public', files: 'restricted' } }, 202);
  await attempt(server.admin, RESTRICTED, 202);
  await server.anonymous.get(`/records/${id}`, 401);
  await attempt(owner, { access: { record: 'public' } }, 400);
});

test('an import that is incomplete can be restricted too', async () => {
  const [id] = await importDocuments(server, await makeCommunity(server), [
    { metadata: { title: 'Only a title' } },
  ]);
  const draft = await edit(server.admin, id);
  await server.admin.put(draft.links.self, { ...draft, ...RESTRICTED });
  await publish(server.admin, id);
});

test('a failing inclusion is not said to hold a publish', async () => {
  const id = await published(owner);
  await ask(owner, id, await makeCommunity(server, [needing('description')]));
  expect(await owner.get((await edit(owner, id)).links.checks)).toMatchObject({
    summary: { blocking: true },
    holds_publish: false,
  });
});

test('the last active owner can neither leave nor step down', async () => {
  const community = await makeCommunity(server);
  const other = await newMember(server, community, 'owner');
  await server.admin.put(`/admin/users/${other.id}`, { active: false });
  const members = [{ type: 'user', id: community.owner.id }];
  await community.owner.delete(`/communities/${community.id}/members`, { members }, 400);
  await community.owner.put(`/communities/${community.id}/members`, { members, role: 'reader' }, 400);
  await dismiss(community, other);
});

test('a rule set goes by its title, also once its request is closed', async () => {
  const config = needing('description', 'warning');
  const community = await makeCommunity(server, [
    { ...config, params: { ...config.params, title: 'House rules' } },
  ]);
  const { id, request } = await submitted(owner, community);
  expect((await draftRun(owner, id)).name).toBe('House rules');
  await act(community.curator, request, 'accept');
  expect([(await requestRun(owner, request)).name, (await recordRun(server.anonymous, id)).name]).toEqual([
    'House rules',
    'House rules',
  ]);
});
