import { useServer } from '../support/server.js';
import {
  accepted,
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  requiring,
  RESTRICTED,
  submitted,
} from '../support/steps.js';
import {
  ask,
  DESCRIBED,
  edit,
  expectIn,
  fieldsOf,
  include,
  leave,
  newVersion,
  published,
  speakers,
  statusOf,
  storedRuns,
  UNDESCRIBED,
} from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

const strict = () => makeCommunity(server, [requiring('description')]);

describe('a community never blocks a record again', () => {
  test.each(['declined', 'cancelled', 'removed by the owner', 'removed by a curator', 'deleted'])(
    'once %s',
    async (ending) => {
      const community = await strict();
      const id = await published(author, DESCRIBED);
      const request = await ask(author, id, community);
      if (!['declined', 'cancelled'].includes(ending)) await act(community.curator, request, 'accept');
      await edit(author, id);
      expect(fieldsOf(await amend(author, id, UNDESCRIBED))).toEqual(['metadata.description']);

      await {
        declined: () => act(community.curator, request, 'decline'),
        cancelled: () => act(author, request, 'cancel'),
        'removed by the owner': () => leave(author, id, community),
        'removed by a curator': () =>
          community.curator.delete(`/communities/${community.id}/records`, { records: [{ id }] }, 200),
        deleted: () => community.owner.delete(`/communities/${community.id}`),
      }[ending]();

      expect(await author.get(`/records/${id}/draft/checks`)).toMatchObject({
        hits: [],
        summary: { state: 'none' },
      });
      await publish(author, id);
      const next = await newVersion(author, id);
      await amend(author, next.id, { publication_date: '2025' });
      await publish(author, next.id);
      await expectIn(author, next.id);
      // The run that an accept or a decline went by is kept.
      expect(await storedRuns(server, community.configs[0])).toBe(ending === 'cancelled' ? 0 : 1);
    },
  );

  test.each(['decline', 'cancel'])('after a review ends by %s', async (action) => {
    const community = await strict();
    const { id, request } = await submitted(author, community, DESCRIBED);
    await amend(author, id, UNDESCRIBED);
    await act(action === 'cancel' ? author : community.curator, request, action);
    await publish(author, id);
    expect(await storedRuns(server, community.configs[0])).toBe(action === 'cancel' ? 0 : 1);
  });
});

test('a pending inclusion blocks its own accept and no publish', async () => {
  const [community, lenient] = [await strict(), await makeCommunity(server)];
  const id = await published(author);
  const request = await ask(author, id, community);
  expect(request).toMatchObject({ status: 'submitted', checks: { state: 'failed', blocking: true } });
  const { errors } = await act(community.curator, request, 'accept', 400);
  expect(errors).toMatchObject([{ field: 'metadata.description', code: 'failed' }]);
  await author.get(`/requests/${request.id}/checks/${errors[0].run_id}`);

  await include(author, id, lenient);
  await edit(author, id);
  await publish(author, id);
  const next = await newVersion(author, id);
  await amend(author, next.id, { publication_date: '2025' });
  await publish(author, next.id);
  await act(community.curator, request, 'accept', 400);
});

test('an inclusion is not accepted on the strength of an unpublished fix', async () => {
  const community = await strict();
  const id = await published(author);
  const request = await ask(author, id, community);
  await edit(author, id);
  await amend(author, id, DESCRIBED);
  expect(await author.get(request.links.checks)).toMatchObject({
    is_draft: true,
    hits: [{ is_draft: true, outcome: 'passed' }],
    summary: { state: 'failed', blocking: true },
  });
  await act(community.curator, request, 'accept', 400);
  await publish(author, id);
  await act(community.curator, request, 'accept');
  await expectIn(author, id, community);
});

