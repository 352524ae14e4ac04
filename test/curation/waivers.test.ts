import { applyTo, ask, edit, join, newVersion, PARENT, published } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { act, amend, makeCommunity, makeDraft, publish, requiring, submitted } from '../support/steps.js';
import {
  approvals,
  draftRun,
  LICENCE,
  licensed,
  logOf,
  needing,
  recordRun,
  requestRun,
  waive,
} from './moves.js';

const server = useServer();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

async function waived(config: object, metadata = {}) {
  const community = await makeCommunity(server, [config]);
  const { id, request } = await submitted(owner, community, metadata);
  await act(community.curator, request, 'accept', 400);
  const run = await waive(community.curator, await draftRun(owner, id));
  const blocksWith = async (changes: object) => {
    await amend(owner, id, changes);
    return (await draftRun(owner, id)).blocking;
  };
  const reconfigure = (changes: object) =>
    community.owner.put(`/communities/${community.id}/checks/${community.configs[0].id}`, {
      ...config,
      ...changes,
    });
  return { community, curator: community.curator, id, request, run, blocksWith, reconfigure };
}

test('a waiver is recorded with name, time and reason, on the run and the timeline, and stays after the accept', async () => {
  const before = Date.now();
  const { curator, request, run } = await waived(LICENCE);
  const waiver = { reason: 'Agreed by mail.', user: { id: curator.id, name: 'Curator' } };
  expect(run).toMatchObject({ outcome: 'failed', blocking: false, waiver });
  expect(Date.parse(run.waiver.created)).toBeGreaterThanOrEqual(before);
  expect(run.links.waive).toBeUndefined();
  expect(await logOf(owner, request)).toContainEqual({
    event: 'waived',
    reason: 'Licence: Agreed by mail.',
    by: curator.id,
  });
  await act(curator, request, 'accept');
  expect((await requestRun(owner, request)).waiver).toEqual(run.waiver);
});

test('it lasts through edits and versions while the offending value is the same', async () => {
  const { curator, id, request, blocksWith } = await waived(LICENCE, licensed('mit'));
  expect(await blocksWith({ title: 'Retitled' })).toBe(false);
  await act(curator, request, 'accept');
  await edit(owner, id);
  expect(await blocksWith(licensed('gpl-3.0'))).toBe(true);
  await publish(owner, id, 400);
  expect(await blocksWith(licensed('mit'))).toBe(false);
  await publish(owner, id);
  const next = await newVersion(owner, id);
  await amend(owner, next.id, { publication_date: '2025' });
  await publish(owner, next.id);
});

const everyCreatorHasIdentifiers = {
  id: 'identified',
  level: 'error',
  checks: [
    {
      type: 'list',
      operator: 'all',
      path: 'metadata.creators',
      predicate: { type: 'field', path: 'person_or_org.identifiers' },
    },
  ],
};
test.each([
  ['author-pids', { types: ['orcid'] }],
  ['metadata', { rules: [everyCreatorHasIdentifiers] }],
])('under %s, offenders may move or go, but a new one blocks', async (check_id, params) => {
  const by = (...names) => ({
    creators: names.map((family_name) => ({ person_or_org: { type: 'personal', family_name } })),
  });
  const { blocksWith } = await waived(
    { check_id, params, severity: 'error', enforce_at: 'accept' },
    by('Ada', 'Bo'),
  );
  expect(await blocksWith(by('Bo', 'Ada'))).toBe(false);
  expect(await blocksWith(by('Bo'))).toBe(false);
  expect(await blocksWith(by('Ada', 'Bo', 'Cy'))).toBe(true);
  expect(await blocksWith(by('Ada', 'Cy'))).toBe(true);
});

test('a reworded rule stays waived, and one that demands something else does not', async () => {
  const { curator, request, blocksWith, reconfigure } = await waived(needing('description'));
  const [rule] = needing('description').params.rules;
  await reconfigure({ params: { rules: [{ ...rule, message: 'Describe it.' }] } });
  expect(await blocksWith({})).toBe(false);
  await reconfigure({
    params: { rules: [{ ...rule, checks: [{ type: 'field', path: 'metadata.version' }] }] },
  });
  await act(curator, request, 'accept', 400);
});

