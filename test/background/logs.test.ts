import { useServer } from '../support/server.js';
import { useService } from '../support/services.js';
import { makeCommunity, submitted } from '../support/steps.js';
import { runOf } from './runs.js';

let logged = '';
beforeAll(() => {
  jest.spyOn(process.stderr, 'write').mockImplementation((line) => Boolean((logged += line)));
});
const server = useServer({ env: { IMPRIMATUR_LOG_LEVEL: 'debug' } });
const service = useService(({ path }) => ({ status: service.calls.length === 1 ? 500 : 403, body: path }));
afterAll(() => jest.restoreAllMocks());

test("the log tells of a service's failures, without its secrets or the run's token", async () => {
  await service.register(server.admin, { url: `${service.url}/hook?key=in-the-query` });
  const author = await server.user('Author');
  const { id } = await submitted(author, await makeCommunity(server, [service.config()]));
  await runOf(author, id, { status: 'error' });
  expect(logged).toContain('HTTP 403');
  for (const secret of [
    service.secret,
    'in-the-query',
    ...service.calls.map(({ body }) => body.callback_token),
  ])
    expect(logged).not.toContain(secret);
});
