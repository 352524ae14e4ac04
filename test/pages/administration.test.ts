import { Settings } from '#kernel';
import { newVersion, published } from '../lifecycle/moves.js';
import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { PREFIX, useDataCite } from '../support/datacite.js';
import { useServer } from '../support/server.js';
import { amend, makeDraft, publish } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';

describeInBrowser('the administration', () => {
  const dataCite = useDataCite();
  const server = useServer(() => ({ env: { ...dataCite.env, IMPRIMATUR_LOG_LEVEL: 'silent' } }));
  const browser = useBrowser();
  let owner;
  beforeAll(async () => {
    owner = await server.user('Researcher');
  });

  const press = (within, name: string | RegExp) => within.getByRole('button', { name, exact: true }).click();
  const follow = (page, name: string | RegExp) => page.getByRole('link', { name, exact: true }).click();
  async function confirm(page, name: string) {
    await press(page.getByRole('dialog'), name);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  test('a service is registered, and an instance-wide check that calls it is added, changed and deleted', async () => {
    const page = await browser.open(server.admin, '/admin');
    await follow(page, 'Services');
    await press(page, 'Register a service');
    await page.getByLabel('Name').fill('scanner');
    await page.getByLabel('Address').fill('http://127.0.0.1:9/scan?key=hidden');
    await page.getByLabel('Secret').fill('a secret');
    await confirm(page, 'Save');
    await page.getByText('http://127.0.0.1:9/scan?***').waitFor();
    await expectAccessibleAtBothWidths(page);

    await follow(page, 'Checks');
    await follow(page, 'Add a check');
    await page.getByRole('link', { name: /^Your own rules/ }).waitFor();
    expect(await page.getByRole('link', { name: /approvals|checklist/i }).count()).toBe(0);
    await page.locator('a[href$="check=webhook"]').click();
    await page.getByLabel('Service').selectOption({ label: 'Scanner' });
    await expectAccessibleAtBothWidths(page);
    await press(page, 'Save the check');
    await page.getByRole('list', { name: 'Checks' }).getByRole('switch').click({ force: true });
    await page.getByText('Off', { exact: true }).waitFor();
    expect(await server.admin.get('/admin/checks')).toMatchObject([
      { check_id: 'webhook', params: { service: 'scanner' }, enabled: false },
    ]);
    await page.getByRole('list', { name: 'Checks' }).getByRole('link').click();
    await page.getByText('Revision 2').waitFor();
    await follow(page, 'Back to all checks');
    await press(page, /^Delete /);
    await confirm(page, 'Delete');

    await follow(page, 'Services');
    await press(page, 'Change: scanner');
    await page.getByLabel('Address').fill('http://127.0.0.1:9/other');
    await confirm(page, 'Save');
    expect((await server.admin.get('/admin/services/scanner')).url).toBe('http://127.0.0.1:9/other');
    await press(page, 'Delete: scanner');
    await confirm(page, 'Delete');
    await page.getByText('No services').waitFor();
  });

  test('a record is taken down with all its versions, and one is restored and one purged', async () => {
    browser.expectRefusals(410);
    const first = await published(owner, { title: 'Seal counts' });
    const { id } = await newVersion(owner, first);
    await amend(owner, id, { publication_date: '2025' });
    await publish(owner, id);
    const page = await browser.open(server.admin, `/records/${id}`);
    await page.getByText('To cite all versions').waitFor();
    await press(page, 'Take down');
    await page.getByLabel('Reason').fill(MARKUP);
    expect(await page.getByLabel('All its versions').isChecked()).toBe(true);
    await confirm(page, 'Take it down');
    await page.getByRole('heading', { name: 'This record has been taken down' }).waitFor();

    const visitor = await browser.open(server.anonymous, `/records/${first}`);
    for (const text of [MARKUP, 'Seal counts']) await visitor.getByText(text).waitFor();
    await expectAccessibleAtBothWidths(visitor);

    await follow(page, 'Restore or purge it');
    await page.getByLabel('Search by id').fill('seal');
    await press(page, 'Restore: Seal counts, version 1');
    await confirm(page, 'Restore');
    await expectAccessibleAtBothWidths(page);
    await press(page, 'Purge: Seal counts, version 2');
    await confirm(page, 'Purge for good');
    await page.getByText('Purged', { exact: true }).waitFor();
    await press(page, 'Reword: Seal counts, version 2');
    await page.getByLabel('What it was').fill('A dataset');
    await confirm(page, 'Save');
    await visitor.goto(`/records/${id}`);
    await visitor.getByText('A dataset').waitFor();
    await follow(visitor, 'Another version is still available.');
    await visitor.getByRole('heading', { name: 'Seal counts' }).waitFor();
  });

  test('older records are given DOIs, and a refused one is tried again', async () => {
    await server.settle();
    const removed = jest.replaceProperty(server.app.get(Settings), 'dataCite', undefined);
    const id = await published(owner).finally(() => removed.restore());
    dataCite.before = () => (dataCite.heard.at(-1).includes(`"doi":"${PREFIX}/${id}"`) ? 422 : undefined);
    const page = await browser.open(server.admin, '/admin/dois');
    await press(page, 'Assign DOIs');
    await confirm(page, 'Assign DOIs');
    await expectAccessibleAtBothWidths(page);
    await follow(page, 'DataCite has refused 1 change.');
    await page.getByText('DataCite answered 422').waitFor();
    await expectAccessibleAtBothWidths(page);
    dataCite.before = () => undefined;
    await press(page, /^Try again/);
    await page.getByText('The job is being tried again.').waitFor();
    await server.settle();
    expect(dataCite.of(id).state).toBe('findable');
  });

  test('a depositor reserves and drops a DOI, but not one that is published', async () => {
    const { id } = await makeDraft(owner);
    const page = await browser.open(owner, `/uploads/${id}`);
    const doi = page.getByLabel('DOI', { exact: true });
    await page.getByLabel('Publisher').fill('Typed before');
    await press(page, 'Reserve a DOI now');
    expect(await doi.inputValue()).toBe(`${PREFIX}/${id}`);
    await expectAccessibleAtBothWidths(page);
    await press(page, 'Drop this DOI');
    await page.getByRole('button', { name: 'Reserve a DOI now' }).waitFor();
    const draft = await owner.get(`/records/${id}/draft`);
    expect([draft.pids, draft.metadata.publisher]).toEqual([{}, 'Typed before']);

    await publish(owner, id);
    await page.goto(`/records/${id}`);
    await press(page, 'Edit');
    expect(await doi.inputValue()).toBe(`${PREFIX}/${id}`);
    expect(await page.getByRole('button', { name: /DOI/ }).count()).toBe(0);
  });
});
