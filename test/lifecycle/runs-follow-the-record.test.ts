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
  requiring,
  submitReview,
  submitted,
} from '../support/steps.js';
import {
  ask,
  DESCRIBED,
  edit,
  fieldsOf,
  join,
  newVersion,
  PARENT,
  published,
  speakers,
  storedRuns,
  UNDESCRIBED,
} from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

const ofDraft = (id: string, query = '') => author.get(`/records/${id}/draft/checks${query}`);
const ofRecord = (id: string) => author.get(`/records/${id}/checks`);
const configPath = ({ id, configs }) => `/communities/${id}/checks/${configs[0].id}`;
const rule = (path: string, operator: string, right: unknown, settings = {}) => {
  const checks = [{ type: 'comparison', left: { type: 'field', path }, operator, right }];
  return {
    check_id: 'metadata',
    params: { rules: [{ id: 'value', message: 'Wrong value.', level: 'error', checks }] },
    ...settings,
  };
};

test('an inclusion makes runs for the published revision and for the draft', async () => {
  const community = await makeCommunity(server, [requiring('description')]);
  const id = await published(author);
  await edit(author, id);
  await amend(author, id, DESCRIBED);
  await ask(author, id, community);
  expect((await ofRecord(id)).hits).toMatchObject([{ is_draft: false, outcome: 'failed' }]);
  expect((await ofDraft(id)).hits).toMatchObject([{ is_draft: true, outcome: 'passed' }]);
});

test('runs are carried to a draft, deleted with it, and handed back on publish', async () => {
  const community = await makeCommunity(server, [requiring('description', 'warning')]);
  const { id } = await accepted(author, community, DESCRIBED);
  const [own] = (await ofRecord(id)).hits;
  for (const begin of [edit, newVersion]) {
    const draft = await begin(author, id);
    expect((await ofDraft(draft.id)).hits).toMatchObject([{ is_draft: true, outcome: 'passed' }]);
    await amend(author, draft.id, UNDESCRIBED);
    expect((await ofRecord(id)).hits).toEqual([own]);
    await author.delete(`/records/${draft.id}/draft`);
    expect(await storedRuns(server, community.configs[0])).toBe(1);
  }
  await edit(author, id);
  await amend(author, id, UNDESCRIBED);
  const [run] = (await ofDraft(id)).hits;
  await publish(author, id);
  expect((await ofRecord(id)).hits).toMatchObject([{ id: run.id, is_draft: false, outcome: 'failed' }]);
});

test('a run is reused until what it reads changes, and then stays as history', async () => {
  const { id } = await submitted(author, await makeCommunity(server, [requiring('description', 'warning')]));
  const [first] = (await ofDraft(id)).hits;
  const { revision_id } = await amend(author, id, { title: 'Retitled' });
  expect((await ofDraft(id, '?history=true')).hits).toMatchObject([{ id: first.id, revision_id }]);
  await amend(author, id, DESCRIBED);
  expect(await ofDraft(id, '?history=true')).toMatchObject({
    summary: { state: 'passed' },
    hits: [
      { outcome: 'passed', superseded: false },
      { id: first.id, superseded: true },
    ],
  });
});

test('a changed config outdates runs until a gate, and a job refreshes those of open requests', async () => {
  const community = await makeCommunity(server, [requiring('title')]);
  const { id } = await accepted(author, community);
  await edit(author, id);
  const { request } = await submitted(author, community);
  await community.owner.put(configPath(community), requiring('description'));
  await server.settle();
  const fresh = [{ outdated: false, outcome: 'failed', config_revision: 2 }];
  expect((await author.get(request.links.checks)).hits).toMatchObject(fresh);
  expect((await ofDraft(id)).hits).toMatchObject([{ outdated: true, outcome: 'passed', config_revision: 1 }]);
  const { errors } = await publish(author, id, 400);
  expect((await ofDraft(id)).hits).toMatchObject([{ ...fresh[0], id: errors[0].run_id }]);
});

