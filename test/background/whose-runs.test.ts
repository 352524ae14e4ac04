import { ask, published } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { answersLater, useService } from '../support/services.js';
import { makeCommunity } from '../support/steps.js';

const server = useServer();
const service = useService(answersLater);

test("the curator of a pending inclusion controls its own community's runs, and no other's", async () => {
  await service.register(server.admin);
  const author = await server.user('Author');
  const home = await makeCommunity(server, [service.config({ severity: 'warning' })]);
  const other = await makeCommunity(server, [service.config()]);
  const id = await published(author);
  await home.curator.post((await ask(author, id, home)).links.self + '/actions/accept');
  await ask(author, id, other);

  const { hits } = await other.curator.get(`/records/${id}/checks`);
  const [theirs, own] = [home, other].map((community) =>
    hits.find((run) => run.community_id === community.id),
  );
  expect(theirs.links.cancel).toBeUndefined();
  await other.curator.post(`/check-runs/${theirs.id}/actions/cancel`, undefined, 403);
  expect((await other.curator.post(own.links.cancel)).status).toBe('cancelled');
});
