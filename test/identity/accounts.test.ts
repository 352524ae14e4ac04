import { Client } from '../support/client.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';

const server = useServer();
const password = 'correct horse battery';
const signIn = (email: string, given = password, headers = {}) =>
  server.anonymous.send('POST', '/session', { email, password: given }, headers);
const withCookie = (cookie: string, status: number, method: string, path: string, headers = {}) =>
  server.anonymous.expect(status, method, path, undefined, { cookie, ...headers });

async function session() {
  const user = await server.user('Grace', { password });
  const { headers, body } = await signIn(user.email.toUpperCase());
  const setCookie = headers.get('set-cookie');
  return { user, setCookie, cookie: setCookie.split(';')[0], csrf: { 'x-csrf-token': body.csrf_token } };
}

describe('people', () => {
  test('an address is used once, in any letter case', async () => {
    const { email } = await server.user('Ada');
    for (const taken of [email.toUpperCase(), 'no address']) {
      const { errors } = await server.admin.post('/admin/users', { email: taken, name: 'Other' }, 400);
      expect(errors).toMatchObject([{ field: 'email' }]);
    }
  });

  test('a search finds names, and neither finds nor shows addresses', async () => {
    const user = await server.user('Marie Tharp');
    expect((await user.get('/users?q=tharp')).hits.hits).toEqual([{ id: user.id, name: 'Marie Tharp' }]);
    for (const q of [user.email, '%25']) expect((await user.get(`/users?q=${q}`)).hits.total).toBe(0);
  });

  test('deactivation ends tokens, sessions and sign-in', async () => {
    const { user, cookie } = await session();
    await server.admin.put(`/admin/users/${user.id}`, { active: false });
    await user.get('/me', 401);
    await withCookie(cookie, 401, 'GET', '/me');
    expect((await signIn(user.email)).status).toBe(401);
  });

  test.each([{ active: false }, { admin: false }])(
    'the last administrator cannot be given %j',
    async (change) => {
      await server.admin.put('/admin/users/1', change, 409);
      expect(await server.admin.get('/me')).toMatchObject({ admin: true, active: true });
    },
  );

  test('a token is shown once and works until it is revoked', async () => {
    const user = await server.user('Ada');
    const { id, token } = await user.post('/user/tokens', { name: 'Laptop' }, 201);
    const laptop = new Client(server.url, token);
    expect(await laptop.get('/me')).toMatchObject({ id: user.id });
    const listed = JSON.stringify(await user.get('/user/tokens'));
    expect(listed).toContain('Laptop');
    expect(listed).not.toContain(token);
    await user.delete(`/user/tokens/${id}`);
    await laptop.get('/me', 401);
  });

  test('no secret is stored in clear', async () => {
    const { user, cookie } = await session();
    const [{ dump }] = await query(
      server.databaseUrl,
      `SELECT schema_to_xml('public', true, false, '')::text AS dump`,
    );
    expect(dump).toContain(user.email);
    for (const secret of [password, user.token, server.admin.token, cookie.split('=')[1]])
      expect(dump).not.toContain(secret);
  });
});

describe('sessions', () => {
  test('the cookie reads by itself, and writes only with its own CSRF token', async () => {
    const { user, setCookie, cookie, csrf } = await session();
    expect(setCookie).toMatch(/HttpOnly.*SameSite=Lax/);
    expect(await withCookie(cookie, 200, 'GET', '/me')).toMatchObject({
      id: user.id,
      csrf_token: csrf['x-csrf-token'],
    });
    await withCookie(cookie, 403, 'POST', '/records');
    await withCookie(cookie, 403, 'POST', '/records', (await session()).csrf);
    await withCookie(cookie, 201, 'POST', '/records', csrf);
    await new Client(server.url, cookie.split('=')[1]).get('/me', 401);
  });

  test.each([
    ['signing out', ({ cookie, csrf }) => withCookie(cookie, 204, 'DELETE', '/session', csrf)],
    [
      'a new password',
      ({ user }) => server.admin.put(`/admin/users/${user.id}`, { password: 'another one' }),
    ],
    [
      'expiry',
      () =>
        query(
          server.databaseUrl,
          `UPDATE tokens SET expires = now() - interval '1 hour' WHERE kind = 'session'`,
        ),
    ],
  ])('%s ends it', async (_, end) => {
    const started = await session();
    await end(started);
    await withCookie(started.cookie, 401, 'GET', '/me');
  });

  test('another site cannot sign someone in', async () => {
    const { email } = await server.user('Ada', { password });
    expect((await signIn(email, password, { 'sec-fetch-site': 'cross-site' })).status).toBe(403);
  });

  test('an unknown address and a wrong password get the same answer', async () => {
    const { email } = await server.user('Ada', { password });
    const { body } = await signIn(email, 'wrong');
    expect(body.status).toBe(401);
    expect((await signIn('nobody@example.org')).body).toEqual(body);
  });

  test('ten failures, even at once, close that account alone to sign-in for a while', async () => {
    const [ada, other] = [await server.user('Ada', { password }), await server.user('Other', { password })];
    const answers = await Promise.all(Array.from({ length: 12 }, () => signIn(ada.email, 'wrong')));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429, 429]);
    expect(Number((await signIn(ada.email)).headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await signIn(other.email)).status).toBe(200);
    await query(server.databaseUrl, `UPDATE sign_in_attempts SET expires = now() - interval '1 hour'`);
    expect((await signIn(ada.email)).status).toBe(200);
  });
});
