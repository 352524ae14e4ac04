import { approvals, dismiss, logOf, needing, newMember } from '../curation/moves.js';
import { DESCRIBED, statusOf } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  submitReview,
  submitted,
} from '../support/steps.js';
import { assign, requestChanges, saying, submittedWith } from './moves.js';

const server = useServer();
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

const queueOf = (community, query: string) =>
  community.curator.get(`/communities/${community.id}/requests?${query}`);
const titlesIn = async (community, query: string) =>
  (await queueOf(community, query)).hits.hits.map(({ title }) => title).join('');
const countsOf = ({ buckets }) =>
  Object.fromEntries(buckets.map(({ label, doc_count }) => [label, doc_count]));

test('the filters narrow the queue, and each counts beside the others', async () => {
  const community = await makeCommunity(server, [needing('description')]);
  const requests = {};
  for (const title of 'ABCDE')
    requests[title] = (
      await submitted(owner, community, { title, ...('ABE'.includes(title) && DESCRIBED) })
    ).request;
  await requestChanges(community.curator, requests.C);
  await assign(community.owner, requests.A, Number(community.curator.id));
  await assign(community.owner, requests.D, community.owner.id);
  await act(community.curator, requests.E, 'accept');

  const expected = {
    'waiting_on=curators': 'DBA',
    'waiting_on=submitter': 'C',
    'checks=ready': 'BA',
    'checks=blocked&waiting_on=curators': 'D',
    'checks=pending': '',
    'assignee=me': 'A',
    [`assignee=none&assignee=${community.owner.id}&is_open=true`]: 'DCB',
    'my_turn=true': 'BA',
  };
  for (const [query, titles] of Object.entries(expected))
    expect([query, await titlesIn(community, query)]).toEqual([query, titles]);
  const { aggregations } = await queueOf(community, 'checks=blocked');
  expect(Object.values(aggregations).map(countsOf)).toEqual([
    { Curators: 1, Submitter: 1 },
    { Ready: 2, Blocked: 2, Pending: 0 },
    { Nobody: 1, 'Community Owner': 1 },
  ]);
  expect((await owner.get('/requests?my_turn=true')).hits.hits).toMatchObject([{ title: 'C' }]);
  for (const query of ['assignee=Bob', 'checks=green', 'waiting_on=me'])
    await community.curator.get(`/requests?${query}`, 400);

  const { id } = await community.addConfig(approvals());
  await server.settle();
  expect(await titlesIn(community, 'checks=pending')).toBe('BA');
  await community.owner.delete(`/communities/${community.id}/checks/${id}`);
  await server.settle();
  expect(await titlesIn(community, 'checks=ready')).toBe('BA');
});

test('a request is dated from its submit, sorted by activity, and found by its number and its submitter', async () => {
  const community = await makeCommunity(server);
  const early = await makeDraft(owner, { title: 'A' });
  await askReview(owner, early.id, community.id);
  const { request } = await submitted(await server.user('Zoltan Other'), community, { title: 'B' });
  await submitReview(owner, early.id);
  expect([await titlesIn(community, 'sort=newest'), await titlesIn(community, 'sort=oldest')]).toEqual([
    'AB',
    'BA',
  ]);
  await community.curator.post(request.links.comments, saying('Hello'), 201);
  expect([
    await titlesIn(community, 'sort=newestactivity'),
    await titlesIn(community, 'sort=oldestactivity'),
  ]).toEqual(['BA', 'AB']);
  await amend(owner, early.id, { version: '2' });
  expect(await titlesIn(community, 'sort=newestactivity')).toBe('AB');
  for (const q of [`%23${request.number}`, request.number, 'zoltan'])
    expect(await titlesIn(community, `q=${q}`)).toBe('B');
  await owner.get('/records?sort=newestactivity', 400);
});

test('only an active curator is assigned, and only for as long as they are one', async () => {
  const community = await makeCommunity(server);
  const { request } = await submitted(owner, community);
  for (const user of [
    owner.id,
    (await newMember(server, community, 'reader')).id,
    '999999',
    'x',
    undefined,
    {},
  ])
    await assign(community.curator, request, user, 400);
  const losses = [
    (member) => dismiss(community, member),
    ({ id }) => server.admin.put(`/admin/users/${id}`, { active: false }),
  ];
  for (const lose of losses) {
    const member = await newMember(server, community, 'curator');
    expect((await assign(community.curator, request, member.id)).expanded.assignee).toEqual({
      id: member.id,
      name: 'curator',
    });
    await lose(member);
    await server.settle();
    expect((await owner.get(request.links.self)).assignee).toBeNull();
  }
  expect((await logOf(owner, request)).at(-1)).toMatchObject({ event: 'unassigned', by: 'system' });
  await act(owner, request, 'cancel');
  await assign(community.curator, request, null, 409);
});

test('several are accepted at once, each through its gate and by its own curators', async () => {
  const community = await makeCommunity(server, [needing('description')]);
  const all = [];
  for (const [receiver, metadata] of [
    [community, DESCRIBED],
    [community, {}],
    [community, DESCRIBED],
    [await makeCommunity(server), {}],
    [community, DESCRIBED],
  ])
    all.push((await submitted(owner, receiver, metadata)).request);
  await requestChanges(community.owner, all[2]);
  const { processed, errors } = await community.curator.post('/requests/actions/accept', {
    requests: all.map(({ id }) => ({ id })),
  });
  expect(processed.map(({ request_id }) => request_id)).toEqual([all[0].id, all[4].id]);
  expect(errors.map(({ message }) => message)).toEqual(
    ['Give the description', 'waits on the submitter', "Only the receiver's curators"].map((cause) =>
      expect.stringContaining(cause),
    ),
  );
  expect(await Promise.all(all.map((request) => statusOf(owner, request)))).toEqual([
    'accepted',
    'submitted',
    'submitted',
    'submitted',
    'accepted',
  ]);
});

test('a draft that has lost its only file is not ready', async () => {
  const community = await makeCommunity(server);
  const { id } = await submittedWith(owner, community, { 'a.csv': 'a\n1\n' });
  await owner.delete(`/records/${id}/draft/files/a.csv`);
  expect((await queueOf(community, '')).hits.hits).toMatchObject([{ checks_state: 'blocked' }]);
});

test('a request for changes needs words and the content that was seen, and an accept from the queue never overtakes it', async () => {
  const community = await makeCommunity(server);
  for (let round = 0; round < 5; round++) {
    const { id, request } = await submitted(owner, community);
    await amend(owner, id, { version: '2' });
    await act(community.curator, request, 'request-changes', 400, saying('<p></p>'));
    await act(community.curator, request, 'request-changes', 409, { ...saying('Why?'), revision_id: 1 });
    const [asked, { processed }] = await Promise.all([
      community.curator.send('POST', `/requests/${request.id}/actions/request-changes`, saying('Why?')),
      community.owner.post('/requests/actions/accept', { requests: [{ id: request.id }] }),
    ]);
    expect(processed.length).toBe(asked.status === 200 ? 0 : 1);
  }
});
