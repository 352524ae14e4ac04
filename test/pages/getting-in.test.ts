import { published } from '../lifecycle/moves.js';
import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { useProvider } from '../support/provider.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import { makeCommunity } from '../support/steps.js';

const button = (page, name: string) => page.getByRole('button', { name, exact: true });

async function inviteFrom(page, email: string) {
  await button(page, 'Invite by address').click();
  await page.getByLabel('Their e-mail address').fill(email);
  await button(page, 'Invite').click();
  return page.getByText('/welcome#').innerText();
}

describeInBrowser('with a provider and no mail', () => {
  const provider = useProvider();
  const server = useServer(() => ({ env: provider.env }));
  const browser = useBrowser();
  beforeAll(() => provider.start(server.url));

  async function logIn(page, link: string, claims: object) {
    await page.getByRole('link', { name: link }).click();
    await page.getByLabel('Claims').fill(JSON.stringify(claims));
    await button(page, 'Log in').click();
  }

  test('someone who is invited signs in at the provider, with no address, and joins', async () => {
    const community = await makeCommunity(server);
    const members = await browser.open(community.owner, `/communities/${community.slug}/members`);
    const link = await inviteFrom(members, 'josiah@example.org');
    await expectAccessibleAtBothWidths(members);

    const page = await browser.open(server.anonymous, link);
    await page.getByRole('link', { name: 'Sign in first' }).click();
    await page.getByRole('link', { name: 'Sign in with localhost' }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await logIn(page, 'Sign in with localhost', { sub: 'orcid', name: 'Josiah Carberry' });
    await page.getByText('You are signed in as Josiah Carberry.').waitFor();
    await button(page, 'Accept the invitation').click();
    await page.getByRole('heading', { name: 'Ocean data' }).waitFor();
    expect((await community.owner.get(`/communities/${community.id}/members?q=carberry`)).hits.total).toBe(1);
  });

  test('an administrator is told to connect from their account, and can', async () => {
    const admin = await server.user('Boss', { admin: true });
    const claims = { sub: 'boss', email: admin.email, email_verified: true };
    const refused = await browser.open(server.anonymous, '/account');
    await logIn(refused, 'Sign in with localhost', claims);
    await refused.getByText('Your address belongs to an administrator.').waitFor();

    const page = await browser.open(admin, '/account');
    await logIn(page, 'Connect localhost', claims);
    await page.getByText('You can sign in with localhost.').waitFor();
  });

  test('an administrator invites someone, who makes an account and is handed a record', async () => {
    const id = await published(await server.user('Former'));
    const admin = await browser.open(server.admin, '/admin/users');
    const page = await browser.open(server.anonymous, await inviteFrom(admin, 'marie@example.org'));
    await page.getByLabel('Your name').fill('Marie Tharp');
    await page.locator('input[name=password]').fill('a good password');
    await expectAccessibleAtBothWidths(page);
    await button(page, 'Accept the invitation').click();
    await button(page, 'Marie Tharp').waitFor();

    await admin.goto(`/records/${id}`);
    await button(admin, 'Hand over').click();
    await admin.getByLabel('New owner').fill('marie');
    await admin.getByRole('option', { name: /Marie Tharp/ }).click();
    await button(admin, 'Hand it over').click();
    await admin.getByText('Marie Tharp now owns this record.').waitFor();
    await page.goto('/inbox');
    await page.getByRole('link', { name: /has made you the owner/ }).click();
    await button(page, 'New version').waitFor();
    expect(page.url()).toBe(`${server.url}/records/${id}`);
  });
});

describeInBrowser('with mail', () => {
  const smtp = useSmtp();
  const server = useServer(() => ({ env: { SMTP_URL: smtp.url } }));
  const browser = useBrowser();

  test('a forgotten password is reset by a link that works once', async () => {
    const { email } = await server.user('Ida Example');
    const page = await browser.open(server.anonymous, '/sign-in');
    await button(page, 'Forgotten your password?').click();
    await page.getByLabel('Your account’s address').fill(email);
    await button(page, 'Send me a link').click();
    await page.getByText('a link is on its way').waitFor();
    await server.settle();
    const [link] = /http\S+/.exec(smtp.mails[0].text);
    await page.goto(link);
    await page.locator('input[name=password]').fill('a new password');
    await button(page, 'Save password').click();
    await button(page, 'Ida Example').waitFor();
    await server.anonymous.post('/session', { email, password: 'a new password' });

    browser.expectRefusals(404);
    await page.goto(link);
    await page.getByText('This link has been used').waitFor();
  });
});
