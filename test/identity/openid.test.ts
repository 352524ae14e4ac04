import { Settings } from '#kernel';
import { useProvider } from '../support/provider.js';
import { useServer } from '../support/server.js';
import { makeCommunity } from '../support/steps.js';
import { follow, invite, Visitor } from './moves.js';

describe.each(['client_secret_basic', 'client_secret_post'])('a provider that takes %s', (authentication) => {
  const provider = useProvider(authentication);
  const server = useServer(() => ({ env: provider.env }));
  const visitor = () => new Visitor(server.url);
  const vouched = (sub: string, email: string) => ({
    sub,
    email,
    email_verified: true,
    name: 'From Provider',
  });
  async function accountOf(claims: object) {
    const someone = visitor();
    expect(await someone.signInAs(claims)).toBe('/');
    return someone.account();
  }

  test('is said to be away while it is, and works once it is there', async () => {
    expect(await visitor().go('/api/session/oidc')).toBe(`${server.url}/sign-in?refused=provider`);
    await provider.start(server.url);
    const first = await accountOf(vouched('ida', 'Ida@Example.org'));
    expect(first).toMatchObject({
      name: 'From Provider',
      email: 'ida@example.org',
      admin: false,
      has_password: false,
    });
    expect((await accountOf(vouched('ida', 'married@example.org'))).id).toBe(first.id);
  });

  if (authentication === 'client_secret_post') return;

  test('may give no address, or one that it does not vouch for', async () => {
    const known = await server.user('Known');
    const accounts = [
      await accountOf({ sub: '0000-0002-1825-0097', given_name: 'Josiah', family_name: 'Carberry' }),
      await accountOf({ sub: 'claimant', email: known.email }),
      await accountOf({ sub: 'claimant-2', email: known.email, email_verified: 'false' }),
    ];
    expect(accounts).toMatchObject([{ name: 'Josiah Carberry', email: '' }, { email: '' }, { email: '' }]);
    expect(new Set([known.id, ...accounts.map(({ id }) => id)]).size).toBe(4);
    expect((await server.admin.get('/admin/users?q=carberry')).hits.total).toBe(1);
  });

  test('joins an account by its verified address, but not for the next person who gets that address', async () => {
    const known = await server.user('Known');
    expect(await accountOf(vouched('first', known.email))).toMatchObject({ id: known.id, name: 'Known' });
    expect(await accountOf(vouched('second', known.email))).toMatchObject({
      name: 'From Provider',
      email: '',
    });
  });

  test('joins no account whose address only looks alike, and takes no odd subject', async () => {
    const known = await server.user('Kim');
    expect(await accountOf(vouched('kelvin', known.email.replace('k', '\u212a')))).toMatchObject({
      name: 'From Provider',
      email: '',
    });
    expect(await visitor().signInAs({ sub: 'a\0b' })).toBe('/sign-in?refused=provider');
  });

  test("joins no account that a manager has made in someone's name", async () => {
    const community = await makeCommunity(server);
    const { url } = await invite(community.owner, community, 'victim@example.org');
    const planted = await follow(server.anonymous, url);
    expect((await accountOf(vouched('victim', 'victim@example.org'))).id).not.toBe(planted.id);
  });

  test("joins an administrator's account only while they are signed in", async () => {
    const [admin, other] = [await server.user('Boss', { admin: true }), await server.user('Other')];
    const claims = vouched('boss', admin.email);
    for (const someone of [visitor(), await visitor().holding(other)]) {
      expect(await someone.signInAs(claims)).toBe('/sign-in?refused=administrator');
      expect((await someone.account())?.id).not.toBe(admin.id);
    }
    expect(await (await visitor().holding(admin)).signInAs({ sub: 'unaddressed' })).toBe(
      '/sign-in?refused=other-address',
    );
    await (await visitor().holding(admin)).signInAs(claims);
    expect((await accountOf(claims)).id).toBe(admin.id);
  });

  test('lets in nobody who is deactivated or declines', async () => {
    const { id } = await accountOf({ sub: 'gone' });
    await server.admin.put(`/admin/users/${id}`, { active: false });
    expect(await visitor().signInAs({ sub: 'gone' })).toBe('/sign-in?refused=deactivated');
    expect(await visitor().signInAs(null)).toBe('/sign-in?refused=declined');
  });

  test('has an answer that works only in the browser that asked, and leads only to this site', async () => {
    const [asker, other] = [visitor(), visitor()];
    const answer = await asker.signInAs({ sub: 'asker' }, '//elsewhere.invalid/records', /callback/);
    await other.go('/api/session/oidc');
    expect([await other.go(answer), await other.account()]).toEqual([
      `${server.url}/sign-in?refused=expired`,
      null,
    ]);
    expect(await asker.go(answer)).toBe(`${server.url}/elsewhere.invalid/records`);
    expect(await asker.go(answer)).toBe(`${server.url}/sign-in?refused=expired`);
  });
});

test.each([
  [{ IMPRIMATUR_OIDC_CLIENT_ID: 'a' }, /set both/],
  [
    { IMPRIMATUR_OIDC_ISSUER: 'http://login.example.org', IMPRIMATUR_OIDC_CLIENT_ID: 'a' },
    /must start with https/,
  ],
])('%j keeps the server from starting', (env, message) => {
  expect(() => new Settings(env, '.')).toThrow(message);
});
