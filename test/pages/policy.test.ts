import type { Page } from 'playwright-core';
import {
  describeInBrowser,
  expectAccessible,
  expectAccessibleAtBothWidths,
  useBrowser,
} from '../support/browser.js';
import { useServer } from '../support/server.js';
import { accepted, addMember, makeCommunity, requiring } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)>';

async function save(page: Page, button = 'Save the check') {
  await page.getByRole('button', { name: button }).click();
  await page.getByRole('list', { name: 'Checks' }).waitFor();
}

describeInBrowser('the checks editor', () => {
  const server = useServer();
  const browser = useBrowser();
  const configsOf = (community) => community.owner.get(`/communities/${community.id}/checks`);

  test('a manager builds a rule with no JSON and previews it', async () => {
    const community = await makeCommunity(server);
    const manager = await server.user('Manager');
    await addMember(community.owner, community.id, manager, 'manager');
    const failing = await accepted(manager, community, { title: `Tides ${MARKUP}`, rights: [{ id: 'mit' }] });
    await accepted(manager, community, { rights: [{ id: 'cc0-1.0' }] });
    await accepted(manager, community, { resource_type: { id: 'software' } });

    const page = await browser.open(manager, `/communities/${community.slug}/checks`);
    await page.getByRole('link', { name: 'Add a check' }).click();
    await page.getByRole('link', { name: 'Your own rules' }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await page.getByRole('link', { name: 'Your own rules' }).click();
    const choose = async (input, typed: string, name: string) => {
      await input.click();
      await input.fill(typed);
      await page.getByRole('option', { name, exact: true }).click();
    };

    await page.getByLabel('Name of the rule').fill('Open data');
    const when = page.getByRole('group', { name: 'When', exact: true });
    await when.getByRole('button', { name: 'Add a condition' }).click();
    await choose(when.getByLabel('Field'), 'resou', 'Resource type');
    await choose(when.getByLabel('Value'), 'data', 'Dataset');
    const require = page.getByRole('group', { name: 'Require' });
    await choose(require.getByLabel('Field'), 'lic', 'Licences');
    await require.getByLabel('Test').selectOption({ label: 'has some entry where' });
    const entry = require.getByRole('group', { name: 'Entries of Licences' });
    await choose(entry.getByLabel('Field'), 'lic', 'Licence');
    await entry.getByLabel('Test').selectOption({ label: 'is one of' });
    await choose(entry.getByRole('combobox', { name: 'Values' }), 'CC BY 4', 'CC BY 4.0');
    await choose(entry.getByRole('combobox', { name: 'Values' }), 'CC0', 'CC0 1.0 (public domain)');
    await page.keyboard.press('Escape');
    await page.getByLabel('Message to the submitter').fill('Choose an open licence.');
    await page.getByLabel('Only when accepting').check();

    await page.getByText('This rule would fail 1 of your 3 records.').waitFor();
    const example = page.getByRole('link', { name: `Tides ${MARKUP}` });
    expect(await example.getAttribute('href')).toBe(`/records/${failing.id}`);
    expect(await configsOf(community)).toEqual([]);
    await expectAccessibleAtBothWidths(page);

    await save(page);
    const comparing = (path, operator, right) => ({
      type: 'comparison',
      left: { type: 'field', path },
      operator,
      right,
    });
    const predicate = comparing('id', 'in', ['cc-by-4.0', 'cc0-1.0']);
    const [config] = await configsOf(community);
    expect(config).toMatchObject({ required: true, enforce_at: 'accept', warnings: [] });
    expect(config.params.rules).toEqual([
      {
        id: 'rule-1',
        title: 'Open data',
        message: 'Choose an open licence.',
        level: 'error',
        condition: comparing('metadata.resource_type.id', '==', 'dataset'),
        checks: [{ type: 'list', operator: 'any', path: 'metadata.rights', predicate }],
      },
    ]);
  });

  test('builder and JSON stay in step, warn at the rule, and keep what only JSON can say', async () => {
    const community = await makeCommunity(server, [requiring('version')]);
    const page = await browser.open(
      community.owner,
      `/communities/${community.slug}/checks/${community.configs[0].id}`,
    );
    const json = page.getByRole('textbox', { name: 'JSON view' });
    const showJson = page.getByRole('switch', { name: 'Show the JSON view' });
    await showJson.waitFor();
    expect(await json.count()).toBe(0);
    await showJson.check();
    await json.fill('{"rules": [');
    await page.getByText('The JSON cannot be read').waitFor();
    expect(await page.getByRole('button', { name: 'Save the check' }).isDisabled()).toBe(true);

    const rule = {
      id: 'r',
      title: { en: 'Publisher', de: 'Verlag' },
      description: MARKUP,
      fix: { command: 'set_field', arguments: ['metadata.publisher', 'Us'] },
      note: 'ours',
      checks: [{ type: 'field', path: 'metadata.publishr' }],
    };
    await json.fill(JSON.stringify({ rules: [rule] }));
    const require = page.getByRole('region', { name: 'Publisher' }).getByRole('group', { name: 'Require' });
    await require.getByText('The nearest path they have is "metadata.publisher"').waitFor();
    await require.getByLabel('Field').fill('metadata.publisher');
    await json.getByText('"\\\\S"').waitFor();
    await page.keyboard.press('Escape');
    expect(await page.locator('main img').count()).toBe(0);

    await page.getByRole('link', { name: 'Back to all checks' }).click();
    await page.getByRole('button', { name: 'Stay' }).click();
    await save(page);
    const left = { type: 'field', path: 'metadata.publisher' };
    expect((await configsOf(community))[0].params.rules).toEqual([
      { ...rule, checks: [{ type: 'comparison', left, operator: 'matches', right: '\\S' }] },
    ]);
  });

  test('a save that conflicts loses no typing, and an old revision can be brought back', async () => {
    const community = await makeCommunity(server, [requiring('version')]);
    const [config] = community.configs;
    const page = await browser.open(community.owner, `/communities/${community.slug}/checks/${config.id}`);
    const message = page.getByLabel('Message to the submitter');
    await message.fill('Which version?');
    await community.owner.put(config.links.self, { existing_problems: 'allow' });
    browser.expectRefusals(412);
    await page.getByRole('button', { name: 'Save the check' }).click();
    await page.getByText('They changed how older records are treated.').waitFor();
    expect(await message.inputValue()).toBe('Which version?');
    await expectAccessible(page);
    await save(page, 'Save my changes');
    expect(await configsOf(community)).toMatchObject([
      { existing_problems: 'allow', params: { rules: [{ message: 'Which version?' }] } },
    ]);

    await page.getByRole('link', { name: 'Metadata rules' }).click();
    await page.getByRole('button', { name: 'View revision 1' }).click();
    await page.getByRole('button', { name: 'Load into the editor' }).click();
    await save(page);
    expect(await configsOf(community)).toMatchObject([
      { revision_id: 4, existing_problems: 'block', params: config.params },
    ]);
  });

  test('a ready policy of several checks is added at once, and only once', async () => {
    const community = await makeCommunity(server, [{ check_id: 'tables', severity: 'error' }]);
    const page = await browser.open(community.owner, `/communities/${community.slug}/checks/new`);
    await page.getByRole('link', { name: /^Datasets/ }).click();
    await page.getByText('A README', { exact: true }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await save(page, 'Add these checks');
    await page.getByRole('heading', { name: 'Checks', exact: true }).waitFor();
    const { configs } = (await community.owner.get('/checks/policies')).find(({ id }) => id === 'dataset');
    const ids = (list) => list.map(({ check_id }) => check_id);
    expect(ids(await configsOf(community))).toEqual([
      'tables',
      ...ids(configs).filter((id) => id !== 'tables'),
    ]);
  });

  test('checks come from the catalogue or a ready policy, and are ordered, switched off and deleted', async () => {
    const community = await makeCommunity(server);
    await accepted(community.owner, community);
    const page = await browser.open(
      community.owner,
      `/communities/${community.slug}/checks/new?check=funding-info`,
    );
    browser.expectRefusals(400);
    const funder = page.getByRole('combobox', { name: 'Funder' });
    await funder.fill('nobody');
    await page.getByRole('button', { name: 'Save the check' }).click();
    await page.getByText('The check was not saved').waitFor();
    await funder.fill('Wellcome Trust');
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Try it on your records' }).click();
    await page.getByText('This check would fail your only record.').waitFor();
    await expectAccessibleAtBothWidths(page);
    await save(page);
    await page.getByRole('link', { name: 'Add a check' }).click();
    await page.getByRole('link', { name: 'Open data' }).click();
    await save(page);
    expect(await configsOf(community)).toMatchObject([
      { params: { funder: '029chgv08' }, severity: 'error' },
      { params: { title: 'Open data' } },
    ]);

    await page.getByRole('button', { name: 'Move Open data up' }).click();
    await page.locator('[aria-busy=false] > li:first-child', { hasText: 'Open data' }).waitFor();
    await page.getByRole('switch', { name: 'Open data is on' }).press('Space');
    await page.getByText('Off', { exact: true }).waitFor();
    await expectAccessibleAtBothWidths(page);
    await page.getByRole('button', { name: 'Delete Funding' }).click();
    await page.getByRole('button', { name: 'Delete', exact: true }).click();
    await page.getByRole('link', { name: 'Funding' }).waitFor({ state: 'detached' });
    expect(await configsOf(community)).toMatchObject([{ check_id: 'metadata', enabled: false }]);
  });

  test('going back to the catalogue, which differs only in the query string, asks first', async () => {
    const community = await makeCommunity(server);
    const page = await browser.open(community.owner, `/communities/${community.slug}/checks/new`);
    await page.getByRole('link', { name: 'Your own rules' }).click();
    const name = page.getByLabel('Name of the rule');
    await name.fill('Not to be lost');
    await page.evaluate('history.back()');
    await page.getByRole('button', { name: 'Stay' }).click();
    expect(await name.inputValue()).toBe('Not to be lost');
    await page.evaluate('history.back()');
    await page.getByRole('button', { name: 'Leave' }).click();
    await page.getByRole('heading', { name: 'Add a check' }).waitFor();
  });

  test("a check that the parent set is changed by the parent's managers alone", async () => {
    const parent = await makeCommunity(server, [], { children: { allow: true, require_award: true } });
    const child = await makeCommunity(server);
    const body = { community_id: child.id, award_id: '00k4n6c32::101' };
    const request = await child.owner.post(`/communities/${parent.id}/actions/join-request`, body, 201);
    await parent.owner.post(`/requests/${request.id}/actions/accept`);

    for (const [who, mayChange] of [
      [child.owner, false],
      [parent.owner, true],
    ] as const) {
      const page = await browser.open(who, `/communities/${child.slug}`);
      await page.getByRole('link', { name: 'Checks', exact: true }).click();
      await page.getByText('Set by the parent community').waitFor();
      expect(await page.getByRole('button', { name: 'Delete Funding' }).isVisible()).toBe(mayChange);
      await page.getByRole('link', { name: 'Funding' }).click();
      expect(await page.getByLabel('Award').isEnabled()).toBe(mayChange);
    }
  });
});
