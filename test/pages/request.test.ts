import { approvals, askWaiver, draftRun, LICENCE, licensed, needing } from '../curation/moves.js';
import { describeInBrowser, expectAccessibleAtBothWidths, PHONE, useBrowser } from '../support/browser.js';
import { useServer } from '../support/server.js';
import { answersLater, callBack, useService } from '../support/services.js';
import { amend, askReview, makeCommunity, makeDraft, publish, submitted } from '../support/steps.js';

const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';

const button = (within, name: string) => within.getByRole('button', { name, exact: true });
const tab = (page, name: RegExp) =>
  page.getByRole('navigation', { name: 'Request' }).getByRole('link', { name });
const heading = (page, name: string) => page.getByRole('heading', { name, exact: true }).waitFor();

async function decide(page, verb: string, message = '') {
  await button(page, verb).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('textbox').fill(message);
  await button(dialog, verb).click();
}

describeInBrowser('the request page', () => {
  const server = useServer();
  const service = useService(answersLater);
  const browser = useBrowser();
  let owner;
  const statusOf = async ({ id }) => (await owner.get(`/requests/${id}`)).status;
  beforeAll(async () => {
    owner = await server.user('Researcher');
    await service.register(server.admin);
  });

  test('a curator comments, waives and accepts', async () => {
    const community = await makeCommunity(server, [LICENCE, needing('publisher', 'warning')]);
    const { id, request } = await submitted(owner, community, licensed('mit'));
    const page = await browser.open(community.curator, '/');
    await page.getByRole('link', { name: 'Tide gauge readings' }).click();
    await heading(page, 'Some required checks did not pass');
    await expectAccessibleAtBothWidths(page);

    const accept = button(page, 'Accept');
    await button(page, 'Request changes').press('Shift+Tab');
    expect(await accept.evaluate((element) => element.matches(':focus[aria-disabled=true]'))).toBe(true);
    const reason = page.locator(`[id="${await accept.getAttribute('aria-describedby')}"]`);
    expect(await reason.innerText()).toMatch(/until 1 required check passes or is waived: “Licen/);
    await page.keyboard.press('Enter');
    expect(await page.getByRole('dialog').count()).toBe(0);

    await page.getByLabel('Add a comment').fill('Why the MIT licence?');
    await tab(page, /Checks/).click();
    await page.getByText('Give the publisher.').first().waitFor();
    await expectAccessibleAtBothWidths(page);
    await tab(page, /Conversation/).click();
    await button(page, 'Comment').click();
    await page.getByRole('list', { name: 'Timeline' }).getByText('Why the MIT licence?').waitFor();

    await page.getByRole('region', { name: 'Overview' }).getByRole('link', { name: /Licen/ }).click();
    await button(page.locator('[role=group]:focus'), 'Waive').click();
    await page.getByLabel('Reason').fill('The funder prescribes it.');
    await button(page.getByRole('dialog'), 'Waive').click();
    await page.getByText(/Curator waived this .*The funder prescribes it/).waitFor();
    await tab(page, /Conversation/).click();
    await heading(page, 'All required checks passed or were waived');
    await decide(page, 'Accept', 'Welcome.');
    await page.getByText(/Curator accepted this/).waitFor();
    await page.getByRole('link', { name: 'Open the record' }).click();
    await heading(page, 'Details');

    expect((await server.anonymous.get(`/records/${id}`)).parent.communities.ids).toEqual([community.id]);
    const { hits } = await owner.get(request.links.timeline);
    expect(hits.hits.map(({ payload }) => payload.event ?? payload.content)).toEqual([
      'submitted',
      'Why the MIT licence?',
      'waived',
      'Welcome.',
      'accepted',
    ]);
  });

  test('content that changed behind the curator is not accepted until they have been shown it', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submitted(owner, community);
    browser.expectRefusals(409);
    const page = await browser.open(community.curator, `/requests/${request.id}`);
    await button(page, 'Accept').click();
    await page.getByLabel('Message').fill('Looks good.');
    await amend(owner, id, { publisher: 'Slipped in' });
    await button(page.getByRole('dialog'), 'Accept').click();
    await page.getByText('Look at it again.').waitFor();
    await button(page, 'Go back').click();
    expect(await statusOf(request)).toBe('submitted');
    expect(await button(page, 'Accept').getAttribute('aria-disabled')).toBe('true');
    expect(await page.getByText('Slipped in').count()).toBe(0);

    await button(page, 'Show the new content').click();
    await page.getByText('Slipped in').waitFor();
    await button(page, 'Accept').click();
    await button(page.getByRole('dialog'), 'Accept').click();
    await page.getByText(/Curator accepted this/).waitFor();
    await page.getByRole('list', { name: 'Timeline' }).getByText('Looks good.').waitFor();
  });

  test('a background run is cancelled, retried and seen to finish without a reload; an approval does the rest', async () => {
    const community = await makeCommunity(server, [service.config(), approvals()]);
    const { id, request } = await submitted(owner, community);
    await service.callAbout(id);
    const page = await browser.open(community.curator, `/requests/${request.id}/checks`);
    await button(page, 'Cancel run').click();
    await button(page, 'Retry').click();
    await page.getByText('Running', { exact: true }).waitFor();
    await callBack(await service.callAbout(id, 2), { diagnostics: [], score: 0.82 });
    await page.getByText('Score 82%').waitFor();
    await tab(page, /Conversation/).click();
    await page.getByText('This cannot be accepted while it waits for “Approvals”.').waitFor();
    await decide(page, 'Approve');
    await heading(page, 'All required checks passed');
  });

  test('an owner asks for a waiver, and the failing check does not hold its accept', async () => {
    const community = await makeCommunity(server, [LICENCE]);
    const { id, request } = await submitted(owner, community, licensed('mit'));
    const own = await browser.open(owner, `/requests/${request.id}/checks`);
    await button(own, 'Request a waiver').click();
    await own.getByLabel('Reason').fill('It is software.');
    await button(own, 'Send request').click();
    await own.getByText('You have asked for a waiver.').waitFor();

    const page = await browser.open(community.curator, '/');
    await page.getByRole('link', { name: /^Waive/ }).click();
    await page.getByText('It is software.').waitFor();
    await decide(page, 'Accept');
    await page.getByText(/Curator accepted this/).waitFor();
    expect(await draftRun(owner, id)).toMatchObject({
      blocking: false,
      waiver: { reason: 'It is software.' },
    });
  });

  test('an inclusion goes by the published record, not by a draft that mends it; its owner cancels it', async () => {
    const community = await makeCommunity(server, [needing('publisher')]);
    const { id } = await publish(owner, (await makeDraft(owner)).id);
    const { processed } = await owner.post(`/records/${id}/communities`, {
      communities: [{ id: community.id }],
    });
    await owner.post(`/records/${id}/draft`, undefined, 201);
    await amend(owner, id, { publisher: 'Us' });
    const page = await browser.open(owner, `/requests/${processed[0].request_id}/checks`);
    await heading(page, 'The published record');
    expect(await page.getByRole('group').allInnerTexts()).toEqual([
      expect.stringContaining('1 error'),
      expect.stringContaining('Passed'),
    ]);
    await tab(page, /Conversation/).click();
    await heading(page, 'Some required checks did not pass');
    expect(await button(page, 'Accept').count()).toBe(0);
    await decide(page, 'Cancel request');
    await page.getByText(/Researcher cancelled this/).waitFor();
  });

  test.each([
    ['Accept', 'accepted'],
    ['Decline', 'declined'],
  ])('%s settles the request of a community to join', async (verb, status) => {
    const parent = await makeCommunity(server, [], { children: { allow: true } });
    const community = { slug: `reef-${status}`, title: 'Reefs' };
    const request = await owner.post(`/communities/${parent.id}/actions/join-request`, { community }, 201);
    const page = await browser.open(parent.curator, `/requests/${request.id}`, PHONE);
    await page.getByRole('region', { name: 'The community' }).getByRole('link', { name: 'Reefs' }).waitFor();
    await decide(page, verb);
    await page.getByText(`Curator ${status} this`).waitFor();
    expect(await statusOf(request)).toBe(status);
  });

  test('rules that contradict each other are named', async () => {
    const demanding = (right: string) => {
      const checks = [
        { type: 'comparison', left: { type: 'field', path: 'metadata.publisher' }, operator: '==', right },
      ];
      return {
        check_id: 'metadata',
        params: { rules: [{ id: 'by', title: `By ${right}`, level: 'warning', checks }] },
      };
    };
    const parent = await makeCommunity(server, [demanding('Us')], { children: { allow: true } });
    const community = { slug: 'dissenters', title: 'Dissenters' };
    const { topic } = await parent.owner.post(
      `/communities/${parent.id}/actions/join-request`,
      { community },
      201,
    );
    await parent.owner.post(`/communities/${topic.community}/checks`, demanding('Them'), 201);
    const review = await askReview(owner, (await makeDraft(owner)).id, topic.community);
    const page = await browser.open(owner, `/requests/${review.id}/checks`);
    await page.getByText('“By Us” of Ocean data asks for “Us”.').waitFor();
    await page.getByText('“By Them” of Dissenters asks for “Them”.').waitFor();
  });

  test('markup in a title, a comment and a rule stays harmless', async () => {
    const config = needing('publisher');
    Object.assign(config.params.rules[0], { title: MARKUP, message: MARKUP, description: MARKUP });
    const community = await makeCommunity(server, [config]);
    const { id } = await submitted(owner, community, { title: MARKUP });
    const request = await askWaiver(owner, await draftRun(owner, id));
    await owner.post(request.links.comments, { payload: { content: MARKUP } }, 201);
    const page = await browser.open(community.curator, `/requests/${request.id}`);
    await page.getByLabel('Add a comment').fill(MARKUP);
    await button(page, 'Comment').click();
    await page.getByRole('list', { name: 'Timeline' }).getByText(MARKUP).waitFor();
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toContain(MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
    await tab(page, /Checks/).click();
    await page.getByText(`Error: ${MARKUP}`).waitFor();
    expect(await page.locator('main img').count()).toBe(0);
  });
});
