import { useServer } from '../support/server.js';
import {
  accepted,
  act,
  addMember,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  RESTRICTED,
  submitReview,
  submitted,
} from '../support/steps.js';
import {
  applyTo,
  ask,
  askAll,
  edit,
  expectIn,
  fieldsOf,
  include,
  join,
  leave,
  newVersion,
  PARENT,
  PRIVATE,
  published,
  statusOf,
} from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

test('inclusions are tried one by one, and each error names its cause', async () => {
  const [home, asked, fresh] = [
    await makeCommunity(server),
    await makeCommunity(server),
    await makeCommunity(server),
  ];
  const closed = await makeCommunity(server, [], { access: { record_submission_policy: 'closed' } });
  const { id } = await accepted(author, home);
  await ask(author, id, asked);
  const { processed, errors } = await askAll(author, id, [
    home,
    asked,
    { id: 'nowhere' },
    closed,
    { id: fresh.slug },
  ]);
  expect(processed).toMatchObject([
    { community_id: fresh.id, request: { id: processed[0].request_id, type: 'community-inclusion' } },
  ]);
  expect(errors).toEqual([
    { community: home.id, message: expect.stringMatching(/already included/) },
    { community: asked.id, message: expect.stringMatching(/already an open/) },
    { community: 'nowhere', message: expect.stringMatching(/no community|not found/i) },
    { community: closed.id, message: expect.stringMatching(/member/) },
  ]);
  expect((await author.get(`/records/${id}/communities`)).hits.hits).toMatchObject([{ id: home.id }]);
});

test('removals are tried one by one, and the default community moves on', async () => {
  const [first, second] = [await makeCommunity(server), await makeCommunity(server)];
  const { id } = await accepted(author, first);
  await include(author, id, second);
  const outside = await published(author);
  const records = [{ id: outside }, { id: 'nothing' }, { id }];
  expect(await first.curator.delete(`/communities/${first.id}/records`, { records }, 200)).toMatchObject({
    processed: [{ record: id }],
    errors: [{ record: outside }, { record: 'nothing' }],
  });
  expect((await author.get(`/records/${id}`)).parent.communities).toMatchObject({
    ids: [second.id],
    default: second.id,
  });
});

describe('direct publish', () => {
  test.each([
    ['closed', []],
    ['open', ['curator', 'owner']],
    ['members', ['reader', 'curator', 'owner']],
  ])('under the review policy %s is for %j', async (review_policy, direct: string[]) => {
    const community = await makeCommunity(server, [], { access: { review_policy } });
    const reader = await server.user('Reader');
    await addMember(community.owner, community.id, reader, 'reader');
    const people = { stranger: author, reader, curator: community.curator, owner: community.owner };
    for (const [role, who] of Object.entries(people)) {
      const may = direct.includes(role);
      const status = may ? 'accepted' : 'submitted';
      expect({
        role,
        may: (await who.get(`/communities/${community.id}`)).ui.permissions.can_direct_publish,
        review: (await submitted(who, community)).request.status,
        inclusion: (await ask(who, await published(who), community)).status,
      }).toEqual({ role, may, review: status, inclusion: status });
    }
  });

  const OPEN = { access: { review_policy: 'open' } };

  test('is left out on require_review', async () => {
    const community = await makeCommunity(server, [], OPEN);
    const { curator } = community;
    const { id } = await makeDraft(curator);
    await askReview(curator, id, community.id);
    const options = { require_review: true };
    expect((await submitReview(curator, id, 202, options)).status).toBe('submitted');
    expect((await ask(curator, await published(curator), community, options)).status).toBe('submitted');
  });

  test.each(['submit', 'accept'])('passes the gate of a config enforced at %s', async (enforce_at) => {
    const community = await makeCommunity(server, [requiring('description', 'error', { enforce_at })], OPEN);
    const { curator } = community;
    const { id } = await makeDraft(curator);
    const review = await askReview(curator, id, community.id);
    await submitReview(curator, id, enforce_at === 'submit' ? 400 : 202);
    expect(await statusOf(curator, review)).toBe(enforce_at === 'submit' ? 'created' : 'submitted');
    await curator.get(`/records/${id}`, 404);
    const record = await published(curator);
    expect(await ask(curator, record, community)).toMatchObject({
      status: 'submitted',
      checks: { blocking: true },
    });
    await expectIn(curator, record);
  });
});

describe('a record with a public version gets into no restricted community', () => {
  const PUBLIC = { access: { record: 'public', files: 'public' } };
  const restrict = ({ id, owner }, status = 200) => owner.put(`/communities/${id}`, PRIVATE, status);
  const save = (id: string, access: object) => author.put(`/records/${id}/draft`, recordBody({}, access));
  async function hidden() {
    const community = await makeCommunity(server, [], PRIVATE);
    await addMember(community.owner, community.id, author, 'reader');
    return community;
  }

  test('by submitting, or by opening up while in review', async () => {
    const community = await hidden();
    const { id } = await makeDraft(author);
    await askReview(author, id, community.id);
    expect(fieldsOf(await submitReview(author, id, 400))).toEqual(['access.record']);
    await save(id, RESTRICTED);
    const request = await submitReview(author, id);
    await save(id, PUBLIC);
    expect(fieldsOf(await act(community.curator, request, 'accept', 400))).toEqual(['access.record']);
  });

  test('by an inclusion, even if only an older version is public', async () => {
    const community = await hidden();
    const { id } = await newVersion(author, await published(author));
    await save(id, RESTRICTED);
    await publish(author, id);
    expect(await askAll(author, id, [community])).toMatchObject({
      processed: [],
      errors: [{ message: expect.stringMatching(/restricted/) }],
    });
  });

  test('by an accept after the community became restricted', async () => {
    const community = await makeCommunity(server);
    const requests = [
      (await submitted(author, community)).request,
      await ask(author, await published(author), community),
    ];
    await restrict(community);
    for (const request of requests)
      expect(fieldsOf(await act(community.curator, request, 'accept', 400))).toEqual(['access.record']);
  });

  test.each([
    ['an edit', edit],
    ['a new version', newVersion],
  ])('by %s', async (_, begin) => {
    const { id } = await begin(author, (await accepted(author, await hidden(), {}, RESTRICTED)).id);
    expect(fieldsOf(await save(id, PUBLIC))).toEqual(['access.record']);
    expect(fieldsOf(await publish(author, id, 400))).toEqual(['access.record']);
  });

  test('by restricting the community or its parent', async () => {
    const [parent, child] = [await makeCommunity(server, [], PARENT), await makeCommunity(server)];
    const { id } = await accepted(author, child);
    await join(parent, child);
    for (const community of [parent, child]) await restrict(community, 400);
    await server.settle();
    await leave(author, id, child, parent);
    for (const community of [parent, child]) await restrict(community);
  });

  test('by joining a parent, or through its public child', async () => {
    const [parent, child] = [
      await makeCommunity(server, [], { ...PARENT, ...PRIVATE }),
      await makeCommunity(server),
    ];
    await addMember(parent.owner, parent.id, child.owner, 'reader');
    const request = await applyTo(parent, child);
    const { id } = await accepted(author, child);
    await act(parent.curator, request, 'accept', 400);
    await leave(author, id, child);
    await act(parent.curator, request, 'accept');
    expect((await askAll(author, id, [child])).processed).toEqual([]);
    const draft = await makeDraft(author);
    await askReview(author, draft.id, child.id);
    expect(fieldsOf(await submitReview(author, draft.id, 400))).toEqual(['access.record']);
  });
});
