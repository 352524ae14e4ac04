import { logOf, needing, newMember, waive, requestRun, askWaiver } from '../curation/moves.js';
import {
  ask,
  DESCRIBED,
  edit,
  include,
  join,
  newVersion,
  PARENT,
  published,
  statusOf,
  UNDESCRIBED,
} from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  publish,
  requiring,
  submitReview,
  submitted,
  upload,
} from '../support/steps.js';
import { requestChanges, saying, submittedWith } from './moves.js';

const server = useServer();
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

test('a request goes back and forth while it stays submitted, and a resubmit passes the submit gate', async () => {
  const community = await makeCommunity(server, [requiring('description')]);
  const { id, request } = await submitted(owner, community, DESCRIBED);
  expect(request).toMatchObject({ waiting_on: 'curators', checks_state: 'ready' });
  await act(owner, request, 'resubmit', 409);
  await act(community.curator, request, 'request-changes', 400);
  expect(await requestChanges(community.curator, request)).toMatchObject({
    status: 'submitted',
    waiting_on: 'submitter',
    comment_count: 1,
  });
  await requestChanges(community.curator, request, 409);

  await amend(owner, id, UNDESCRIBED);
  await act(owner, request, 'resubmit', 400);
  expect(await owner.get(request.links.self)).toMatchObject({
    waiting_on: 'submitter',
    checks_state: 'blocked',
  });
  await amend(owner, id, DESCRIBED);
  expect(await act(owner, request, 'resubmit')).toMatchObject({
    waiting_on: 'curators',
    submitted_at: request.submitted_at,
  });
  expect(await act(community.curator, request, 'accept')).toMatchObject({
    waiting_on: null,
    checks_state: null,
  });
  expect((await logOf(owner, request)).map(({ event }) => event)).toEqual([
    'submitted',
    'changes_requested',
    'edited',
    'resubmitted',
    'accepted',
  ]);
});

test('nothing is accepted automatically while it waits on the submitter', async () => {
  const community = await makeCommunity(server, [needing('description')], { access: { auto_accept: true } });
  const { id, request } = await submitted(owner, community);
  await requestChanges(community.curator, request);
  await waive(community.curator, await requestRun(community.curator, request));
  await amend(owner, id, DESCRIBED);
  await community.owner.put(`/communities/${community.id}`, {});
  await server.settle();
  expect(await statusOf(owner, request)).toBe('submitted');
  expect((await act(owner, request, 'resubmit')).status).toBe('accepted');
});

test('a waiver request has no turns', async () => {
  const community = await makeCommunity(server, [needing('description')]);
  const { request } = await submitted(owner, community);
  await requestChanges(community.curator, await askWaiver(owner, await requestRun(owner, request)), 409);
});

test('a declined request keeps its results, and the next one links to it', async () => {
  const community = await makeCommunity(server, [needing('description')]);
  const { id, request } = await submitted(owner, community);
  await act(community.curator, request, 'decline');
  await amend(owner, id, DESCRIBED);
  await server.runScheduled('checks.trim-history');
  const found = { verdict: 'failed', result: { diagnostics: [{ message: 'Give the description.' }] } };
  expect(await requestRun(owner, request)).toMatchObject(found);
  const withoutTheDraft = await requestRun(community.curator, request);
  expect([withoutTheDraft.verdict, withoutTheDraft.result]).toEqual(['failed', undefined]);

  await askReview(owner, id, community.id);
  expect(await submitReview(owner, id)).toMatchObject({
    previous: { request: request.id },
    links: { previous: request.links.self },
  });
  expect(await requestRun(community.curator, request)).toMatchObject(found);
});

