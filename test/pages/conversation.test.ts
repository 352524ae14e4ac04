import { needing } from '../curation/moves.js';
import { DESCRIBED, newVersion } from '../lifecycle/moves.js';
import { audited } from '../oversight/steps.js';
import { checklist, inboxOf } from '../review/moves.js';
import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import {
  accepted,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  requiring,
  submitted,
  upload,
} from '../support/steps.js';

const button = (within, name: string) => within.getByRole('button', { name, exact: true });
const link = (within, name: string | RegExp) => within.getByRole('link', { name });

async function confirm(page, opener: string, verb = opener) {
  await button(page, opener).click();
  await button(page.getByRole('dialog'), verb).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** A request's page that stays open would see the other side's news, and mark it as read. */
const leave = (page) => page.goto('about:blank');

/** From the start page, by the unread count and the inbox. */
async function follow(page, unread: number, news: RegExp) {
  await page.goto('/');
  await link(page, `Inbox ${unread} unread`).click();
  await link(page, news).waitFor();
  await expectAccessibleAtBothWidths(page);
  await link(page, news).click();
  await page.getByRole('link', { name: 'Inbox', exact: true }).waitFor();
}

describeInBrowser('a review as a conversation', () => {
  const server = useServer();
  const browser = useBrowser();
  let owner;
  beforeEach(async () => {
    owner = await server.user('Rosa');
  });

  test('submit, assign, request changes, fix, see the changes, tick and accept, each side led by its inbox', async () => {
    const community = await makeCommunity(server, [needing('publisher'), checklist('sound')]);
    const { id } = await makeDraft(owner, {}, { files: { enabled: true } });
    await upload(owner, id, 'levels.csv', 'hour,cm\n1,312\n');
    await askReview(owner, id, community.id);
    const own = await browser.open(owner, `/uploads/${id}`);
    await confirm(own, 'Submit for review');
    await leave(own);

    const page = await browser.open(community.curator, '/');
    await follow(page, 1, /Rosa asks you to review/);
    await page.getByLabel('Assignee').selectOption({ label: 'Curator (you)' });
    await page.getByText(/Curator assigned this to themselves/).waitFor();
    await button(page, 'View levels.csv').click();
    await page.getByRole('cell', { name: '312' }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await page.keyboard.press('Escape');
    await button(page, 'Request changes').click();
    expect(await page.getByLabel('What should be changed?').inputValue()).toBe(
      'Please change the following:\n\n- Give the publisher.',
    );
    await button(page.getByRole('dialog'), 'Request changes').click();
    await page.getByText('Waiting on submitter').waitFor();
    await leave(page);

    await own.goto('/');
    await own.getByRole('region', { name: 'Waiting for me' }).getByText('Changes requested').waitFor();
    await follow(own, 1, /Curator asks you for changes/);
    await own.getByRole('listitem').getByText('Give the publisher.', { exact: true }).waitFor();
    await link(own, 'Make the changes').click();
    await own.getByRole('textbox', { name: 'Publisher' }).fill('Harbour Office');
    await button(own, 'Save draft').click();
    await own.getByText('Draft saved.').waitFor();
    await link(own, 'Go to the request').click();
    await confirm(own, 'Resubmit');
    await leave(own);

    await follow(page, 1, /Rosa asks you to look again/);
    await page.getByText('Changed: Publisher.').waitFor();
    await link(page, /Changes/).click();
    expect(await page.getByRole('list', { name: 'Changes' }).innerText()).toMatch(
      /Publisher\s+Added\s+Harbour Office/i,
    );
    await expectAccessibleAtBothWidths(page);
    await link(page, /Conversation/).click();
    await page.getByRole('checkbox', { name: 'It is sound.' }).click();
    await page.getByText(/Ticked by Curator/).waitFor();
    await expectAccessibleAtBothWidths(page);
    await confirm(page, 'Accept');

    await follow(own, 1, /Curator accepted/);
    expect((await server.anonymous.get(`/records/${id}`)).metadata.publisher).toBe('Harbour Office');
  });

  test('the queue counts and filters, and accepts the ready ones together', async () => {
    const community = await makeCommunity(server, [needing('description')]);
    for (const metadata of [DESCRIBED, { title: 'Lacking' }, DESCRIBED])
      await submitted(owner, community, metadata);
    const page = await browser.open(community.curator, `/communities/${community.slug}/requests`);
    await page.getByLabel('Checks', { exact: true }).selectOption({ label: 'Ready (2)' });
    await link(page, 'Lacking').waitFor({ state: 'detached' });
    await page.getByLabel('Select the 2 that are ready').check();
    await expectAccessibleAtBothWidths(page);
    await confirm(page, 'Accept 2 requests', 'Accept');
    await page.getByText('No such requests').waitFor();
    expect((await server.anonymous.get(`/communities/${community.id}/records`)).hits.total).toBe(2);
  });

  test('a requirement is one step, the public reads it, and a file replaces it after a preview', async () => {
    const community = await makeCommunity(server);
    const page = await browser.open(community.owner, `/communities/${community.slug}/checks/new`);
    for (const [words, name] of [
      ['author', 'Every author has an ORCID'],
      ['license', 'A Creative Commons licence'],
      ['readme', 'A README'],
    ]) {
      await page.getByLabel('Search requirements').fill(words);
      await button(page, name).click();
      await button(page, `${name} (added)`).waitFor();
    }
    const visitor = await browser.open(server.anonymous, `/communities/${community.slug}/policy`);
    await visitor
      .getByRole('region', { name: 'Required' })
      .getByText('Every creator has a valid ORCID identifier.')
      .waitFor();
    await expectAccessibleAtBothWidths(visitor);

    await page.goto(`/communities/${community.slug}/checks/import`);
    await page.locator('input[type=file]').setInputFiles({
      name: 'policy.yaml',
      mimeType: 'text/plain',
      buffer: Buffer.from('- check_id: tables'),
    });
    await page.getByText('Added', { exact: true }).waitFor();
    expect(await page.getByText('Deleted', { exact: true }).count()).toBe(3);
    await expectAccessibleAtBothWidths(page);
    await button(page, 'Make these changes').click();
    await page.getByText('The policy is imported.').waitFor();
    expect(await community.owner.get(`/communities/${community.id}/checks`)).toMatchObject([
      { check_id: 'tables' },
    ]);
  });

  test('an audit opens on its errors, leads to the findings, and tells the owners', async () => {
    const community = await makeCommunity(server);
    for (const metadata of [DESCRIBED, { title: 'Lacking', description: undefined }])
      await accepted(owner, community, metadata);
    for (const config of [requiring('version', 'info'), requiring('description')])
      await community.addConfig(config);
    const page = await browser.open(
      community.curator,
      `/communities/${community.slug}/audits/${(await audited(community)).id}`,
    );
    await page.getByRole('heading', { name: 'Records that fail “Needs description”' }).waitFor();
    await confirm(page, 'Tell the owners', 'Tell them');
    await link(page, 'Lacking').click();
    await page.getByText('Error: Give the description.').waitFor();
    await server.settle();
    expect((await inboxOf(owner)).at(-1).records).toMatchObject([{ title: 'Lacking' }]);
  });

  test('a new version is submitted for review from its form', async () => {
    const community = await makeCommunity(server, [], { access: { review_versions: true } });
    const { id } = await newVersion(owner, (await accepted(owner, community)).id);
    await amend(owner, id, { publication_date: '2025', description: 'One line\nAnother' });
    const page = await browser.open(owner, `/uploads/${id}`);
    await confirm(page, 'Submit for review');
    await page.getByText(/New version #\d+/).waitFor();
    expect(await page.getByText('One line').innerText()).toBe('One line\nAnother');
  });

  test('picking a community on a blank form raises no error until the draft is saved', async () => {
    await makeCommunity(server, [requiring('description')], { metadata: { title: 'Quiet waters' } });
    const page = await browser.open(owner, '/uploads/new');
    await page.getByLabel('Submit to a community').fill('Quiet');
    await page.getByRole('option', { name: /Quiet waters/ }).click();
    await page.waitForURL(/uploads\/(?!new)/);
    await button(page, 'Save and run its checks').waitFor({ state: 'detached' });
    expect(await page.locator('main').innerText()).not.toMatch(/error|Give the/i);
    await button(page, 'Save draft').click();
    await page
      .getByRole('region', { name: 'Summary of findings' })
      .getByText('Give the description.')
      .waitFor();
    await page.getByRole('heading', { name: 'Edit draft' }).waitFor();
  });
});
