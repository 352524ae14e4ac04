import { approvals } from '../curation/moves.js';
import { newVersion } from '../lifecycle/moves.js';
import { inboxOf } from '../review/moves.js';
import { useServer } from '../support/server.js';
import {
  act,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  RESTRICTED,
  submitReview,
  submitted,
  upload,
} from '../support/steps.js';

const server = useServer();
const handOver = (id: string, user: unknown, status = 204) =>
  server.admin.put(`/admin/records/${id}/owner`, { user }, status);

test('the new owner gets all versions and their files, and the former keeps nothing', async () => {
  const [former, heir] = [await server.user('Former'), await server.user('Heir')];
  const { id } = await makeDraft(former, {}, { ...RESTRICTED, files: { enabled: true } });
  await upload(former, id, 'a.txt', '12345');
  await publish(former, id);
  const next = await newVersion(former, id);
  const transfer = { type: 'M', parts: 2, part_size: 2 };
  const { entries } = await former.post(next.links.files, [{ key: 'b', size: 4, transfer }], 201);
  await former.put(entries[0].links.parts[0].url, Buffer.from('12'));

  await handOver(id, heir.id);
  for (const path of [`/records/${id}`, next.links.self]) {
    await former.get(path, 403);
    expect((await heir.get(path)).parent.access.owned_by).toEqual({ user: heir.id });
  }
  expect([(await former.get('/me')).quota_used, (await heir.get('/me')).quota_used]).toEqual([0, 7]);
  expect(await inboxOf(heir)).toMatchObject([{ type: 'handed_over', record_id: id }]);
});

test('an open review goes with its draft', async () => {
  const [former, heir, community] = [
    await server.user('Former'),
    await server.user('Heir'),
    await makeCommunity(server),
  ];
  const { id } = await makeDraft(former);
  await askReview(former, id, community.id);
  const request = await submitReview(former, id);
  await handOver(id, heir.id);
  await former.get(`/records/${id}/draft`, 403);
  await act(former, request, 'cancel', 403);
  await act(heir, request, 'cancel');
  expect((await inboxOf(heir))[0].links.self_html).toBe(`${server.url}/uploads/${id}`);
});

test('neither the former nor the new owner counts as an approver', async () => {
  const [author, community] = [await server.user('Author'), await makeCommunity(server, [approvals()])];
  const { curator } = community;
  const approved = await submitted(author, community);
  await act(curator, approved.request, 'approve');
  await handOver(approved.id, curator.id);
  expect((await curator.get(`/requests/${approved.request.id}`)).checks_state).not.toBe('ready');
  await act(curator, approved.request, 'accept', 400);

  await handOver(approved.id, author.id);
  await act(curator, approved.request, 'approve', 403);
  await act(community.owner, approved.request, 'approve');
  await act(curator, approved.request, 'accept');
});

test('only an active user can be the new owner', async () => {
  const [{ id }, gone] = [await makeDraft(server.admin), await server.user('Gone')];
  await server.admin.put(`/admin/users/${gone.id}`, { active: false });
  for (const user of [gone.id, '999999', null, 'x']) await handOver(id, user, 400);
});
