import { useServer } from '../support/server.js';
import { act, askReview, makeCommunity, recordBody, submitReview, upload } from '../support/steps.js';

const server = useServer();

test('with unknown: info, a required check mentions an unknown format and lets it in', async () => {
  const config = { check_id: 'file_formats', severity: 'error', params: { unknown: 'info' } };
  const community = await makeCommunity(server, [config]);
  const owner = await server.user('Depositor');
  const { id } = await owner.post('/records', recordBody({}, { files: { enabled: true } }), 201);
  await askReview(owner, id, community.slug);
  await upload(owner, id, 'readings.qqq');

  const [run] = (await owner.get(`/records/${id}/draft/checks`)).hits;
  expect(run.result.diagnostics).toMatchObject([{ severity: 'info' }]);
  await act(community.curator, await submitReview(owner, id), 'accept');
  expect((await owner.get(`/records/${id}`)).is_published).toBe(true);
});
