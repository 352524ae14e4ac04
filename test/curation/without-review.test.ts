import { ask, DESCRIBED, edit, expectIn, join, PARENT, published, statusOf } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  submitReview,
  submitted,
  upload,
} from '../support/steps.js';
import { approvals, askWaiver, dismiss, logOf, needing, newMember, requestRun, waive } from './moves.js';

const server = useServer();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

async function settledStatus(request) {
  await server.settle();
  return statusOf(server.admin, request);
}

describe('auto_accept', () => {
  const AUTO = { access: { auto_accept: true } };
  const automatic = (...configs) => makeCommunity(server, configs, AUTO);

  test('takes in a clean review or inclusion at once, and gives its reason', async () => {
    const community = await automatic(needing('description'));
    const { id, request } = await submitted(owner, community, DESCRIBED);
    expect(request.status).toBe('accepted');
    await expectIn(owner, id, community);
    expect((await logOf(owner, request)).at(-1)).toMatchObject({
      event: 'accepted',
      reason: expect.stringContaining('automatically'),
    });
    expect((await ask(owner, await published(owner, DESCRIBED), community)).status).toBe('accepted');
  });

  test.each([
    ['mended', ({ id }) => amend(owner, id, DESCRIBED)],
    ['waived', async ({ request }, { curator }) => waive(curator, await requestRun(owner, request))],
    [
      'waived on request',
      async ({ request }, { curator }) =>
        act(curator, await askWaiver(owner, await requestRun(owner, request)), 'accept'),
    ],
    [
      'no longer checked',
      (_, { id, owner, configs }) => owner.delete(`/communities/${id}/checks/${configs[0].id}`),
    ],
  ])('waits until a warning is %s', async (_, clear) => {
    const community = await automatic(needing('description', 'warning'), needing('title'));
    const submission = await submitted(owner, community);
    expect(await settledStatus(submission.request)).toBe('submitted');
    await clear(submission, community);
    expect(await settledStatus(submission.request)).toBe('accepted');
  });

  test('follows the last approval, but never takes in an incomplete draft', async () => {
    const community = await automatic(approvals());
    const { id, request } = await submitted(owner, community);
    await amend(owner, id, { title: undefined });
    expect((await act(community.curator, request, 'approve')).status).toBe('submitted');
    await amend(owner, id, { title: 'Tides' });
    expect((await act(community.curator, request, 'approve')).status).toBe('accepted');
  });

  test('takes in an inclusion when the fix is published, not when it is drafted', async () => {
    const id = await published(owner);
    const request = await ask(owner, id, await automatic(needing('description')));
    await edit(owner, id);
    await amend(owner, id, DESCRIBED);
    expect(await settledStatus(request)).toBe('submitted');
    await publish(owner, id);
    expect(await settledStatus(request)).toBe('accepted');
  });

  test("needs a required config of the community's own", async () => {
    const child = await automatic(needing('title', 'warning'));
    await join(await makeCommunity(server, [needing('title')], PARENT), child);
    const { request } = await submitted(owner, child);
    expect(await settledStatus(request)).toBe('submitted');
    await child.addConfig(needing('title'));
    expect(await settledStatus(request)).toBe('accepted');
  });

  test('takes in the queue when it is switched on, but for what asks for a review', async () => {
    const community = await makeCommunity(server, [needing('title')]);
    const { request } = await submitted(owner, community);
    const { id } = await makeDraft(owner);
    await askReview(owner, id, community.id);
    const review = await submitReview(owner, id, 202, { require_review: true });
    await community.owner.put(`/communities/${community.id}`, AUTO);
    const inclusion = await ask(owner, await published(owner), community, { require_review: true });
    await amend(owner, id, DESCRIBED);
    expect(await Promise.all([request, review, inclusion].map(settledStatus))).toEqual([
      'accepted',
      'submitted',
      'submitted',
    ]);
  });
});

describe('a direct publish', () => {
  async function held(...configs) {
    const community = await makeCommunity(server, configs, { access: { review_policy: 'members' } });
    const member = await newMember(server, community, 'reader');
    const { id } = await makeDraft(member, {}, { files: { enabled: true } });
    await upload(member, id, 'data.csv');
    await askReview(member, id, community.id);
    const request = await submitReview(member, id);
    expect(request.status).toBe('submitted');
    return { community, member, id, request };
  }

  test.each([
    ['nothing has changed', 'accepted', ({ member, id }) => amend(member, id, {})],
    ['the metadata has changed', 'submitted', ({ member, id }) => amend(member, id, DESCRIBED)],
    ['a file was added', 'submitted', ({ member, id }) => upload(member, id, 'more.csv')],
    ['the submitter has left', 'submitted', ({ community, member }) => dismiss(community, member)],
    [
      'the submitter is deactivated',
      'submitted',
      ({ member }) => server.admin.put(`/admin/users/${member.id}`, { active: false }),
    ],
    [
      'the policy is closed',
      'submitted',
      ({ community: { id, owner } }) =>
        owner.put(`/communities/${id}`, { access: { review_policy: 'closed' } }),
    ],
    ['a new config fails', 'submitted', ({ community }) => community.addConfig(needing('description'))],
  ])('that waited for a run, where %s, is %s', async (_, status, change) => {
    const scene = await held(approvals());
    await change(scene);
    await act(scene.community.curator, scene.request, 'approve');
    expect(await settledStatus(scene.request)).toBe(status);
  });

  test('waits out an abandoned upload, and says why it was held and why it went in', async () => {
    const { community, member, id, request } = await held(approvals());
    await member.post(`/records/${id}/draft/files`, [{ key: 'more.csv' }], 201);
    expect((await act(community.curator, request, 'approve')).status).toBe('submitted');
    await member.delete(`/records/${id}/draft/files/more.csv`);
    expect(await settledStatus(request)).toBe('accepted');
    expect((await logOf(member, request)).filter(({ reason }) => reason)).toMatchObject([
      { event: 'held', reason: expect.stringContaining('not finished') },
      { event: 'accepted', reason: expect.stringContaining('publish directly') },
    ]);
  });

  test('that an error held up is left to the curators', async () => {
    const { community, request } = await held(needing('description'), approvals());
    await waive(community.curator, await requestRun(community.curator, request));
    expect((await act(community.curator, request, 'approve')).checks.blocking).toBe(false);
    expect(await settledStatus(request)).toBe('submitted');
  });
});
