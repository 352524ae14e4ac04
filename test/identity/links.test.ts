import { Client } from '../support/client.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import { addMember, makeCommunity } from '../support/steps.js';
import { follow, invite, PASSWORD, secretOf } from './moves.js';

const roleOf = async (community, id: string) =>
  (await community.owner.get(`/communities/${community.id}/members`)).hits.hits.find(
    ({ member }) => member.id === id,
  )?.role;

describe('without mail', () => {
  const server = useServer();

  test("a manager's link makes an account with that role, once", async () => {
    const community = await makeCommunity(server);
    const { url, is_mailed } = await invite(community.owner, community, 'New@Example.org', 'curator');
    expect(is_mailed).toBe(false);
    expect(await server.anonymous.post('/links/actions/read', { secret: secretOf(url) })).toMatchObject({
      sender: 'Community Owner',
      community: { title: 'Ocean data', role: 'curator' },
    });
    await follow(server.anonymous, url, 400, {});
    const use = () =>
      server.anonymous.send('POST', '/links/actions/use', {
        secret: secretOf(url),
        name: 'New',
        password: PASSWORD,
      });
    expect((await Promise.all([use(), use()])).map(({ status }) => status).sort()).toEqual([200, 404]);
    const { id } = await server.anonymous.post('/session', { email: 'new@example.org', password: PASSWORD });
    expect(await roleOf(community, id)).toBe('curator');
  });

  test("a manager's link never opens an account that exists, whose holder joins when signed in", async () => {
    const [community, known] = [await makeCommunity(server), await server.user('Known', { admin: true })];
    const { url } = await invite(community.owner, community, known.email);
    await follow(server.anonymous, url, 409);
    await server.anonymous.post('/session', { email: known.email, password: PASSWORD }, 401);
    expect((await follow(known, url)).has_password).toBe(false);
    expect(await roleOf(community, known.id)).toBe('reader');
  });

  test('a link ends when it expires, is withdrawn or replaced, or its sender loses the right', async () => {
    const [community, manager] = [await makeCommunity(server), await server.user('Manager')];
    await addMember(community.owner, community.id, manager, 'manager');
    await invite(manager, community, 'boss@example.org', 'owner', 403);
    await invite(manager, community, 'no address', 'reader', 400);
    const links = [];
    for (const name of ['old', 'withdrawn', 'again', 'again'])
      links.push(await invite(manager, community, `${name}@example.org`));
    await query(server.databaseUrl, `UPDATE links SET expires = now() WHERE id = '${links[0].id}'`);
    await manager.delete(`/communities/${community.id}/invitations/${links[1].id}`);
    const { url, ...open } = links.pop();
    expect((await manager.get(`/communities/${community.id}/invitations`)).hits.hits).toEqual([open]);
    for (const link of links) await follow(server.anonymous, link.url, 404);

    await manager.delete(`/communities/${community.id}/members`, {
      members: [{ type: 'user', id: manager.id }],
    });
    expect((await follow(server.anonymous, url, 409)).message).toMatch('may no longer');
    expect((await server.admin.get('/admin/users?q=again@')).hits.total).toBe(0);
  });

  test.each(['link', 'password'])(
    'a new %s from an administrator shuts out whoever made an account in that name',
    async (way) => {
      const community = await makeCommunity(server);
      const { url } = await invite(community.owner, community, `victim.${way}@example.org`);
      const { body, headers } = await server.anonymous.send('POST', '/links/actions/use', {
        secret: secretOf(url),
        name: 'Victim',
        password: PASSWORD,
      });
      const session = { cookie: headers.get('set-cookie').split(';')[0], 'x-csrf-token': body.csrf_token };
      const impostor = new Client(
        server.url,
        (await server.anonymous.expect(201, 'POST', '/user/tokens', {}, session)).token,
      );
      await impostor.put('/me/password', { password: 'their own change', current_password: PASSWORD });
      const path = `/admin/users/${body.id}`;
      expect((await server.admin.put(path, { email: body.email })).is_email_verified).toBe(false);

      if (way === 'link')
        await follow(
          server.anonymous,
          (await server.admin.post(`${path}/password-reset`, undefined, 201)).url,
        );
      else await server.admin.put(path, { password: PASSWORD });
      await impostor.get('/me', 401);
    },
  );

  test('one person sends 200 invitations a day', async () => {
    const community = await makeCommunity(server);
    const members = Array.from({ length: 100 }, (_, n) => ({ type: 'email', id: `${n}@example.org` }));
    for (const status of [201, 201, 429])
      await community.owner.post(
        `/communities/${community.id}/invitations`,
        { members, role: 'reader' },
        status,
      );
  });

  test('an administrator invites to the instance, and hands out a reset that ends the sessions', async () => {
    const { url } = await server.admin.post('/admin/invitations', { email: 'guest@example.org' }, 201);
    const entered = await server.anonymous.send('POST', '/links/actions/use', {
      secret: secretOf(url),
      name: 'Guest',
      password: PASSWORD,
    });
    const me = (status: number) =>
      server.anonymous.expect(status, 'GET', '/me', undefined, {
        cookie: entered.headers.get('set-cookie').split(';')[0],
      });
    expect(await me(200)).toMatchObject({ name: 'Guest', admin: false });

    expect(
      (await server.anonymous.post('/password-resets', { email: 'guest@example.org' }, 400)).message,
    ).toMatch('Ask an administrator');
    const reset = () => server.admin.post(`/admin/users/${entered.body.id}/password-reset`, undefined, 201);
    const [first, second] = [await reset(), await reset()];
    await follow(server.anonymous, second.url, 200, { password: 'another password' });
    await follow(server.anonymous, first.url, 404);
    await me(401);
    await server.anonymous.post('/session', { email: 'guest@example.org', password: 'another password' });
  });
});

