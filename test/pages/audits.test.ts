import { readFile } from 'node:fs/promises';
import { importRecords } from '../oversight/steps.js';
import { describeInBrowser, expectAccessibleAtBothWidths, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import { answersLater, useService } from '../support/services.js';
import { makeCommunity, requiring } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';

describeInBrowser('the audit pages', () => {
  const server = useServer();
  const service = useService(answersLater);
  const browser = useBrowser();

  test('chart the failures per rule, list the records behind each bar, and give them as CSV', async () => {
    const version = requiring('version', 'warning');
    Object.assign(version.params.rules[0], { title: MARKUP });
    const publisher = requiring('publisher');
    Object.assign(publisher.params.rules[0], { title: 'Publisher' });
    const community = await makeCommunity(server, [version, publisher, requiring('title')]);
    await importRecords(server, community, [
      { title: 'Complete', version: '1', publisher: 'P' },
      { title: 'No publisher', version: '1' },
      { title: `Bare ${MARKUP}` },
    ]);
    const page = await browser.open(community.curator, `/communities/${community.slug}/audits`);
    await page.getByText('No audits yet').waitFor();
    await page.getByRole('button', { name: 'Start an audit' }).click();
    await page.getByRole('button', { name: 'Start audit' }).click();
    await page.getByText('3 of 3 records checked').waitFor();

    const bars = page.getByRole('group', { name: 'Failures per rule' }).getByRole('button');
    expect(await bars.allTextContents()).toEqual(['PublisherError2 records', `${MARKUP}Warning1 record`]);
    const titles = page.locator('.rows a');
    await titles.getByText('No publisher').waitFor();
    await bars.last().press('Enter');
    await page.getByText('Give the version.').waitFor();
    expect(await titles.allTextContents()).toEqual([`Bare ${MARKUP}`]);
    expect(await bars.last().getAttribute('aria-pressed')).toBe('true');
    await expectAccessibleAtBothWidths(page);

    for (const [name, findings] of [
      ['Download CSV', 3],
      ['These as CSV', 1],
    ] as const) {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('link', { name }).click(),
      ]);
      const csv = await readFile(await file.path(), 'utf8');
      expect(csv.match(/Give the/g)).toHaveLength(findings);
    }
    await page.getByRole('link', { name: 'Audits' }).click();
    await page.getByText('3 of 3 records checked · 2 with errors or warnings').waitFor();
    await expectAccessibleAtBothWidths(page);
  });

  test('say what was left out, show progress, and cancel', async () => {
    await service.register(server.admin);
    const community = await makeCommunity(server, [service.config()]);
    await importRecords(server, community, [{}]);
    const page = await browser.open(community.curator, `/communities/${community.slug}/audits`);
    await page.getByRole('button', { name: 'Start an audit' }).click();
    await page.getByRole('button', { name: 'Start audit' }).click();
    await page.getByText('1 check left out. To include outside services').waitFor();

    await page.getByRole('link', { name: 'Audits' }).click();
    await page.getByRole('button', { name: 'Start an audit' }).click();
    await page.getByLabel('Also ask outside services').check();
    await page.getByRole('button', { name: 'Start audit' }).click();
    const progress = page.getByRole('progressbar', { name: 'Records checked' });
    expect(await progress.getAttribute('aria-valuenow')).toBe('0');
    await expectAccessibleAtBothWidths(page);
    await page.getByRole('button', { name: 'Cancel audit' }).click();
    await page.getByRole('button', { name: 'Stop checking' }).click();
    await page.getByText('Cancelled', { exact: true }).waitFor();
    expect(await community.curator.get(new URL(page.url()).pathname)).toMatchObject({
      status: 'cancelled',
      background: true,
    });
  });
});
