import { needing } from '../curation/moves.js';
import { describeInBrowser, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import { accepted, makeCommunity, submitted } from '../support/steps.js';

describeInBrowser('the start page', () => {
  const server = useServer();
  const browser = useBrowser();
  let owner, community;
  const rows = (page, name: string) => page.getByRole('region', { name }).getByRole('listitem');
  beforeAll(async () => {
    owner = await server.user('Researcher');
    community = await makeCommunity(server, [needing('publisher')]);
    await accepted(owner, community, { title: 'Complete', publisher: 'Us' });
    await submitted(owner, community, { title: 'Lacking' });
  });

  test('shows a submitter their uploads and requests, each with its check state', async () => {
    const page = await browser.open(owner, '/');
    await rows(page, 'My uploads').getByText('Checks passed').waitFor();
    expect(await rows(page, 'My uploads').allInnerTexts()).toEqual([
      expect.stringMatching(/Lacking.*1 error.*In review/s),
      expect.stringMatching(/Complete.*Checks passed.*Published/s),
    ]);
    await page.getByText('No requests are waiting for you.').waitFor();
    await expectAccessible(page);
    expect(await rows(page, 'My requests').allInnerTexts()).toEqual([
      expect.stringMatching(/Lacking.*1 error/s),
    ]);
    await page.getByText('All', { exact: true }).click();
    await rows(page, 'My requests').getByText('Accepted').waitFor();
    await page.setViewportSize(PHONE);
    await expectAccessible(page);
  });

  test('shows a curator just the requests that wait for them', async () => {
    const page = await browser.open(community.curator, '/');
    await page.getByText('You have not uploaded anything yet').waitFor();
    await expectAccessible(page);
    expect(await rows(page, 'Waiting for me').allInnerTexts()).toEqual([
      expect.stringMatching(/Lacking.*Researcher.*1 error/s),
    ]);
    expect(await rows(page, 'My requests').count()).toBe(0);
  });

  test('welcomes the public with published records and communities', async () => {
    const page = await browser.open(server.anonymous, '/');
    await page.getByRole('link', { name: 'Ocean data' }).waitFor();
    await expectAccessible(page);
    expect(await rows(page, 'Latest records').allInnerTexts()).toEqual([expect.stringContaining('Complete')]);
    await page.setViewportSize(PHONE);
    await expectAccessible(page);
  });
});
