import { readFile } from 'node:fs/promises';
import { licensed, needing } from '../curation/moves.js';
import {
  describeInBrowser,
  expectAccessible,
  expectAccessibleAtBothWidths,
  PHONE,
  useBrowser,
} from '../support/browser.js';
import { useServer } from '../support/server.js';
import { useService } from '../support/services.js';
import { accepted, act, amend, makeCommunity, makeDraft, publish, upload } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const WITH_FILES = { files: { enabled: true } };

describeInBrowser('the record page', () => {
  const server = useServer();
  const service = useService(() => ({ body: { diagnostics: [], score: 0.75 } }));
  const browser = useBrowser();
  let owner;
  beforeAll(async () => {
    owner = await server.user('Researcher');
    await service.register(server.admin);
  });

  test('looks like a publication, with links that lead only to the web', async () => {
    const orcid = '0000-0002-1825-0097';
    const person_or_org = {
      type: 'personal',
      family_name: 'Tharp',
      given_name: 'Marie',
      identifiers: [{ scheme: 'orcid', identifier: orcid }],
    };
    const metadata = {
      creators: [{ person_or_org, affiliations: [{ name: 'Lamont' }] }],
      rights: [{ id: 'cc-by-4.0' }, { id: 'isc' }, { title: { en: 'Our own' }, link: 'javascript:alert(1)' }],
      related_identifiers: [
        { identifier: '2101.00001', scheme: 'arxiv', relation_type: { id: 'iscitedby' } },
      ],
    };
    const { id } = await makeDraft(owner, metadata, {
      ...WITH_FILES,
      pids: { doi: { identifier: '10.1234/ridge' } },
    });
    const { checksum } = await upload(owner, id, 'a.csv', 'a,b');
    await upload(owner, id, 'b.csv');
    await publish(owner, id);
    const page = await browser.open(server.anonymous, `/records/${id}`);
    const link = (name: string) => page.getByRole('link', { name });
    const expected = {
      'the ORCID of Marie Tharp': `https://orcid.org/${orcid}`,
      '10.1234/ridge': 'https://doi.org/10.1234/ridge',
      'CC BY 4.0': 'https://creativecommons.org/licenses/by/4.0/legalcode',
      'ISC License': expect.stringMatching(/^https:\/\/.*isc/i),
      '2101.00001': 'https://arxiv.org/abs/2101.00001',
    };
    for (const [name, href] of Object.entries(expected))
      expect(await link(name).getAttribute('href')).toEqual(href);
    expect(await link('Our own').count()).toBe(0);
    for (const text of [
      checksum,
      'Lamont',
      'Is cited by',
      'Tharp, M. (2024). Tide gauge readings [Data set].',
    ])
      await page.getByText(text).waitFor();
    for (const [name, file] of [
      ['Download all', `${id}.zip`],
      ['BibTeX', `${id}-bibtex.bib`],
    ]) {
      const [download] = await Promise.all([page.waitForEvent('download'), link(name).click()]);
      expect([download.suggestedFilename(), await download.failure()]).toEqual([file, null]);
    }
    await expectAccessibleAtBothWidths(page);
  });

  test('the public finds a record and sees its metadata, files, badge and scores, with markup harmless', async () => {
    const community = await makeCommunity(server, [service.config(), needing('publisher', 'warning')]);
    const title = `Plankton ${MARKUP}`;
    const { id } = await makeDraft(owner, { title, ...licensed('cc-by-4.0') }, WITH_FILES);
    const key = `${MARKUP} #1?.csv`;
    await upload(owner, id, key, 'a,b');
    await publish(owner, id);
    const { processed } = await owner.post(`/records/${id}/communities`, {
      communities: [{ id: community.id }],
    });
    await server.settle();
    await act(community.curator, processed[0].request, 'accept');
    await publish(owner, (await makeDraft(owner, { title: 'Something else' })).id);

    const page = await browser.open(server.anonymous, '/records');
    await page.getByRole('link', { name: 'Something else' }).waitFor();
    await page.getByLabel('Search records').fill('plankton');
    await page.getByRole('link', { name: 'Something else' }).waitFor({ state: 'detached' });
    await expectAccessible(page);
    await page.getByRole('link', { name: title }).click();
    await page.getByText('CC BY 4.0').waitFor();
    await page.getByText('Score 75%').waitFor();
    await page.getByRole('img', { name: /badge/ }).evaluate((image) => image.decode());
    expect(await page.locator('main img').count()).toBe(1);
    expect(await page.getByRole('button', { name: /Edit|New version|Remove/ }).count()).toBe(0);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: key }).click(),
    ]);
    expect(await readFile(await download.path(), 'utf8')).toBe('a,b');
    await expectAccessible(page);
    await page.setViewportSize(PHONE);
    await expectAccessible(page);
  });

  test('the owner asks for an inclusion, sees it pending, and leaves a community', async () => {
    const home = await makeCommunity(server, [needing('publisher', 'warning')]);
    await makeCommunity(server, [needing('version')], { metadata: { title: 'Glaciers' } });
    const { id } = await accepted(owner, home);
    const page = await browser.open(owner, `/records/${id}`, PHONE);
    await page.getByText('Give the publisher.').first().waitFor();
    await page.getByLabel('Add to a community').first().fill('Glaciers');
    await page.getByRole('option', { name: /Glaciers/ }).click();
    await page.getByRole('button', { name: 'Submit for review' }).click();
    const pending = page.getByRole('list', { name: 'Waiting for a decision' });
    await pending.getByRole('link', { name: 'Request to Glaciers' }).waitFor();
    await pending.getByText('1 error').waitFor();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await expectAccessible(page);

    await page.getByRole('button', { name: 'Remove from Ocean data' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await page.getByText('This record is not in a community.').waitFor();
    expect((await owner.get(`/records/${id}`)).parent.communities.ids).toEqual([]);
  });

  test('the owner starts a new version and an edit, and each version leads to the others', async () => {
    const { id } = await publish(owner, (await makeDraft(owner)).id);
    const page = await browser.open(owner, `/records/${id}`);
    await page.getByRole('button', { name: 'New version' }).click();
    await page.waitForURL(/uploads/);
    const next = page.url().split('/').at(-1);
    await page.goto(`/records/${id}`);
    await amend(owner, next, { title: 'Second', publication_date: '2025' });
    await publish(owner, next);

    await page.reload();
    await page.getByText('This is not the latest version.').waitFor();
    await page.getByRole('link', { name: 'Version 2' }).click();
    await page.getByRole('heading', { name: 'Second' }).waitFor();
    await page.getByRole('button', { name: 'Edit' }).click();
    await page.waitForURL(`/uploads/${next}`);
    expect(await owner.get(`/records/${next}/draft`)).toMatchObject({ is_published: true });
  });

  test('a description keeps its emphasis and loses the rest of its markup', async () => {
    const { id } = await publish(
      owner,
      (await makeDraft(owner, { description: `<b>Counts</b>${MARKUP}` })).id,
    );
    const page = await browser.open(server.anonymous, `/records/${id}`);
    expect(await page.locator('.prose').innerHTML()).toBe('<b>Counts</b>');
  });

  test('restricted files are counted, not named', async () => {
    const { id } = await makeDraft(
      owner,
      {},
      { ...WITH_FILES, access: { record: 'public', files: 'restricted' } },
    );
    await upload(owner, id, 'patients.csv');
    await publish(owner, id);
    const page = await browser.open(server.anonymous, `/records/${id}`);
    await page.getByText('You do not have access to its 1 file.').waitFor();
    expect(await page.content()).not.toContain('patients.csv');
  });
});
