import { describeInBrowser, expectAccessibleAtBothWidths, PHONE, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import {
  act,
  addMember,
  askReview,
  makeCommunity,
  makeDraft,
  requiring,
  submitted,
} from '../support/steps.js';

const button = (scope, name) => scope.getByRole('button', { name, exact: true });

async function confirm(page, verb, consequence) {
  await button(page, verb).click();
  await page.getByRole('dialog').getByText(consequence).waitFor();
  await button(page.getByRole('dialog'), verb).click();
}

describeInBrowser('the deposit form, beyond a first submission', () => {
  const server = useServer();
  const browser = useBrowser();
  let owner;
  beforeAll(async () => {
    owner = await server.user('Ida Example');
  });

  test('saves keywords, funding, a journal and an embargo', async () => {
    const { id } = await makeDraft(owner, { subjects: [{ id: 'gemet:7495' }] });
    const page = await browser.open(owner, `/uploads/${id}`);
    await page.getByRole('combobox', { name: 'Keywords' }).pressSequentially('tides\nsea level');
    await button(page, 'Add grant').click();
    await page.getByLabel('Funder', { exact: true }).selectOption('Wellcome Trust');
    await page.getByLabel('Award number').fill('42');
    await page.getByLabel('Award title').fill('Coasts');
    expect(await page.getByLabel('Journal title').count()).toBe(0);
    await page.getByLabel('Resource type').selectOption('Journal article');
    await page.getByLabel('Journal title').fill('Tidal Letters');
    await page.getByLabel('Pages').fill('3-9');
    await page.getByLabel('Who can download the files').selectOption('restricted');
    await page.getByLabel('The restriction is an embargo').check();
    await page.getByLabel('Embargoed until').fill('2099-01-31');
    await page.getByLabel('Reason for the embargo').fill('In press');
    await expectAccessibleAtBothWidths(page);
    await button(page, 'Save draft').click();
    await page.getByText('Draft saved.').waitFor();
    expect(await owner.get(`/records/${id}/draft`)).toMatchObject({
      errors: [],
      metadata: {
        subjects: [{ id: 'gemet:7495' }, { subject: 'tides' }, { subject: 'sea level' }],
        funding: [{ funder: { id: '029chgv08' }, award: { number: '42', title: { en: 'Coasts' } } }],
      },
      custom_fields: { 'journal:journal': { title: 'Tidal Letters', pages: '3-9' } },
      access: { files: 'restricted', embargo: { active: true, until: '2099-01-31', reason: 'In press' } },
    });
  });

  test('has inputs for the DOI, languages, contributors, related works and dates, and keeps a rich description', async () => {
    const description = '<p>Levels in <em>cm</em>:</p><table><tr><td>H<sub>2</sub>O</td></tr></table>';
    const { id } = await makeDraft(owner, {
      description,
      languages: [{ id: 'gsw', title: { en: 'Swiss German' } }],
    });
    const page = await browser.open(owner, `/uploads/${id}`);
    await page.getByLabel('Description').press('Control+End');
    await page.keyboard.type(' More.');
    await page.getByLabel('DOI, if it has one').fill('https://doi.org/10.1234/tides');
    await page.getByRole('combobox', { name: 'Languages' }).fill('Welsh');
    await page.getByRole('option', { name: 'Welsh' }).click();
    await page.keyboard.press('Escape');
    for (const noun of ['contributor', 'contributor', 'related work', 'date', 'date'])
      await button(page, `Add ${noun}`).click();
    const row = (name: string) => page.getByRole('group', { name, exact: true });
    await row('contributor 1').getByLabel('Family name').fill('Tharp');
    await row('contributor 1').getByLabel('Role').selectOption('Data curator');
    await row('related work 1').getByLabel('This record').selectOption('Is supplement to');
    await row('related work 1').getByLabel('Its identifier').fill('10.1234/article');
    await row('date 1').getByLabel('What happened').selectOption('Collected');
    await row('date 1').getByLabel('When').fill('2023/2024');
    await expectAccessibleAtBothWidths(page);
    await button(page, 'Save draft').click();
    await page.getByText('Draft saved.').waitFor();
    const { pids, metadata } = await owner.get(`/records/${id}/draft`);
    expect(pids).toEqual({ doi: { identifier: '10.1234/tides', provider: 'external' } });
    expect(metadata).toMatchObject({
      description: `${description} More.`,
      languages: [{ id: 'gsw', title: { en: 'Swiss German' } }, { id: 'cym' }],
      contributors: [
        { person_or_org: { type: 'personal', family_name: 'Tharp' }, role: { id: 'datacurator' } },
      ],
      related_identifiers: [
        { identifier: '10.1234/article', scheme: 'doi', relation_type: { id: 'issupplementto' } },
      ],
      dates: [{ date: '2023/2024', type: { id: 'collected' } }],
    });
  });

  test('keeps saving in view on a phone, and deletes a draft without asking about its changes', async () => {
    const { id } = await makeDraft(owner);
    const page = await browser.open(owner, `/uploads/${id}`, PHONE);
    await page.getByLabel('Publisher').fill('Never saved');
    for (const name of ['Save draft', 'Publish without review']) {
      const { y, height } = await button(page, name).boundingBox();
      expect(y + height).toBeLessThanOrEqual(PHONE.height);
    }
    await confirm(page, 'Delete draft', 'deleted for good');
    await page.waitForURL('/');
    expect((await owner.send('GET', `/records/${id}/draft`)).status).toBe(404);
  });

  test('says who declined a draft, and publishes it by itself', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submitted(owner, community);
    await act(community.curator, request, 'decline');
    const page = await browser.open(owner, `/uploads/${id}`);
    await page.getByText('Ocean data declined this draft.').waitFor();
    expect(await page.getByRole('link', { name: 'Read why' }).getAttribute('href')).toContain(request.id);
    await confirm(page, 'Publish without review', 'in no community');
    await page.waitForURL(`**/records/${id}`);
    expect((await server.anonymous.get(`/records/${id}`)).parent.communities.ids).toEqual([]);
  });

  test('takes the keyboard straight to saving, and back there from the dialog', async () => {
    const page = await browser.open(owner, `/uploads/${(await makeDraft(owner)).id}`);
    await page.getByRole('link', { name: 'Skip to saving' }).press('Enter');
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await page.getByRole('dialog').locator(':focus').waitFor();
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(await page.locator(':focus').innerText()).toBe('Publish without review');
  });

  test('lets a member publish directly, but only once the required checks pass', async () => {
    const community = await makeCommunity(server, [requiring('publisher')], {
      access: { review_policy: 'members' },
    });
    await addMember(community.owner, community.id, owner, 'reader');
    const { id } = await makeDraft(owner);
    await askReview(owner, id, community.id);
    const page = await browser.open(owner, `/uploads/${id}`);
    browser.expectRefusals(400);
    await confirm(page, 'Publish without review', 'Not all required checks have passed');
    await page.getByText('Not published').waitFor();
    await page.getByRole('textbox', { name: 'Publisher' }).fill('Harbour Press');
    await confirm(page, 'Publish without review', 'in Ocean data now, without a curator');
    await page.waitForURL(`**/records/${id}`);
    expect((await server.anonymous.get(`/records/${id}`)).parent.communities.ids).toEqual([community.id]);
  });
});
