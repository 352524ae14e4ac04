import { published } from '../lifecycle/moves.js';
import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import { makeCommunity } from '../support/steps.js';

describeInBrowser('search pages', () => {
  const server = useServer();
  const browser = useBrowser();

  test('facets narrow the records, stay in the address, and a wrong field is explained', async () => {
    const owner = await server.user('Owner');
    await published(owner, { title: 'Tide tables' });
    await published(owner, {
      title: 'Tide book',
      resource_type: { id: 'publication-book' },
      publication_date: '2019',
    });
    const page = await browser.open(server.anonymous, '/records');
    const hit = (name: string) => page.getByRole('link', { name });
    await page.getByLabel('Resource type').selectOption('publication-book');
    await hit('Tide tables').waitFor({ state: 'detached' });
    await page.reload();
    await hit('Tide book').waitFor();
    expect(await page.getByLabel('Publication year').locator('option').allTextContents()).toEqual([
      'Any year',
      '2019 (1)',
    ]);
    await expectAccessibleAtBothWidths(page);

    browser.expectRefusals(400);
    await page.getByLabel('Search records').fill('metadata.titel:tide');
    await page.getByText('The nearest is "metadata.title"').waitFor();
  });

  test('communities have a facet for their type', async () => {
    for (const id of ['project', 'event'])
      await makeCommunity(server, [], { metadata: { title: `Our ${id}`, type: { id } } });
    const page = await browser.open(server.anonymous, '/communities');
    await page.getByLabel('Type').selectOption({ label: 'Event (1)' });
    await page.getByRole('link', { name: 'Our project' }).waitFor({ state: 'detached' });
    expect(await page.getByRole('link', { name: 'Our event' }).count()).toBe(1);
  });
});
