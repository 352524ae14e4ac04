import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import type { Client } from './client.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** Skipped without Chromium on the PATH; under CI=true that fails instead. */
export const describeInBrowser = executablePath || process.env.CI === 'true' ? describe : describe.skip;

// A journey takes 25 seconds on a busy machine.
jest.setTimeout(120_000);

export const DESKTOP = { width: 1280, height: 900 };
export const PHONE = { width: 375, height: 740 };

/** Opens pages in Chromium. A test fails if its pages log an error, beyond the refusals that it expects. */
export function useBrowser() {
  let browser: Browser;
  let complaints: string[];
  let expectedStatuses: number[];

  beforeAll(async () => {
    if (!executablePath) throw new Error('These tests need chromium on the PATH.');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());
  beforeEach(() => {
    complaints = [];
    expectedStatuses = [];
  });
  afterEach(async () => {
    const logged = [...complaints];
    await Promise.all(browser.contexts().map((context) => context.close()));
    // Chromium itself logs every answer of 400 and above.
    const expected = (text: string) =>
      expectedStatuses.some((status) => text.includes(`a status of ${status}`));
    expect(logged.filter((text) => !expected(text))).toEqual([]);
  });

  /** A page of its own session, signed in as `who` unless that is the anonymous client. */
  async function open(who: Client, path: string, viewport = DESKTOP) {
    const context = await browser.newContext({ baseURL: who.base, viewport, reducedMotion: 'reduce' });
    context.setDefaultTimeout(30_000);
    if (who.token) {
      const { headers } = await who.send('POST', '/session', { token: who.token });
      const [name, value] = headers.get('set-cookie').split(';')[0].split('=');
      await context.addCookies([{ name, value, url: who.base }]);
    }
    const page = await context.newPage();
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && complaints.push(`${message.text()} ${message.location().url}`),
    );
    page.on('pageerror', (error) => complaints.push(String(error)));
    await page.goto(path);
    return page;
  }

  return { open, expectRefusals: (...statuses: number[]) => void expectedStatuses.push(...statuses) };
}

/** Fails on serious and critical axe violations, and on a page wider than its window. */
export async function expectAccessible(page: Page) {
  await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'detached' });
  await page.evaluate(`${readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8')};0`);
  const { violations } = await page.evaluate<{ violations }>('axe.run()');
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
  ).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
}

/** Leaves the page at desktop size. */
export async function expectAccessibleAtBothWidths(page: Page) {
  for (const viewport of [PHONE, DESKTOP]) {
    await page.setViewportSize(viewport);
    await expectAccessible(page);
  }
}
