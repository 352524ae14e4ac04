import { useServer } from '../support/server.js';
import {
  accepted,
  act,
  addMember,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  RESTRICTED,
  submitReview,
} from '../support/steps.js';
import {
  applyTo,
  ask,
  askAll,
  DESCRIBED,
  edit,
  include,
  join,
  leave,
  newVersion,
  PARENT,
  PRIVATE,
  published,
  UNDESCRIBED,
} from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

describe('a restricted community is not named to a non-member', () => {
  async function expectUnnamed(community, answers: Record<string, Promise<unknown>>) {
    const naming = [];
    for (const [where, answer] of Object.entries(answers)) {
      const text = JSON.stringify(await answer);
      if (text.includes(community.id) || text.includes(community.slug)) naming.push(where);
    }
    expect(naming).toEqual([]);
  }

  test("on a record that it shares with the non-member's community", async () => {
    const [home, hidden] = [
      await makeCommunity(server),
      await makeCommunity(server, [requiring('description')], PRIVATE),
    ];
    await addMember(hidden.owner, hidden.id, author, 'reader');
    const { id } = await accepted(author, hidden, DESCRIBED, RESTRICTED);
    await include(author, id, home);
    await edit(home.curator, id);
    await amend(home.curator, id, UNDESCRIBED);
    const views = [
      '',
      '/draft',
      '/checks',
      '/draft/checks?history=true',
      '/communities',
      '/versions',
      '/requests',
    ];
    await expectUnnamed(hidden, {
      ...Object.fromEntries(
        views.map((view) => [`record${view}`, home.curator.get(`/records/${id}${view}`)]),
      ),
      refusal: publish(home.curator, id, 400),
    });
  });

  test('as a parent or as a child', async () => {
    const parent = await makeCommunity(server, [requiring('description')], { ...PARENT, ...PRIVATE });
    const child = await makeCommunity(server);
    await addMember(parent.owner, parent.id, child.owner, 'reader');
    await join(parent, child);
    const { id } = await makeDraft(author, {}, RESTRICTED);
    const review = await askReview(author, id, child.id);
    await expectUnnamed(parent, {
      child: author.get(`/communities/${child.id}`),
      draft: author.get(`/records/${id}/draft`),
      checks: author.get(review.links.checks),
      refusal: submitReview(author, id, 400),
    });
    const [open, hidden] = [
      await makeCommunity(server, [], PARENT),
      await makeCommunity(server, [], PRIVATE),
    ];
    await join(open, hidden);
    await expectUnnamed(hidden, { children: author.get(`/communities/${open.id}/subcommunities`) });
  });

  test('in the error of a bulk change', async () => {
    const hidden = await makeCommunity(server, [], PRIVATE);
    const id = await published(author, {}, RESTRICTED);
    const { errors } = await askAll(author, id, [hidden]);
    expect(errors).toHaveLength(1);
    expect(errors[0].message).not.toContain(hidden.slug);
  });
});

test('a pending inclusion in a restricted community does not keep a record from going public', async () => {
  const hidden = await makeCommunity(server, [], PRIVATE);
  await addMember(hidden.owner, hidden.id, author, 'reader');
  const id = await published(author, {}, RESTRICTED);
  const request = await ask(author, id, hidden);
  await edit(author, id);
  await author.put(`/records/${id}/draft`, recordBody({}, { access: { record: 'public', files: 'public' } }));
  await publish(author, id);
  await act(hidden.curator, request, 'accept', 400);
});

test.each([
  ['an edit', edit],
  ['a new version', newVersion],
])('an accept that names a revision from before %s gets 409', async (_, begin) => {
  const community = await makeCommunity(server);
  const first = await published(author);
  const request = await ask(author, first, community);
  const seen = await community.curator.get(`/records/${first}`);
  const { id } = await begin(author, first);
  await amend(author, id, { publication_date: '2025' });
  const { revision_id } = await publish(author, id);
  await act(community.curator, request, 'accept', 409, { revision_id: seen.revision_id });
  await act(community.curator, request, 'accept', 200, { revision_id });
});

test("the parent's curators see a child's requests without deciding them, and edit its public records", async () => {
  const [parent, child] = [await makeCommunity(server, [], PARENT), await makeCommunity(server)];
  await join(parent, child);
  const id = await published(author);
  const request = await ask(author, id, child);
  expect((await parent.curator.get(request.links.self)).links.actions).toEqual({});
  await act(parent.curator, request, 'accept', 403);
  await act(child.curator, request, 'accept');
  await edit(parent.curator, id);
});

test("a community that is removed loses its curators' hold on the draft", async () => {
  const community = await makeCommunity(server);
  const { id } = await accepted(author, community, {}, RESTRICTED);
  await edit(community.curator, id);
  await leave(author, id, community);
  for (const view of ['', '/draft', '/draft/checks'])
    await community.curator.get(`/records/${id}${view}`, 403);
});

test('joining again with the same award leaves one funding config', async () => {
  const parent = await makeCommunity(server, [], { children: { allow: true, require_award: true } });
  const child = await makeCommunity(server);
  const award = { award_id: 'ec::101' };
  await join(parent, child, award);
  await child.owner.delete(`/communities/${parent.id}/subcommunities/${child.id}`);
  await act(parent.curator, await applyTo(parent, child, award), 'accept');
  expect((await child.owner.get(`/communities/${child.id}`)).metadata.funding).toHaveLength(1);
  expect((await child.owner.get(`/communities/${child.id}/checks`)).map(({ check_id }) => check_id)).toEqual([
    'funding-info',
  ]);
});