test('an inclusion is judged on the latest version, and adds the community to all', async () => {
  const community = await strict();
  const first = await published(author, DESCRIBED);
  const request = await ask(author, first, community);
  const { id } = await newVersion(author, first);
  await amend(author, id, { ...UNDESCRIBED, publication_date: '2025' });
  await publish(author, id);
  await act(community.curator, request, 'accept', 400);
  await edit(author, id);
  await amend(author, id, DESCRIBED);
  await publish(author, id);
  await act(community.curator, request, 'accept');
  for (const version of [first, id]) await expectIn(author, version, community);
});

test.each([
  ['an edit', edit],
  ['a new version', newVersion],
])('%s cannot take a record out of compliance', async (_, begin) => {
  const community = await strict();
  const record = await accepted(author, community, DESCRIBED);
  const { id } = await begin(author, record.id);
  await amend(author, id, { ...UNDESCRIBED, publication_date: '2025' });
  for (const who of [author, community.curator, server.admin])
    expect(fieldsOf(await publish(who, id, 400))).toEqual(['metadata.description']);
  expect((await author.get(`/records/${record.id}/versions/latest`)).metadata).toMatchObject(DESCRIBED);
  await amend(author, id, DESCRIBED);
  await publish(author, id);
});

test("one community's curators neither see another's request nor remove it", async () => {
  const [home, other] = [await strict(), await strict()];
  const { id, request: review } = await accepted(author, home, DESCRIBED);
  const request = await ask(author, id, other);
  for (const part of ['', '/timeline', '/checks'])
    await home.curator.get(`/requests/${request.id}${part}`, 403);
  for (const action of ['accept', 'decline', 'cancel']) await act(home.curator, request, action, 403);
  for (const list of ['/requests', `/records/${id}/requests`])
    expect((await home.curator.get(list)).hits.hits).toMatchObject([{ id: review.id }]);
  await edit(author, id);
  const draft = await amend(home.curator, id, UNDESCRIBED);
  expect(JSON.stringify(draft)).not.toContain(other.id);
  for (const view of ['checks', 'draft/checks?history=true'])
    expect(new Set(speakers(await home.curator.get(`/records/${id}/${view}`)))).toEqual(new Set([home.id]));

  await act(other.curator, request, 'accept');
  expect(await leave(home.curator, id, other, home)).toMatchObject({
    processed: [{ community_id: home.id }],
    errors: [{ community: other.id, message: expect.stringMatching(/not allowed/i) }],
  });
  await expectIn(author, id, other);
});

test('the receiver of an inclusion reads neither the draft nor what its findings quote', async () => {
  const rules = [
    {
      id: 'title',
      message: 'Wrong title.',
      level: 'error',
      checks: [
        {
          type: 'comparison',
          left: { type: 'field', path: 'metadata.title' },
          operator: '==',
          right: 'Tides',
        },
      ],
    },
  ];
  const community = await makeCommunity(server, [{ check_id: 'metadata', params: { rules } }]);
  const id = await published(author, {}, RESTRICTED);
  const request = await ask(author, id, community);
  await edit(author, id);
  await amend(author, id, { title: 'Unannounced' });
  await community.curator.get(`/records/${id}`);
  await community.curator.get(`/records/${id}/draft`, 403);
  const view = (who) => who.get(`${request.links.checks}?history=true`).then(JSON.stringify);
  expect(await view(author)).toContain('Unannounced');
  expect(await view(community.curator)).not.toContain('Unannounced');
  await act(community.curator, request, 'decline');
  await community.curator.get(`/records/${id}`, 403);
});

test('deleting a community cancels its open requests and frees its drafts', async () => {
  const community = await strict();
  const review = await submitted(author, community, DESCRIBED);
  const inclusion = await ask(author, await published(author), community);
  const unsent = await makeDraft(author);
  await askReview(author, unsent.id, community.id);
  await community.owner.delete(`/communities/${community.id}`);
  for (const request of [review.request, inclusion])
    expect(await statusOf(author, request)).toBe('cancelled');
  for (const { id } of [review, unsent]) await publish(author, id);
});