describe('changes', () => {
  const messagesOf = async (who, { id }) =>
    (await who.get(`/requests/${id}/changes`)).changes.map(({ message }) => message);

  test('are told in words since the submit or the last request for changes, and a run of saves is one entry', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submittedWith(
      owner,
      community,
      { 'data.csv': 'a', 'notes.txt': 'b' },
      { rights: [{ id: 'cc-by-4.0' }] },
    );
    await amend(owner, id, {});
    expect(await logOf(owner, request)).toHaveLength(1);
    await amend(owner, id, { title: 'Another title' });
    await amend(owner, id, { rights: [{ id: 'mit' }] });
    await owner.delete(`/records/${id}/draft/files/data.csv`);
    expect(await messagesOf(community.curator, request)).toEqual([
      'The file “data.csv” was removed.',
      'Title: “Tide gauge readings” was changed to “Another title”.',
      'Licences: “cc-by-4.0” was changed to “mit”.',
    ]);
    await amend(community.curator, id, { publisher: 'Us' });
    expect((await logOf(owner, request)).slice(1)).toMatchObject([
      { event: 'edited', by: owner.id, reason: 'Changed: Title, Licences. Removed 1 file.' },
      { event: 'edited', by: community.curator.id, reason: 'Changed: Publisher.' },
    ]);

    await requestChanges(community.curator, request);
    await owner.delete(`/records/${id}/draft/files/notes.txt`);
    await upload(owner, id, 'notes.txt', 'c');
    await act(owner, request, 'resubmit');
    expect(await community.curator.get(request.links.changes)).toMatchObject({
      since: { event: 'changes_requested' },
      changes: [{ message: 'The file “notes.txt” was replaced.' }],
    });
    await act(community.curator, request, 'decline');
    await amend(owner, id, { title: 'Secret now' });
    expect(await community.curator.get(request.links.changes)).toEqual({
      since: null,
      changes: [],
      total: 0,
    });
  });

  test("to an inclusion are those that are published, without the draft's or the internal notes", async () => {
    const [first, second] = [await makeCommunity(server), await makeCommunity(server)];
    const id = await published(owner);
    const [request, other] = [await ask(owner, id, first), await ask(owner, id, second)];
    const draft = await edit(owner, id);
    await owner.put(draft.links.self, {
      ...draft,
      metadata: { ...draft.metadata, version: '2' },
      internal_notes: [{ note: 'Secret' }],
    });
    expect([await messagesOf(first.curator, request), (await logOf(first.curator, request)).length]).toEqual([
      [],
      1,
    ]);
    await publish(owner, id);
    await act(owner, other, 'cancel');
    expect(await messagesOf(first.curator, request)).toEqual(['Version: “2” was added.']);
    expect((await messagesOf(owner, request)).join()).toContain('Secret');

    const next = await newVersion(owner, id);
    await amend(owner, next.id, { publication_date: '2025' });
    await publish(owner, next.id);
    expect(await messagesOf(first.curator, request)).toEqual([
      'Publication date: “2024-05-17” was changed to “2025”.',
    ]);
    expect((await logOf(first.curator, request)).at(-1)).toMatchObject({
      reason: 'Published a new version.',
      by: owner.id,
    });
  });
});

test("a comment takes Markdown, in which HTML stays text; its author edits it, and a curator deletes anyone's", async () => {
  const community = await makeCommunity(server);
  const { request } = await submitted(owner, community);
  const markdown = '# Hi\n\n- **a** <b>b</b> [c](javascript:x) ![d](https://example.org/d.png)';
  const { payload, links } = await owner.post(request.links.comments, saying(markdown, 'markdown'), 201);
  expect(payload).toEqual({
    format: 'html',
    markdown,
    content:
      '<p><strong>Hi</strong></p>\n<ul>\n<li><strong>a</strong> &lt;b&gt;b&lt;/b&gt; [c](javascript:x) !<a href="https://example.org/d.png">d</a></li>\n</ul>',
  });
  expect((await owner.put(links.self, saying('*so*', 'markdown'))).payload.content).toBe('<em>so</em>');
  expect((await community.curator.get(links.self)).permissions).toEqual({
    can_update_comment: false,
    can_delete_comment: true,
  });
  const reply = await (
    await newMember(server, community, 'manager')
  ).post(request.links.comments, saying('No.'), 201);
  await owner.delete(reply.links.self, undefined, 403);
  await community.curator.delete(links.self);
  expect((await logOf(owner, request)).at(-1)).toEqual({
    event: 'comment_deleted',
    reason: 'Curator deleted it.',
    by: owner.id,
  });
  expect((await owner.get(request.links.self)).comment_count).toBe(1);
});

test.each(['an accept', 'a join'])(
  'a request is closed when %s brings its record in through a child',
  async (way) => {
    const [parent, child] = [await makeCommunity(server, [], PARENT), await makeCommunity(server)];
    const id = await published(owner);
    const request = await ask(owner, id, parent);
    const steps = [() => join(parent, child), () => include(owner, id, child)];
    for (const step of way === 'a join' ? steps.toReversed() : steps) {
      await step();
      await server.settle();
    }
    expect((await logOf(owner, request)).at(-1)).toMatchObject({
      event: 'cancelled',
      reason: expect.stringContaining('through one of its subcommunities'),
    });
    await act(parent.curator, request, 'decline', 409);
  },
);
