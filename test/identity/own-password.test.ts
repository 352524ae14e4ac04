import { useServer } from '../support/server.js';

const server = useServer();

test('a first password needs no other, and a later one needs the present one', async () => {
  const user = await server.user('Ida');
  expect((await user.get('/me')).has_password).toBe(false);
  expect((await user.put('/me/password', { password: 'the first one' })).has_password).toBe(true);

  const refusal = await user.put(
    '/me/password',
    { current_password: 'a guess', password: 'the second one' },
    400,
  );
  expect(refusal.errors[0].field).toBe('current_password');
  await user.put('/me/password', { current_password: 'the first one', password: 'the second one' });
  await server.anonymous.post('/session', { email: user.email, password: 'the first one' }, 401);
  await server.anonymous.post('/session', { email: user.email, password: 'the second one' });
});

test('a token buys a session, and the public has none', async () => {
  const user = await server.user('Ida');
  expect(await server.anonymous.get('/session')).toEqual({
    account: null,
    provider: null,
    is_connected: false,
    sends_mail: false,
    gives_dois: false,
  });
  await server.anonymous.post('/session', { token: 'made up' }, 401);
  const { headers, body } = await server.anonymous.send('POST', '/session', { token: user.token });
  const cookie = headers.get('set-cookie').split(';')[0];
  const { account } = await server.anonymous.expect(200, 'GET', '/session', undefined, { cookie });
  expect(account).toMatchObject({ id: user.id, csrf_token: body.csrf_token });
});

test('revoking a token ends the sessions that it bought', async () => {
  const user = await server.user('Ida');
  const { id, token } = await user.post('/user/tokens', {}, 201);
  const cookie = (await server.anonymous.send('POST', '/session', { token })).headers
    .get('set-cookie')
    .split(';')[0];
  await server.anonymous.expect(200, 'GET', '/me', undefined, { cookie });
  await user.delete(`/user/tokens/${id}`);
  await server.anonymous.expect(401, 'GET', '/me', undefined, { cookie });
});
