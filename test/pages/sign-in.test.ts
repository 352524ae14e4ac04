import { describeInBrowser, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';

describeInBrowser('signing in', () => {
  const server = useServer();
  const browser = useBrowser();

  test('takes an address and a password, says when they are wrong, and ends on signing out', async () => {
    const { email } = await server.user('Ida Example', { password: 'a good password' });
    browser.expectRefusals(401);
    const page = await browser.open(server.anonymous, '/sign-in', PHONE);
    await page.getByLabel('E-mail address').fill(email);
    const password = page.locator('input[name=password]');
    await password.fill('a bad password');
    await password.press('Enter');
    await page.getByText('The e-mail address or the password is wrong.').waitFor();
    await expectAccessible(page);

    await password.fill('a good password');
    await password.press('Enter');
    await page.getByRole('button', { name: 'Ida Example' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await page.getByRole('link', { name: 'Sign in' }).first().waitFor();
    expect(await page.context().cookies()).toEqual([]);
  });

  test('lets the first administrator in by token', async () => {
    const page = await browser.open(server.anonymous, '/sign-in');
    await page.getByRole('button', { name: 'Use a token instead' }).click();
    await page.locator('input[name=token]').fill(server.admin.token);
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Administrator' }).waitFor();
    await expectAccessible(page);
  });

  test('happens under a policy that allows no inline script or style, and nothing from elsewhere', async () => {
    const { headers } = await server.anonymous.send('GET', `${server.url}/sign-in`);
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'self';.*style-src 'self' 'nonce-[^']+'$/,
    );
    expect(headers.get('content-security-policy')).not.toMatch(/unsafe|https?:|\*/);
  });
});