describe('with mail', () => {
  const smtp = useSmtp();
  const server = useServer(() => ({ env: { SMTP_URL: smtp.url, IMPRIMATUR_LOG_LEVEL: 'silent' } }));
  async function mailTo(email: string) {
    await server.settle();
    return smtp.mails.filter(({ recipients }) => recipients.includes(email));
  }

  test('an invitation goes only to its address', async () => {
    const community = await makeCommunity(server);
    const link = await invite(community.owner, community, 'new@example.org');
    expect([link.is_mailed, link.url]).toEqual([true, undefined]);
    const [{ text }] = await mailTo('new@example.org');
    expect(text).toMatch('"Community Owner" invites you to the community "Ocean data"');
    expect(await roleOf(community, (await follow(server.anonymous, text)).id)).toBe('reader');
  });

  test('a reset answers alike for any address, and only a known one gets mail', async () => {
    const [known, gone] = [await server.user('Known'), await server.user('Gone')];
    await server.admin.put(`/admin/users/${gone.id}`, { active: false });
    for (const email of [known.email, gone.email, 'nobody@example.org'])
      for (const status of [204, 204, 204, 429])
        await server.anonymous.post('/password-resets', { email }, status);
    const mails = await mailTo(known.email);
    expect([mails.length, smtp.mails.length]).toEqual([3, 3]);
    expect((await follow(server.anonymous, mails[0].text)).id).toBe(known.id);
    await follow(server.anonymous, mails[1].text, 404);
    await known.get('/me');
  });

  test('a reset is void once the address has changed', async () => {
    const user = await server.user('Moved');
    await server.anonymous.post('/password-resets', { email: user.email }, 204);
    const [{ text }] = await mailTo(user.email);
    await server.admin.put(`/admin/users/${user.id}`, { email: 'moved@example.org' });
    await follow(server.anonymous, text, 404);
  });

  test('a reset takes an account back from whoever made it under an address that was never verified', async () => {
    const planted = await server.user('Planted');
    await query(server.databaseUrl, `UPDATE users SET is_email_verified = false WHERE id = ${planted.id}`);
    await server.anonymous.post('/password-resets', { email: planted.email }, 204);
    await follow(server.anonymous, (await mailTo(planted.email))[0].text);
    await planted.get('/me', 401);
  });
});
