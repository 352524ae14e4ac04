import { ChecksModule, OversightModule } from '#checks';
import { MODULES } from '../apps/api/src/application.js';
import { requireGates } from '../apps/api/src/server.js';
import { useServer } from './support/server.js';
import { act, askReview, makeCommunity, makeDraft, submitReview, upload } from './support/steps.js';

const server = useServer({
  modules: MODULES.filter((module) => module !== ChecksModule && module !== OversightModule),
});

test('records, requests and communities work without the checks module', async () => {
  const community = await makeCommunity(server);
  const owner = await server.user('Researcher');
  const { id } = await makeDraft(owner, {}, { files: { enabled: true } });
  await askReview(owner, id, community.slug);
  await submitReview(owner, id, 400);
  await upload(owner, id, 'data.csv');
  await act(community.curator, await submitReview(owner, id), 'accept');
  expect((await server.anonymous.get(`/communities/${community.id}/records`)).hits.hits).toMatchObject([
    { id },
  ]);
  await owner.get('/checks', 404);
});

test('a server without gates refuses to start', async () => {
  await expect(requireGates(server.app)).rejects.toThrow(/checks module is not loaded/);
});
