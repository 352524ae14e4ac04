import { approvals, askWaiver, LICENCE, needing, requestRun, waive } from '../../curation/moves.js';
import { applyTo, ask, expectIn, PARENT, published } from '../../lifecycle/moves.js';
import { callBack, PASS } from '../../support/services.js';
import { act, amend, askReview, makeCommunity, makeDraft, submitReview } from '../../support/steps.js';
import { SLOW_SCAN } from '../outside.js';
import { scene } from '../scene.js';
import { inReview, rememberRequest } from './moves.js';

const openReview = scene({
  name: 'an open review is held by its check, and goes in once it is mended',
  async before(release) {
    const review = await inReview(release, [needing('description')], { 'readings.csv': 'hour,cm\n' });
    const { author, curator, id, request } = review;
    await curator.post(`/requests/${request.id}/comments`, { payload: { content: 'Describe it.' } }, 201);
    rememberRequest(release, curator, request);
    release.remember(author, `/records/${id}/draft`, `/records/${id}/draft/files/readings.csv/content`);
    return review;
  },
  async after({ anonymous }, { author, curator, id, request }) {
    await act(curator, request, 'accept', 400);
    expect((await curator.get('/requests?checks=blocked&waiting_on=curators')).hits.hits).toMatchObject([
      { id: request.id, comment_count: 1, submitted_at: expect.any(String), assignee: null },
    ]);
    await amend(author, id, { description: 'Hourly readings.' });
    expect((await curator.get(`/requests/${request.id}/changes`)).changes).toMatchObject([
      { field: 'metadata.description', kind: 'added' },
    ]);
    await act(curator, request, 'accept');
    expect(await anonymous.get(`/records/${id}/files/readings.csv/content`)).toBe('hour,cm\n');
  },
});

const otherRequests = scene({
  name: 'an unsent review, an inclusion and an application to be a subcommunity are accepted',
  async before(release) {
    const author = await release.user('Author');
    const [parent, child] = [await makeCommunity(release, [], PARENT), await makeCommunity(release)];
    const [{ id: draft }, record] = [await makeDraft(author), await published(author)];
    const open = [await askReview(author, draft, child.id), await ask(author, record, child)];
    const application = await applyTo(parent, child);
    release.remember(author, '/requests');
    rememberRequest(release, parent.curator, application);
    const ids = ({ id }) => ({ id });
    const [above, below] = [parent, child].map(({ id, curator }) => ({ id, curator }));
    return { author, above, below, draft, record, open: open.map(ids), application: ids(application) };
  },
  async after(_, { author, above, below, draft, record, open, application }) {
    await act(above.curator, application, 'accept');
    await submitReview(author, draft);
    for (const request of open) await act(below.curator, request, 'accept');
    for (const id of [draft, record]) await expectIn(author, id, above, below);
  },
});

const approval = scene({
  name: 'an approval still counts, once',
  async before(release) {
    const review = await inReview(release, [approvals({ count: 2 })]);
    await act(review.curator, review.request, 'approve');
    rememberRequest(release, review.curator, review.request);
    return review;
  },
  async after(_, { curator, owner, request }) {
    await act(curator, request, 'approve');
    await act(curator, request, 'accept', 400);
    await act(owner, request, 'approve');
    await act(curator, request, 'accept');
  },
});

const ruleWaivers = scene({
  name: 'the waiver of a rule holds through an edit, and one that was asked for can be granted',
  async before(release) {
    const review = await inReview(release, [needing('description'), LICENCE]);
    const { author, curator, request } = review;
    const { hits } = await curator.get(`/requests/${request.id}/checks`);
    await waive(curator, hits[0]);
    const wish = { id: (await askWaiver(author, hits[1])).id };
    for (const each of [request, wish]) rememberRequest(release, curator, each);
    return { ...review, wish };
  },
  async after(_, { author, curator, id, request, wish }) {
    await amend(author, id, { title: 'Another title' });
    const { errors } = await act(curator, request, 'accept', 400);
    expect(errors).toMatchObject([{ field: 'metadata.rights' }]);
    await act(curator, wish, 'accept');
    await act(curator, request, 'accept');
  },
});

const waitingRun = scene({
  name: 'a waiting webhook run takes its answer with the old token',
  async before(release) {
    const review = await inReview(release, [SLOW_SCAN]);
    const { callback_url, callback_token } = (await release.service.callAbout(review.id)).body;
    rememberRequest(release, review.curator, review.request);
    return { ...review, call: { body: { callback_url, callback_token } } };
  },
  async after(today, { curator, id, request, call }) {
    expect((await act(curator, request, 'accept', 400)).errors).toMatchObject([{ code: 'pending' }]);
    await callBack(call);
    await callBack(call, PASS, 409);
    await act(curator, request, 'accept');
    expect(today.service.callsAbout(id)).toEqual([]);
  },
});

const waivedWait = scene({
  name: 'the waiver of a run that never finished holds',
  async before(release) {
    const review = await inReview(release, [SLOW_SCAN]);
    await waive(review.curator, await requestRun(review.curator, review.request));
    rememberRequest(release, review.curator, review.request);
    return review;
  },
  async after(_, { curator, request }) {
    await act(curator, request, 'accept');
  },
});

export const requests = [openReview, otherRequests, approval, ruleWaivers, waitingRun, waivedWait];