test('a waiver of an unfinished run lasts until the content or the config changes', async () => {
  const { curator, id, request, run, blocksWith, reconfigure } = await waived(approvals());
  expect(run).toMatchObject({ status: 'pending', blocking: false });
  expect(await blocksWith({})).toBe(false);
  expect(await blocksWith({ title: 'Retitled' })).toBe(true);
  await waive(curator, await draftRun(owner, id));
  await reconfigure(approvals({ count: 2 }));
  await act(curator, request, 'accept', 400);
  await waive(curator, await draftRun(owner, id));
  await act(curator, request, 'accept');
});

test('waiving needs a reason, a present run that has not passed, and the revision that is there', async () => {
  const community = await makeCommunity(server, [LICENCE]);
  const { curator } = community;
  const { id } = await submitted(owner, community, licensed('mit'));
  const run = await draftRun(owner, id);
  for (const reason of [undefined, '', ' \n']) await waive(curator, run, 400, { reason });
  const { revision_id } = await amend(owner, id, { title: 'Retitled' });
  await waive(curator, run, 409, { revision_id: run.revision_id });
  await waive(curator, run, 200, { revision_id });
  await amend(owner, id, licensed('cc0-1.0'));
  expect((await waive(curator, run, 409)).message).toMatch(/superseded/);
  expect((await waive(curator, await draftRun(owner, id), 409)).message).toMatch(/passed/);
});

test("a parent's config is waived by the parent's curators alone", async () => {
  const [parent, child] = [await makeCommunity(server, [LICENCE], PARENT), await makeCommunity(server)];
  await join(parent, child);
  const { request } = await submitted(owner, child);
  await waive(child.curator, await requestRun(child.curator, request), 403);
  await waive(parent.curator, await requestRun(parent.curator, request));
  await act(child.curator, request, 'accept');
});

test('a waiver in an inclusion counts for that community alone, and ends with its say', async () => {
  const [first, second] = [await makeCommunity(server, [LICENCE]), await makeCommunity(server, [LICENCE])];
  const id = await published(owner);
  const [toFirst, toSecond] = [await ask(owner, id, first), await ask(owner, id, second)];
  await waive(first.curator, await requestRun(first.curator, toFirst));
  await waive(first.curator, await requestRun(owner, toSecond), 403);
  await act(second.curator, toSecond, 'accept', 400);
  await act(first.curator, toFirst, 'accept');
  await waive(second.curator, await requestRun(owner, toSecond));
  await act(second.curator, toSecond, 'decline');
  await act(second.curator, await ask(owner, id, second), 'accept', 400);
});

test("an applicant community's run is waived by the parent that judges it", async () => {
  const config = requiring('description', 'error', { target_type: 'community' });
  const parent = await makeCommunity(server, [config], PARENT);
  const child = await makeCommunity(server);
  const request = await applyTo(parent, child);
  await act(parent.curator, request, 'accept', 400);
  await waive(child.owner, await requestRun(child.owner, request), 403);
  const run = await waive(parent.curator, await requestRun(parent.curator, request));
  expect((await parent.curator.get(run.links.self)).waiver).toEqual(run.waiver);
  await act(parent.curator, request, 'accept');
});

test('an instance-wide config is waived by administrators alone', async () => {
  const community = await makeCommunity(server);
  const config = await server.admin.post('/admin/checks', LICENCE, 201);
  const inReview = await submitted(owner, community);
  await waive(community.curator, await draftRun(owner, inReview.id), 403);
  const { id } = await makeDraft(owner);
  await publish(owner, id, 400);
  await waive(server.admin, await draftRun(owner, id));
  await publish(owner, id);
  expect((await recordRun(owner, id)).waiver.user.id).toBe(server.admin.id);
  await server.admin.delete(`/admin/checks/${config.id}`);
});
