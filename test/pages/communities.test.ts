import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import { accepted, act, addMember, makeCommunity, submitted } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const tabsOf = (page) => page.getByRole('navigation', { name: 'Community' }).getByRole('link');
async function confirm(page, verb) {
  await press(page.getByRole('dialog'), verb);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

describeInBrowser("a community's pages", () => {
  const server = useServer();
  const browser = useBrowser();

  test('one is created, changed beside someone else, renamed and deleted, and no typing is lost', async () => {
    const owner = await server.user('Olga Owner');
    const page = await browser.open(owner, '/communities');
    await page.getByRole('link', { name: 'New community' }).click();
    await page.getByLabel(/^Name/).fill('Marées');
    await page.getByLabel('Description').fill(`Tides & ${MARKUP}\nand more`);
    await page.getByLabel('Members only').check();
    await expectAccessibleAtBothWidths(page);
    await page.getByRole('link', { name: 'Communities' }).click();
    await press(page, 'Stay');
    await press(page, 'Create community');
    await page.getByText('No records yet').waitFor();
    await page.getByText(MARKUP).waitFor();

    await tabsOf(page).getByText('Settings').click();
    expect(await page.getByLabel('Description').inputValue()).toBe(`Tides & ${MARKUP}\nand more`);
    await page.getByLabel('All members').check();
    await page.getByLabel('Let other communities ask').check();
    await page.getByLabel('Standard reply on accepting').fill('Welcome!');
    await expectAccessibleAtBothWidths(page);
    const { metadata } = await owner.get('/communities/marees');
    await owner.put('/communities/marees', {
      metadata: { ...metadata, website: 'kept' },
      access: { auto_accept: true },
    });
    browser.expectRefusals(400);
    await page.getByLabel('Short name').fill('new');
    await press(page, 'Save settings');
    await page.getByText('is reserved').waitFor();
    await page.getByLabel('Short name').fill('tides');
    await press(page, 'Save settings');
    await page.waitForURL('**/tides/settings');
    expect(await owner.get('/communities/tides')).toMatchObject({
      metadata: { ...metadata, website: 'kept' },
      access: { review_policy: 'members', record_submission_policy: 'closed', auto_accept: true },
      children: { allow: true, accept_reply: 'Welcome!' },
    });

    await tabsOf(page).getByText('Subcommunities').waitFor();
    await press(page, 'Delete community');
    await page.getByLabel('Type its short name').fill('tide');
    await press(page, 'Delete for good');
    await page.getByText('Type “tides” to confirm.').waitFor();
    await page.getByLabel('Type its short name').fill('tides');
    await confirm(page, 'Delete for good');
    await page.getByLabel('Search communities').waitFor();
    await owner.get('/communities/tides', 404);
  });

  test('each role has its own tabs, and the other pages say whom they are for', async () => {
    const community = await makeCommunity(server, [], { metadata: { title: MARKUP } });
    const [reader, manager] = [await server.user('Reader'), await server.user('Manager')];
    await addMember(community.owner, community.id, reader, 'reader');
    await addMember(community.owner, community.id, manager, 'manager');
    for (const [who, tabs, refusal] of [
      [server.anonymous, 'Records Policy', 'Sign in to see this'],
      [reader, 'Records Policy Members', "for the community's owners"],
      [community.curator, 'Records Policy Requests Audits Members', "for the community's owners"],
      [manager, 'Records Policy Requests Checks Audits Members', "for the community's owners"],
    ] as const) {
      const page = await browser.open(who, `/communities/${community.slug}/settings`);
      await page.getByText(refusal).waitFor();
      expect((await tabsOf(page).allTextContents()).join(' ')).toBe(tabs);
      await page.close();
    }
    const page = await browser.open(server.anonymous, '/communities');
    await page.getByRole('link', { name: MARKUP }).waitFor();
    expect(await page.locator('main img').count()).toBe(0);
    await expectAccessibleAtBothWidths(page);
  });

  test('a curator filters the queue and removes a record', async () => {
    const community = await makeCommunity(server);
    const author = await server.user('Author');
    await accepted(author, community, { title: MARKUP });
    await submitted(author, community, { title: 'Waiting' });
    const page = await browser.open(community.curator, `/communities/${community.slug}/requests`);
    const titles = page.locator('.rows a');
    await titles.getByText('Waiting').waitFor();
    expect(await titles.allTextContents()).toEqual(['Waiting']);
    await expectAccessibleAtBothWidths(page);
    await page.getByLabel('State').selectOption('Accepted');
    await titles.getByText(MARKUP).waitFor();
    expect(await titles.allTextContents()).toEqual([MARKUP]);
    await page.getByLabel('Kind').selectOption('Waiver');
    await page.getByText('No such requests').waitFor();

    await tabsOf(page).getByText('Records').click();
    await titles.getByText(MARKUP).waitFor();
    await expectAccessibleAtBothWidths(page);
    await press(page, `Remove: ${MARKUP}`);
    await confirm(page, 'Remove record');
    await page.getByText('No records yet').waitFor();
  });

  test('an owner adds a member by keyboard, changes and removes one, and cannot leave as the last', async () => {
    const { id, slug, owner } = await makeCommunity(server);
    await server.user('Nadia Newcomer');
    const page = await browser.open(owner, `/communities/${slug}/members`);
    await press(page, 'Add a member');
    await page.getByRole('combobox', { name: 'Person' }).fill('nadia');
    await page.getByRole('option', { name: 'Curator' }).first().waitFor({ state: 'detached' });
    await page.getByRole('option', { name: 'Nadia Newcomer' }).waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.getByText('You are adding Nadia Newcomer').waitFor();
    await expectAccessibleAtBothWidths(page);
    await confirm(page, 'Add member');
    await press(page, 'Change role: Nadia Newcomer');
    await page.getByRole('radio', { name: 'Manager' }).check();
    await confirm(page, 'Save role');
    await press(page, 'Remove: Curator');
    await confirm(page, 'Remove member');
    await expectAccessibleAtBothWidths(page);

    browser.expectRefusals(400);
    await press(page, 'Leave: Community Owner');
    await press(page, 'Leave community');
    await page.getByText('The last owner must stay.').waitFor();
    const { hits } = await owner.get(`/communities/${id}/members`);
    expect(hits.hits.map(({ member, role }) => [member.name, role])).toEqual([
      ['Nadia Newcomer', 'manager'],
      ['Community Owner', 'owner'],
    ]);
  });

  test('markup in a description stays harmless', async () => {
    const { slug } = await makeCommunity(server, [], {
      metadata: { title: 'Ice', description: `Cold ${MARKUP}` },
    });
    const page = await browser.open(server.anonymous, `/communities/${slug}`);
    await page.getByText('Cold').waitFor();
    expect(await page.locator('main img').count()).toBe(0);
  });

  test('a new community asks to join a parent, with its grant and a message', async () => {
    const parent = await makeCommunity(server, [], { children: { allow: true, require_award: true } });
    const applicant = await server.user('Applicant');
    const page = await browser.open(applicant, `/communities/${parent.slug}/subcommunities`);
    await page.getByRole('link', { name: 'Ask to join' }).click();
    await page.getByLabel('A new one').check();
    await page.getByLabel(/^Name/).fill('Sea ice');
    await page.getByRole('combobox', { name: 'Funder' }).fill('European Commission');
    await page.getByLabel('Grant number').fill('101');
    await page.getByLabel('Message to the curators').fill('May we?');
    await expectAccessibleAtBothWidths(page);
    await press(page, 'Send request');
    await page.waitForURL('**/requests/*');
    expect((await applicant.get('/communities/sea-ice')).metadata.funding[0].award.id).toBe('00k4n6c32::101');
    const timeline = await parent.curator.get(`${new URL(page.url()).pathname}/timeline`);
    expect(JSON.stringify(timeline)).toContain('May we?');
  });

  test('an existing community asks to join a parent from its settings', async () => {
    const parent = await makeCommunity(server, [], {
      metadata: { title: 'Funded research' },
      children: { allow: true },
    });
    const child = await makeCommunity(server, [], { metadata: { title: 'Glaciers' } });
    const page = await browser.open(child.owner, `/communities/${child.slug}/settings`);
    await page.getByRole('combobox', { name: 'Community to join' }).fill('Funded');
    await page.getByRole('option', { name: 'Funded research' }).click();
    await page.getByText('You are asking for Glaciers').waitFor();
    await press(page, 'Send request');
    await page.waitForURL('**/requests/*');
    expect(await parent.curator.get(new URL(page.url()).pathname)).toMatchObject({
      status: 'submitted',
      topic: { community: child.id },
    });
  });

  test("a parent keeps a subcommunity's record, and can detach it after closing to new ones", async () => {
    const parent = await makeCommunity(server, [], { children: { allow: true } });
    const child = await makeCommunity(server, [], { metadata: { title: 'Moraines' } });
    const request = await child.owner.post(
      `/communities/${parent.id}/actions/join-request`,
      { community_id: child.id },
      201,
    );
    await act(parent.curator, request, 'accept');
    await accepted(child.owner, child, { title: 'From below' });
    await parent.owner.put(`/communities/${parent.id}`, { children: { allow: false } });

    const page = await browser.open(parent.owner, `/communities/${parent.slug}`);
    await press(page, 'Remove: From below');
    await press(page, 'Remove record');
    await page
      .getByRole('dialog')
      .getByText(/subcommunity/)
      .waitFor();
    await confirm(page, 'Go back');
    await tabsOf(page).getByText('Subcommunities').click();
    await page.getByRole('link', { name: 'Moraines' }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await press(page, 'Detach: Moraines');
    await confirm(page, 'Detach subcommunity');
    expect((await child.owner.get(`/communities/${child.id}`)).parent).toBeNull();
  });
});
