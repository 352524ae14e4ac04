import { useServer } from '../support/server.js';
import { passes, useService } from '../support/services.js';
import { act, makeCommunity, submitted } from '../support/steps.js';

const server = useServer();
const mock = useService(passes);
const SECRET = 'a secret, with ünïcode';

test('with nothing registered, a config is refused and says who can help', async () => {
  const { id, owner } = await makeCommunity(server);
  const config = { check_id: 'fair-tool-score', params: { threshold: 0.5 } };
  expect((await owner.post(`/communities/${id}/checks`, config, 400)).errors).toEqual([
    { field: 'params.service', messages: [expect.stringMatching(/"fuji".*administrator/)] },
  ]);
});

test('a service is registered, read, changed and deleted, and its secrets never come back', async () => {
  const { admin } = server;
  const details = { name: 'plagiarism', url: `${mock.url}/hook?key=in-the-query`, secret: SECRET };
  const created = await admin.post('/admin/services', details, 201);
  expect(created).toEqual({
    name: 'plagiarism',
    url: `${mock.url}/hook?***`,
    created: expect.any(String),
    links: { self: `${server.url}/api/admin/services/plagiarism` },
  });
  expect(await admin.get('/admin/services')).toEqual([created]);
  expect(await admin.put(created.links.self, await admin.get(created.links.self))).toEqual(created);
  await admin.post('/admin/services', details, 409);
  await admin.put(created.links.self, { name: 'other' }, 400);

  const community = await makeCommunity(server, [mock.config({ params: { service: 'plagiarism' } })]);
  const author = await server.user('Author');
  const first = await submitted(author, community);
  const call = await mock.callAbout(first.id);
  expect(call.path).toBe('/hook?key=in-the-query');
  expect(() => mock.verify(call)).toThrow('No matching signature');

  await admin.put(created.links.self, { url: `${mock.url}/moved`, secret: mock.secret });
  const second = await submitted(author, community);
  const next = await mock.callAbout(second.id);
  expect(next.path).toBe('/moved');
  mock.verify(next);
  await server.settle();
  await act(community.curator, second.request, 'accept');

  const [config] = community.configs;
  await community.owner.put(config.links.self, { enabled: false });
  expect((await admin.delete(created.links.self, undefined, 409)).message).toContain(config.id);
  await community.owner.delete(config.links.self);
  await admin.delete(created.links.self);
  await admin.get(created.links.self, 404);
});

test.each([
  ['name', () => ({ name: 'a/b' })],
  ['url', () => ({ url: 'hidden' })],
  ['url', () => ({ url: mock.url.replace('http', 'ftp') })],
  ['url', () => ({ url: mock.url.replace('//', '//user:hidden@') })],
  ['url', () => ({ url: `${mock.url}#hidden` })],
  ['url', () => ({ url: `${mock.url}/other?***` })],
  ['secret', () => ({ secret: undefined })],
  ['secret', () => ({ secret: 'whsec_' })],
  ['secret', () => ({ secret: 'whsec_hidden!' })],
])('a bad %s is refused without being repeated (%#)', async (field, change) => {
  const body = { name: 'bad', url: mock.url, secret: SECRET, ...change() };
  const refusal = await server.admin.post('/admin/services', body, 400);
  expect(refusal.errors).toEqual([{ field, messages: [expect.any(String)] }]);
  expect(JSON.stringify(refusal)).not.toContain('hidden');
});

test('configs choose among the registered names, which only those signed in are told', async () => {
  await mock.register(server.admin);
  const { id, owner, configs } = await makeCommunity(server, [mock.config()]);
  const unknown = { params: { service: mock.url } };
  for (const refusal of [
    await owner.post(`/communities/${id}/checks`, mock.config(unknown), 400),
    await owner.put(configs[0].links.self, unknown, 400),
    await server.admin.post('/admin/checks', mock.config(unknown), 400),
  ]) {
    expect(refusal.errors).toEqual([
      { field: 'params.service', messages: [expect.stringContaining(`Valid choices: ${mock.name}.`)] },
    ]);
  }

  const offered = (await owner.get('/checks')).filter((check) => check.params_schema.properties?.service);
  expect(offered.map((check) => [check.id, check.params_schema.properties.service.enum])).toEqual([
    ['fair-tool-score', [mock.name]],
    ['webhook', [mock.name]],
  ]);
  expect(JSON.stringify(await server.anonymous.get('/checks'))).not.toContain(mock.name);
});
