import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import type { Route } from 'playwright-core';
import {
  describeInBrowser,
  expectAccessible,
  expectAccessibleAtBothWidths,
  useBrowser,
} from '../support/browser.js';
import { useServer } from '../support/server.js';
import {
  addMember,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  requiring,
  submitted,
  upload,
} from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const ORCID = '0000-0002-1825-0097';

const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const region = (page, name) => page.getByRole('region', { name, exact: true });
const field = (page, path) => page.locator(`[data-field="${path}"]`);
const title = (page) => field(page, 'metadata.title').getByRole('textbox');
const focusIn = (page, path) => field(page, path).locator(':focus').waitFor();
const saved = (page) =>
  page
    .getByRole('status')
    .getByText(/^Saved/)
    .waitFor();

async function save(page) {
  await button(page, 'Save draft').click();
  await saved(page);
}

async function confirm(page, verb) {
  await button(page, verb).click();
  await button(page.getByRole('dialog'), verb).click();
}

describeInBrowser('the deposit form', () => {
  const server = useServer();
  const browser = useBrowser();

  async function draftFor(configs, metadata = {}) {
    const [owner, community] = [await server.user('Ida Example'), await makeCommunity(server, configs)];
    const { id } = await makeDraft(owner, metadata);
    await askReview(owner, id, community.id);
    const read = () => owner.get(`/records/${id}/draft`);
    return { owner, community, id, read, page: await browser.open(owner, `/uploads/${id}`) };
  }

  test('a submitter is refused, follows the summary to the field, fixes it and submits', async () => {
    const rule = requiring('description');
    Object.assign(rule.params.rules[0], { description: `Say what it is. ${MARKUP}` });
    const community = await makeCommunity(server, [rule]);
    const owner = await server.user('Ida Example');
    const page = await browser.open(owner, `/uploads/new?community=${community.slug}`);
    await page.getByText('You are not a member').waitFor();
    await title(page).fill(`Tides ${MARKUP}`);
    await page.getByLabel('Resource type').selectOption('Dataset');
    await page.getByLabel('Family name').fill('Example');
    await button(page, 'Add identifier').click();
    await page.getByLabel('Identifier', { exact: true }).fill(ORCID);
    const file = { name: `${MARKUP}.csv`, mimeType: 'text/csv', buffer: Buffer.from('1,2') };
    await page.locator('input[type=file]').setInputFiles(file);
    await page.getByRole('link', { name: file.name }).waitFor();

    browser.expectRefusals(400);
    await confirm(page, 'Submit for review');
    const summary = region(page, 'Summary of findings');
    await summary.and(page.locator(':focus')).getByText('Not submitted').waitFor();
    await region(page, 'Basic information').getByText('1 error').waitFor();
    await expectAccessibleAtBothWidths(page);
    expect(await page.locator('main img').count()).toBe(0);

    await summary.getByRole('link', { name: 'Give the description.' }).press('Enter');
    await focusIn(page, 'metadata.description');
    const description = field(page, 'metadata.description');
    await description.getByText('Ocean data').waitFor();
    await page.keyboard.type('Hourly readings.');
    await description.getByText('Changed, save to check again').waitFor();
    await button(page, 'Submit for review').click();
    await page.getByRole('dialog').getByText('The curators of Ocean data will be able').waitFor();
    await button(page.getByRole('dialog'), 'Submit for review').click();
    await page.waitForURL(/\/requests\//);

    const { hits } = await owner.get('/user/records');
    expect(hits.hits).toMatchObject([
      {
        status: 'in_review',
        files: { count: 1 },
        metadata: {
          description: 'Hourly readings.',
          creators: [{ person_or_org: { identifiers: [{ scheme: 'orcid', identifier: ORCID }] } }],
        },
      },
    ]);
  });

  test('shows role and checks on choosing a community, and leaves no empty draft behind', async () => {
    const settings = { metadata: { title: 'Glaciers' }, access: { review_policy: 'members' } };
    const community = await makeCommunity(server, [requiring('version')], settings);
    const owner = await server.user('Ida Example');
    await addMember(community.owner, community.id, owner, 'reader');
    const drafts = async () => (await owner.get('/user/records')).hits.total;
    const page = await browser.open(owner, '/uploads/new');
    await page.getByLabel('Submit to a community').first().fill('Glaciers');
    await expectAccessibleAtBothWidths(page);
    expect(await drafts()).toBe(0);

    await page.getByText('Glaciers', { exact: true }).click();
    await page.getByText('Your role: reader').waitFor();
    // Nothing has been filled in yet, so nothing is held against it.
    expect(await page.locator('[aria-invalid=true]').count()).toBe(0);
    await region(page, 'Checks').getByText('Checks run each time you save.').waitFor();
    await button(page, 'Publish without review').click();
    await page.getByText('Not published').waitFor();
    await region(page, 'Checks').getByText('Failed · Glaciers').waitFor();
    const deleted = page.waitForResponse((response) => response.request().method() === 'DELETE');
    await page.getByRole('link', { name: 'Communities', exact: true }).click();
    await deleted;
    expect(await drafts()).toBe(0);
  });

  test('fixes with one click, edits unknown fields as JSON, and shows a waiver', async () => {
    const licence = { check_id: 'license-type', params: { types: ['cc-by-4.0'] }, severity: 'error' };
    const configs = [licence, requiring('sizes'), requiring('publisher')];
    const { page, read, community } = await draftFor(configs, { depth: 12 });
    await title(page).fill('Typed before the fix');
    await button(field(page, 'metadata.rights'), 'CC BY 4.0').click();
    await page.getByText('Fixed and saved.').waitFor();
    expect((await read()).metadata).toMatchObject({
      title: 'Typed before the fix',
      rights: [{ id: 'cc-by-4.0' }],
      depth: 12,
    });

    await region(page, 'Summary of findings').getByRole('link', { name: 'Give the sizes.' }).click();
    await focusIn(page, 'other');
    const json = page.getByRole('textbox', { name: 'Other fields as JSON' });
    await json.press('Control+Home');
    await json.locator('.cm-matchingBracket').first().waitFor();
    await json.fill('{"metadata": ');
    await button(page, 'Save draft').click();
    await page.getByText('Correct the JSON').waitFor();
    await json.fill('{"metadata": {"depth": 13, "sizes": ["2 pages"]}}');
    await save(page);
    expect((await read()).metadata).toMatchObject({
      title: 'Typed before the fix',
      depth: 13,
      sizes: ['2 pages'],
    });

    const publisher = field(page, 'metadata.publisher');
    await button(publisher, 'Request a waiver').click();
    await page.getByLabel('Why should this not apply').fill('It has none.');
    await button(page, 'Send request').click();
    const link = await page.getByRole('link', { name: 'See your waiver request' }).getAttribute('href');
    await community.curator.post(`${link}/actions/accept`);
    await page.reload();
    await publisher.getByText('Waived:').waitFor();
    await publisher.getByRole('link', { name: 'Metadata check' }).click();
    await page.locator('[id^=run-]:focus').waitFor();
    await expectAccessibleAtBothWidths(page);
  });

  test('merges a save with someone else’s, and asks where both changed a field', async () => {
    const [owner, community] = [await server.user('Ida Example'), await makeCommunity(server)];
    const { id } = await submitted(owner, community);
    const page = await browser.open(community.curator, `/uploads/${id}`);
    await title(page).fill('The curator’s title');
    await page.getByLabel('Publisher').fill('Harbour Press');
    expect(await page.getByLabel('Who can see the record').isDisabled()).toBe(true);
    // The owner's save arrives at the last moment, so that only If-Match can notice it.
    let hasRaced = false;
    await page.route('**/draft', async (route) => {
      if (route.request().method() === 'PUT' && !hasRaced) {
        hasRaced = true;
        await amend(owner, id, { title: 'The owner’s title', version: '2' });
      }
      await route.continue();
    });
    browser.expectRefusals(412);
    await button(page, 'Save draft').click();
    await page.getByRole('dialog').getByText('The owner’s title').waitFor();
    await expectAccessibleAtBothWidths(page);
    await page.getByLabel('Keep theirs').check();
    await button(page, 'Save with these choices').click();
    await page.getByText('Draft saved.').waitFor();
    const { metadata } = await owner.get(`/records/${id}/draft`);
    expect(metadata).toMatchObject({ title: 'The owner’s title', version: '2', publisher: 'Harbour Press' });
  });

  test('keeps the typing when a save fails or a link is followed by accident', async () => {
    const { page, read } = await draftFor([]);
    await title(page).fill('Not to be lost');
    browser.expectRefusals(500);
    await page.route(
      '**/draft',
      (route) => route.fulfill({ status: 500, json: { message: 'Out of order.' } }),
      { times: 1 },
    );
    await button(page, 'Save draft').click();
    await page.getByText('Out of order.').waitFor();
    await page.getByRole('link', { name: 'Communities', exact: true }).click();
    await button(page, 'Stay').click();
    await save(page);
    expect((await read()).metadata.title).toBe('Not to be lost');

    await title(page).fill('To be lost');
    await page.getByRole('link', { name: 'Communities', exact: true }).click();
    await button(page, 'Leave').click();
    await page.waitForURL('**/communities');
  });

  test('shows an upload under way, and takes it up again after it broke off', async () => {
    const { page, read } = await draftFor([]);
    await page.getByLabel('This record has no files').uncheck();
    const held = new Promise<Route>((resolve) => void page.route('**/content', resolve, { times: 1 }));
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a #1.csv', mimeType: 'text/csv', buffer: Buffer.from('1,2') });
    await page.getByRole('progressbar', { name: 'Upload of a #1.csv' }).waitFor({ state: 'attached' });
    expect(await button(page, 'Submit for review').isDisabled()).toBe(true);
    browser.expectRefusals(502);
    await (await held).fulfill({ status: 502 });
    await region(page, 'Files').getByText('Upload it again, or delete it.').waitFor();
    await expectAccessibleAtBothWidths(page);
    await button(page, 'Try again').click();
    await page.getByRole('link', { name: 'a #1.csv', exact: true }).waitFor();
    expect(await read()).toMatchObject({ errors: [], files: { count: 1, total_bytes: 3 } });
  });

  test('resumes a large file after a reload, but starts afresh with another of its name', async () => {
    const { page, read } = await draftFor([]);
    await page.getByLabel('This record has no files').uncheck();
    const folder = mkdtempSync(joinPath(tmpdir(), 'imprimatur-large-'));
    const path = joinPath(folder, 'large.bin');
    const sent: string[] = [];
    let isBroken = true;
    await page.route('**/content/*', (route) => {
      sent.push(route.request().url().slice(-1));
      return isBroken && sent.at(-1) === '2' ? route.fulfill({ status: 502 }) : route.continue();
    });
    browser.expectRefusals(502);
    const choose = () => page.locator('input[type=file]').setInputFiles(path);
    try {
      for (const letter of 'ab') {
        writeFileSync(path, Buffer.alloc(9 * 1024 ** 2, letter));
        await choose();
        await button(page, 'Try again').waitFor();
        await page.reload();
        await region(page, 'Files').getByText('50% sent').waitFor();
      }
      isBroken = false;
      await choose();
      await page.getByRole('link', { name: 'large.bin', exact: true }).waitFor();
      expect(sent).toEqual(['1', '2', '1', '2', '2']);
      const checksum = `md5:${createHash('md5').update(readFileSync(path)).digest('hex')}`;
      expect((await read()).files.entries['large.bin']).toMatchObject({ checksum });
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  test('follows a pending run without a reload', async () => {
    const { page } = await draftFor([requiring('title')]);
    await title(page).waitFor();
    let isPending = true;
    await page.route('**/draft/checks', async (route) => {
      const json = await (await route.fetch()).json();
      if (isPending) Object.assign(json.hits[0], { status: 'running', outcome: null, result: null });
      await route.fulfill({ json });
    });
    await page.reload();
    await region(page, 'Checks').getByText('Pending · Ocean data').waitFor();
    await title(page).fill('Typed meanwhile');
    isPending = false;
    await region(page, 'Checks').getByText('Passed · Ocean data').waitFor();
    expect(await title(page).inputValue()).toBe('Typed meanwhile');
  });

  test('renders one page of 10,000 creators, and leads to a finding on any of them', async () => {
    const creators = Array.from({ length: 10_000 }, (_, index) => ({
      person_or_org: { type: 'personal', family_name: index === 7654 ? '' : `Name ${index}` },
    }));
    const { page, read } = await draftFor([], { creators });
    await page.getByRole('link', { name: 'Give this creator a name.' }).click();
    await focusIn(page, 'metadata.creators.7654');
    expect(await page.getByLabel('Family name').count()).toBe(10);
    await page.keyboard.type('Found');
    await save(page);
    const { metadata, errors } = await read();
    expect([metadata.creators.length, metadata.creators[7654].person_or_org.given_name, errors]).toEqual([
      10_000,
      'Found',
      [],
    ]);
    await expectAccessible(page);
  });

  test('publishes an edit, and a new version with the previous files', async () => {
    const owner = await server.user('Ida Example');
    const { id } = await makeDraft(owner, {}, { files: { enabled: true } });
    await upload(owner, id, 'tides.csv');
    await publish(owner, id);
    await owner.post(`/records/${id}/draft`, undefined, 201);
    const page = await browser.open(owner, `/uploads/${id}`);
    await title(page).fill('Corrected');
    expect(await button(page, 'Choose files').count()).toBe(0);
    await confirm(page, 'Publish without review');
    await page.waitForURL(`**/records/${id}`);

    const next = await owner.post(`/records/${id}/versions`, undefined, 201);
    await page.goto(`/uploads/${next.id}`);
    await button(page, 'Import the previous files').click();
    await page.getByRole('link', { name: 'tides.csv' }).waitFor();
    await page.getByLabel('Publication date').fill('2025');
    await confirm(page, 'Publish without review');
    await page.waitForURL(`**/records/${next.id}`);
    expect(await owner.get(`/records/${next.id}`)).toMatchObject({
      metadata: { title: 'Corrected' },
      files: { count: 1 },
    });
  });
});
