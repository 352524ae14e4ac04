import { useServer } from '../support/server.js';
import { accepted, makeCommunity, requiring, RESTRICTED } from '../support/steps.js';
import { audited, importRecords } from './steps.js';

const server = useServer();
const path = (id, community?) => `/records/${id}/badge.svg${community ? `?community=${community.slug}` : ''}`;
const says = async (id, community?, who = server.anonymous) =>
  /<title>(.*)<\/title>/.exec(await who.get(path(id, community)))[1];

test('a badge says "passed" only while every config has a present run that would not block', async () => {
  const community = await makeCommunity(server, [requiring('title'), requiring('version', 'warning')]);
  const owner = await server.user('Researcher');
  const [good, poor] = [await accepted(owner, community, { version: '1' }), await accepted(owner, community)];
  const [imported] = await importRecords(server, community, [{ version: '1' }]);
  expect(await says(good.id, community)).toBe('Ocean data: passed');
  expect(await says(good.id)).toBe('checks: passed');
  expect(await says(poor.id, community)).toBe('Ocean data: passed');
  expect(await says(imported, community)).toBe('Ocean data: not checked');
  expect(await says(good.id, await makeCommunity(server))).toBe('Ocean data: not included');

  const added = await community.addConfig(requiring('rights'));
  expect(await says(good.id, community)).toBe('Ocean data: outdated');
  await community.owner.delete(added.links.self);
  expect(await says(good.id, community)).toBe('Ocean data: passed');
  await community.owner.put(community.configs[0].links.self, requiring('rights'));
  expect(await says(good.id)).toBe('checks: outdated');
  await audited(community);
  expect(await says(imported, community)).toBe('Ocean data: failed');
});

test('other sites may embed it, and a title stays text', async () => {
  const community = await makeCommunity(server, [], {
    metadata: { title: '<script>"&\u0007\u202e</script>' },
  });
  const { id } = await accepted(await server.user('Researcher'), community);
  const { headers, body } = await server.anonymous.send('GET', path(id, community));
  expect(headers.get('content-type')).toMatch(/^image\/svg\+xml/);
  expect(headers.get('cross-origin-resource-policy')).toBe('cross-origin');
  expect(body).toContain('<title>&lt;script&gt;&quot;&amp; &lt;/script&gt;: no checks</title>');
  expect(body).not.toContain('<script');
});

test('a restricted community shows only to its members', async () => {
  const hidden = await makeCommunity(server, [requiring('rights', 'warning')], {
    access: { visibility: 'restricted' },
  });
  const { id } = await accepted(hidden.owner, hidden, {}, RESTRICTED);
  expect(await says(id, hidden, hidden.curator)).toBe('Ocean data: passed');
  await server.anonymous.get(path(id), 401);

  const members = { members: [{ type: 'user', id: hidden.curator.id }] };
  const own = await accepted(hidden.curator, { ...hidden, curator: hidden.owner }, {}, RESTRICTED);
  await hidden.owner.delete(`/communities/${hidden.id}/members`, members);
  expect(await says(own.id, undefined, hidden.curator)).toBe('checks: no checks');
  expect(JSON.stringify(await hidden.curator.get(path(own.id, hidden), 403))).not.toContain('Ocean');
});
