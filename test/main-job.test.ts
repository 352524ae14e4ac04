import { useServer } from './support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  requiring,
  submitReview,
  upload,
} from './support/steps.js';

const server = useServer();

test('a draft is submitted, refused, fixed, accepted and found', async () => {
  const community = await makeCommunity(server, [
    requiring('rights'),
    { check_id: 'file_formats', severity: 'warning' },
  ]);
  const owner = await server.user('Researcher');
  const { id } = await makeDraft(
    owner,
    { title: 'Salinity - a survey of the Baltic' },
    { files: { enabled: true } },
  );
  await upload(owner, id, 'readings.xls');
  const review = await askReview(owner, id, community.slug);
  expect(review).toMatchObject({
    status: 'created',
    checks: { state: 'failed', blocking: true, errors: 1, warnings: 1 },
  });

  const draft = await owner.get(`/records/${id}/draft`);
  expect(draft.errors).toMatchObject([
    { field: 'metadata.rights', severity: 'error', context: { community: community.id, check: 'metadata' } },
    { field: 'files.entries.readings.xls', severity: 'warning' },
  ]);

  const refusal = await submitReview(owner, id, 400);
  expect(refusal.errors).toMatchObject([
    { field: 'metadata.rights', code: 'failed', run_id: draft.errors[0].run_id },
  ]);

  await amend(owner, id, { rights: [{ id: 'cc-by-4.0' }] });
  const request = await submitReview(owner, id);
  expect(await act(community.curator, request, 'accept')).toMatchObject({
    status: 'accepted',
    checks: { blocking: false, warnings: 1 },
  });

  const found = await server.anonymous.get(
    `/communities/${community.slug}/records?q=Salinity - a survey of the Baltic`,
  );
  expect(found.hits.hits).toMatchObject([
    { id, parent: { communities: { ids: [community.id], default: community.id } } },
  ]);
  expect(await server.anonymous.get(`/records/${id}/files/readings.xls/content`)).toBe('some bytes');
  const { hits } = await owner.get(`/records/${id}/checks`);
  expect(hits.map((run) => [run.check_id, run.outcome, run.is_draft])).toEqual([
    ['metadata', 'passed', false],
    ['file_formats', 'failed', false],
  ]);
  expect((await server.anonymous.get('/docs-json')).paths).toHaveProperty(['/api/records/{id}/draft']);
});
