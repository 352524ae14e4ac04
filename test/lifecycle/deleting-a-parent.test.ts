import { needing } from '../curation/moves.js';
import { useServer } from '../support/server.js';
import { makeCommunity, requiring, submitted } from '../support/steps.js';
import { join, PARENT, statusOf } from './moves.js';

const server = useServer();

test('a child whose parent is deleted gets a new ETag', async () => {
  const [parent, child] = [await makeCommunity(server, [], PARENT), await makeCommunity(server)];
  await join(parent, child);
  const before = await child.owner.get(`/communities/${child.id}`);
  await parent.owner.delete(`/communities/${parent.id}`);
  const after = await child.owner.get(`/communities/${child.id}`);
  expect(after.parent).toBeNull();
  expect(after.revision_id).toBeGreaterThan(before.revision_id);
});

test('a deleted parent no longer holds up an automatic accept in its child', async () => {
  const owner = await server.user('Researcher');
  const parent = await makeCommunity(server, [needing('description')], PARENT);
  const child = await makeCommunity(server, [requiring('title')], { access: { auto_accept: true } });
  await join(parent, child);
  const { request } = await submitted(owner, child);
  await server.settle();
  expect(await statusOf(owner, request)).toBe('submitted');

  await parent.owner.delete(`/communities/${parent.id}`);
  await server.settle();
  expect(await statusOf(owner, request)).toBe('accepted');
});
