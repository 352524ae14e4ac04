import { eventually } from '../support/eventually.js';
import { describeWithRedis, useRedis } from '../support/redis.js';
import { useServer } from '../support/server.js';

describeWithRedis('the queue board', () => {
  const redis = useRedis();
  const server = useServer(() => ({ env: { REDIS_URL: redis.url } }));
  const DATA = '/admin/queues/api/queues';

  test('shows each lane, and only administrators get its page, files and data', async () => {
    const { body: page, headers } = await server.admin.send('GET', '/admin/queues');
    expect(headers.get('content-type')).toMatch(/^text\/html/);
    expect(page).toContain('<base href="/api/admin/queues/"');
    const files = [...page.matchAll(/"(static\/[^"]+)"/g)].map(([, path]) => `/admin/queues/${path}`);
    expect(files.length).toBeGreaterThan(2);

    const user = await server.user('Researcher');
    for (const path of ['/admin/queues/', '//admin//queues//queue/checks', DATA, ...files]) {
      await server.admin.get(path);
      await user.get(path, 403);
      await server.anonymous.get(path, 401);
    }
    const { queues } = await server.admin.get(DATA);
    expect(queues.map(({ name }) => name)).toEqual(['checks', 'quick', 'mail', 'bulk', 'dois']);
  });

  test('changes nothing, and has no other files', async () => {
    await server.admin.put(`${DATA}/checks/pause`, undefined, 404);
    await server.admin.get('/admin/queues/static/missing.js', 404);
    await server.admin.get('/admin/queues/static/..%2Findex.ejs', 404);
  });

  test('says when Redis is silent or down, and comes back with it', async () => {
    redis.child.kill('SIGSTOP');
    expect((await server.admin.get(DATA, 503)).message).toMatch(/^Redis is not available/);
    await redis.stop();
    expect((await server.admin.get('/admin/queues', 503)).message).toMatch(/^Redis is not available/);
    await redis.start();
    await eventually(() => server.admin.get(DATA));
  });
});
