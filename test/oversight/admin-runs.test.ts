import { useServer } from '../support/server.js';
import { amend, makeCommunity, requiring, submitted } from '../support/steps.js';

const server = useServer();

test('administrators search runs by status, check, community and record', async () => {
  const first = await makeCommunity(server, [
    requiring('version', 'warning'),
    { check_id: 'required-approvals', params: { count: 1 } },
  ]);
  const second = await makeCommunity(server, [requiring('title')]);
  const owner = await server.user('Researcher');
  const [{ id }, other] = [await submitted(owner, first), await submitted(owner, second)];
  await amend(owner, id, { version: '1' });
  const found = async (filters) => (await server.admin.get(`/admin/runs?${filters}`)).hits;

  expect((await found('size=1')).total).toBe(3);
  expect((await found('status=pending')).hits).toMatchObject([
    { check_id: 'required-approvals', subject: { type: 'draft', id } },
  ]);
  expect((await found(`community=${second.slug}`)).hits).toMatchObject([{ subject: { id: other.id } }]);
  expect((await found(`q=${other.id}`)).hits).toMatchObject([{ community_id: second.id }]);
  const { hits } = await found(`check=metadata&community=${first.id}&history=true`);
  expect(hits).toMatchObject([
    { outcome: 'passed', superseded: false },
    { outcome: 'failed', superseded: true },
  ]);
  expect((await server.admin.get(hits[0].links.self)).id).toBe(hits[0].id);
  await server.admin.get('/admin/runs?status=lost', 400);
  await server.admin.get('/admin/runs?community=nowhere', 404);
});