test.each(['disabled', 'deleted'])('a %s config stops counting at once and is cleaned up', async (how) => {
  const community = await makeCommunity(server, [
    requiring('description', 'error', { enforce_at: 'accept' }),
  ]);
  const { id, request } = await submitted(author, community);
  await (how === 'deleted'
    ? community.owner.delete(configPath(community))
    : community.owner.put(configPath(community), { enabled: false }));
  expect((await ofDraft(id)).hits).toEqual([]);
  await act(community.curator, request, 'accept');
  expect(await storedRuns(server, community.configs[0])).toBe(0);
});

test('runs stay while their community has a say another way', async () => {
  const [parent, child] = [
    await makeCommunity(server, [requiring('description')], PARENT),
    await makeCommunity(server),
  ];
  await join(parent, child);
  const id = await published(author);
  const [direct, indirect] = [await ask(author, id, parent), await ask(author, id, child)];
  await act(author, direct, 'cancel');
  expect(speakers(await ofRecord(id))).toEqual([parent.id]);
  await act(author, indirect, 'cancel');
  expect(await storedRuns(server, parent.configs[0])).toBe(0);
});

test('existing_problems lets through an edit with the same errors, and nothing else', async () => {
  const community = await makeCommunity(server);
  const { id } = await accepted(author, community, { publisher: 'Old' });
  const lenient = rule('metadata.publisher', '==', 'Right', { existing_problems: 'allow' });
  await community.addConfig(lenient);
  await edit(author, id);
  await amend(author, id, { publisher: 'Other' });
  await publish(author, id, 400);
  await amend(author, id, { publisher: 'Old', title: 'Retitled' });
  await publish(author, id);
  const next = await newVersion(author, id);
  await amend(author, next.id, { publication_date: '2025' });
  expect(fieldsOf(await publish(author, next.id, 400))).toEqual(['metadata.publisher']);
  const other = await makeCommunity(server, [lenient]);
  await act(other.curator, await ask(author, id, other), 'accept', 400);
});

test('an instance-wide config holds all three gates', async () => {
  const community = await makeCommunity(server);
  const review = await submitted(author, community);
  const inclusion = await ask(author, await published(author), community);
  const config = await server.admin.post('/admin/checks', requiring('description'), 201);
  try {
    for (const request of [review.request, inclusion]) await act(community.curator, request, 'accept', 400);
    const { id } = await makeDraft(author);
    expect(speakers(await ofDraft(id))).toEqual([null]);
    await publish(author, id, 400);
    await askReview(author, id, community.id);
    await submitReview(author, id, 400);
  } finally {
    await server.admin.delete(`/admin/checks/${config.id}`);
  }
});

test('clone_from copies a config that the caller may read', async () => {
  const [source, target] = [
    await makeCommunity(server, [requiring('description')]),
    await makeCommunity(server),
  ];
  const body = { clone_from: source.configs[0].id, order: 7 };
  await target.owner.post(`/communities/${target.id}/checks`, body, 403);
  await addMember(source.owner, source.id, target.owner, 'manager');
  expect(await target.addConfig(body)).toMatchObject({
    params: source.configs[0].params,
    order: 7,
    revision_id: 1,
  });
  await target.owner.post(`/communities/${target.id}/checks`, { clone_from: 7 }, 400);
});

test('demands that exclude each other are a conflict, for those who see both', async () => {
  const home = await makeCommunity(server, [rule('metadata.publisher', '==', 'A')]);
  const other = await makeCommunity(server, [rule('metadata.publisher', 'in', ['B', 'C'])]);
  const { id } = await accepted(author, home, { publisher: 'A' });
  const request = await ask(author, id, other);
  expect((await ofRecord(id)).conflicts).toMatchObject([
    {
      field: 'metadata.publisher',
      rules: [
        { community_id: home.id, rule_id: 'value' },
        { community_id: other.id, rule_id: 'value' },
      ],
    },
  ]);
  for (const who of [home.curator, server.anonymous])
    expect((await who.get(`/records/${id}/checks`)).conflicts).toEqual([]);
  await act(author, request, 'cancel');
  expect((await ofRecord(id)).conflicts).toEqual([]);
});
