import { Inspectors } from '#inspection';
import { askWaiver, needing, recordRun, requestRun, waive } from '../curation/moves.js';
import { ask, edit, include, leave, newVersion, PRIVATE, published, statusOf } from '../lifecycle/moves.js';
import { audited, findingsOf, importRecords } from '../oversight/steps.js';
import { inboxOf } from '../review/moves.js';
import { found } from '../search/moves.js';
import { query } from '../support/database.js';
import { sizesIn } from '../support/files.js';
import { useServer } from '../support/server.js';
import { answersLater, callBack, PASS, passes, useService } from '../support/services.js';
import {
  accepted,
  act,
  amend,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  RESTRICTED,
  submitted,
  upload,
} from '../support/steps.js';

const service = useService(answersLater);
const server = useServer();
let owner, admin, anyone;
beforeEach(async () => {
  [owner, admin, anyone] = [await server.user('Owner'), server.admin, server.anonymous];
});

const takeDown = (id: string, body: object = { note: 'Personal data' }, status = 204) =>
  admin.delete(`/records/${id}/delete`, body, status);
const restore = (id: string, status = 200) => admin.post(`/records/${id}/restore`, undefined, status);
const purge = (id: string, status = 200) =>
  admin.post(`/admin/takedowns/${id}/actions/purge`, undefined, status);
const importFiles = (id: string, status = 200) =>
  owner.post(`/records/${id}/draft/actions/files-import`, undefined, status);
const isStored = (size: number) => sizesIn(server.dataDir, 'files').includes(size);

/** With one file, `a.csv`, whose size tells it from the other tests'. */
async function withFile(size: number, metadata = {}): Promise<string> {
  const { id } = await makeDraft(owner, metadata, { files: { enabled: true } });
  await upload(owner, id, 'a.csv', 'x'.repeat(size));
  return (await publish(owner, id)).id;
}

async function nextVersion(id: string, prepare?: (id: string) => Promise<unknown>): Promise<string> {
  const next = await newVersion(owner, id);
  await amend(owner, next.id, { publication_date: '2025' });
  await prepare?.(next.id);
  return (await publish(owner, next.id)).id;
}

test('a version answers 410 with a tombstone on every route and to everyone, until it is restored as it was', async () => {
  const id = await withFile(101, { title: 'Walrus census' });
  await edit(owner, id);
  await amend(owner, id, { title: 'Walrus recount' });
  const before = await owner.get(`/records/${id}`);
  await takeDown(id, { note: 'Personal data', removal_reason: { id: 'personal-data' } });

  const tombstone = {
    note: 'Personal data',
    removal_reason: { id: 'personal-data' },
    removed_by: { user: admin.id },
    removal_date: expect.stringMatching(/^20/),
    citation_text: expect.stringMatching(/^Example, A\..*Walrus census/),
    is_visible: true,
  };
  const files = ['', '/a.csv', '/a.csv/content', '/a.csv/preview'].map((path) => `/files${path}`);
  const open = ['', ...files, '/files-archive', '/versions', '/versions/latest', '/checks', '/communities'];
  for (const path of open)
    for (const who of [anyone, owner, admin])
      expect([path, (await who.get(`/records/${id}${path}`, 410)).tombstone]).toEqual([path, tombstone]);
  for (const path of ['', ...files]) await owner.get(`/records/${id}/draft${path}`, 410);
  for (const path of ['draft', 'versions', 'draft/actions/publish'])
    await owner.post(`/records/${id}/${path}`, undefined, 410);
  for (const path of ['', '/export/bibtex'])
    expect(JSON.stringify(await anyone.get(`${server.url}/records/${id}${path}`, 410))).not.toContain(
      'recount',
    );
  await anyone.get(`/records/${before.parent.id}`, 410);
  await takeDown(id, {}, 410);
  for (const route of ['/records?allversions=true', '/user/records'])
    expect(await found(owner, 'walrus', route)).toEqual([]);
  await admin.post('/admin/files/actions/sweep');

  const { revision_id, updated, ui, ...rest } = before;
  expect(await restore(id)).toMatchObject(rest);
  expect((await owner.get(`/records/${id}`)).revision_id).toBeGreaterThan(revision_id);
  expect(await anyone.get(`/records/${id}/files/a.csv/content`)).toHaveLength(101);
  expect(await found(anyone, 'walrus')).toEqual([id]);
  expect((await publish(owner, id)).metadata.title).toBe('Walrus recount');
  await restore(id, 409);
  expect((await inboxOf(owner)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/has taken down your record "Walrus census"/),
    expect.stringMatching(/has restored your record/),
  ]);
});

test('a tombstone tells nothing of a restricted record, and can be hidden and reworded', async () => {
  const [restricted, hidden] = [await published(owner, {}, RESTRICTED), await published(owner)];
  await takeDown(restricted);
  expect((await anyone.get(`/records/${restricted}`, 410)).tombstone.citation_text).toBe('');
  const { parent } = await owner.get(`/records/${hidden}`);
  await takeDown(hidden, { note: 'Asked for', is_visible: false });
  for (const id of [hidden, parent.id])
    expect(await anyone.get(`/records/${id}`, 404)).toEqual({
      status: 404,
      message: `There is no published record "${id}".`,
      errors: [],
    });

  await purge(hidden);
  await admin.put(`/admin/takedowns/${hidden}`, { is_visible: true, citation_text: '' });
  expect((await anyone.get(`/records/${hidden}`, 410)).tombstone).toMatchObject({
    note: 'Asked for',
    citation_text: '',
  });
});

test('what cannot be meant is refused', async () => {
  const id = await published(owner);
  await takeDown(id, { allversions: true }, 400);
  await admin.expect(412, 'DELETE', `/records/${id}/delete`, {}, { 'if-match': '"99"' });
  await takeDown((await makeDraft(owner)).id, {}, 404);
  await purge(id, 409);
  for (const call of [restore, purge]) await call('nosuch', 404);
  await anyone.get(`/records/${id}`);
});

test('the version before takes the place of the latest, whose number is not used again', async () => {
  const first = await published(owner);
  const second = await nextVersion(first);
  const { parent } = await owner.get(`/records/${first}`);
  const listed = () => found(anyone, `parent.id:${parent.id}`);
  await takeDown(second);
  expect(await listed()).toEqual([first]);
  for (const path of [parent.id, `${second}/versions/latest`])
    expect(await anyone.get(`/records/${path}`)).toMatchObject({ id: first, versions: { is_latest: true } });
  const third = await nextVersion(first);
  expect((await restore(second)).versions).toMatchObject({ index: 2, is_latest: false });
  expect([await listed(), await found(anyone, '', `/records/${first}/versions`)]).toEqual([
    [third],
    [third, second, first],
  ]);

  await takeDown(second);
  await takeDown(second, { all_versions: true });
  for (const id of [first, second, third]) await anyone.get(`/records/${id}`, 410);
  await restore(first);
  expect(await listed()).toEqual([first]);
});

test("a new version's draft loses the files that it took over, and cannot bring back a record that is all down", async () => {
  const id = await withFile(102);
  const next = await newVersion(owner, id);
  await importFiles(next.id);
  await upload(owner, next.id, 'b.csv');
  await amend(owner, next.id, { publication_date: '2025' });
  await takeDown(id);
  expect((await owner.get(next.links.files)).entries.map(({ key }) => key)).toEqual(['b.csv']);
  await importFiles(next.id, 410);
  const { message } = await publish(owner, next.id, 409);
  expect((await owner.get(next.links.self)).errors).toEqual([{ field: 'parent', messages: [message] }]);
  await owner.delete(next.links.self);
  await restore(id);
  expect(await anyone.get(`/records/${id}/files/a.csv/content`)).toHaveLength(102);
});

test('a purge removes the bytes that no other version has, and cannot be undone', async () => {
  const first = await withFile(103, { description: 'Blabbed' });
  const second = await nextVersion(first, async (id) => {
    await importFiles(id);
    await upload(owner, id, 'b.csv', 'x'.repeat(104));
  });
  await takeDown(second);
  expect((await admin.get(`/admin/takedowns?q=${second}`)).hits.hits).toMatchObject([
    { id: second, purged: null, shares_files_with: [first] },
  ]);
  expect(await purge(second)).toMatchObject({ purged: expect.any(String), shares_files_with: [first] });
  expect([isStored(103), isStored(104)]).toEqual([true, false]);
  await restore(second, 409);
  await anyone.get(`/records/${second}`, 410);

  await takeDown(first);
  await purge(second);
  expect(isStored(103)).toBe(true);
  await purge(first);
  expect([isStored(103), (await admin.get(`/admin/users/${owner.id}`)).quota_used]).toEqual([false, 0]);
  expect(JSON.stringify(await query(server.databaseUrl, 'SELECT * FROM record_takedowns'))).not.toContain(
    'Blabbed',
  );
});

test('no check holds a takedown, its requests end, and its waivers outlast it', async () => {
  const [home, other] = [
    await makeCommunity(server, [needing('rights')]),
    await makeCommunity(server, [needing('version')]),
  ];
  const { id, request } = await submitted(owner, home);
  await waive(home.curator, await requestRun(home.curator, request));
  await act(home.curator, request, 'accept');
  const inclusion = await ask(owner, id, other);
  const wish = await askWaiver(owner, await requestRun(owner, inclusion));
  await takeDown(id);
  expect([await statusOf(owner, inclusion), await statusOf(owner, wish)]).toEqual(['cancelled', 'cancelled']);
  for (const each of [request, inclusion, wish])
    for (const path of ['checks', 'timeline']) await owner.get(`/requests/${each.id}/${path}`);
  await restore(id);
  expect(await recordRun(owner, id)).toMatchObject({ verdict: 'waived' });
  await takeDown(id);
  await purge(id);
  expect(await query(server.databaseUrl, `SELECT id FROM check_runs WHERE subject_id = '${id}'`)).toEqual([]);
});

test('it leaves audits, past and future, even where a whole page of records is down', async () => {
  const community = await makeCommunity(server, [requiring('version', 'warning')]);
  const ids = await importRecords(server, community, Array(101).fill({}));
  const past = await audited(community);
  const [{ id: left }] = await query(
    server.databaseUrl,
    `SELECT id FROM records WHERE id IN ('${ids.join("','")}') ORDER BY parent_id DESC LIMIT 1`,
  );
  for (const id of ids) if (id !== left) await takeDown(id);
  expect(await audited(community)).toMatchObject({ total: 1, checked: 1 });
  expect((await findingsOf(community, past)).map(({ id }) => id)).toEqual([left]);
  const behind = await community.curator.get(`${past.rules[0].links.records}`);
  expect(behind.hits).toMatchObject({ total: 1, hits: [{ id: left }] });
});

test('a run that is under way starts afresh at the restore', async () => {
  await service.register(admin);
  const community = await makeCommunity(server, [service.config({ severity: 'warning' })]);
  const { id } = await accepted(owner, community);
  await server.settle();
  const call = service.callsAbout(id).at(-1);
  await takeDown(id);
  await callBack(call, PASS, 409);
  service.behaviour = passes;
  await restore(id);
  await server.settle();
  expect(await recordRun(owner, id)).toMatchObject({ verdict: 'passed' });
});

test("a purge takes what the next version's earlier runs quote of it", async () => {
  const left = { type: 'field', path: 'metadata.description' };
  const rules = [
    { id: 'long', level: 'warning', checks: [{ type: 'comparison', left, operator: 'min', right: 20 }] },
  ];
  const community = await makeCommunity(server, [{ check_id: 'metadata', params: { rules } }]);
  const { id } = await accepted(owner, community, { description: 'Tattled' });
  const next = await newVersion(owner, id);
  await amend(owner, next.id, { description: 'Nothing' });
  const history = async () => JSON.stringify(await owner.get(`${next.links.checks}?history=true`));
  await takeDown(id);
  expect(await history()).toContain('Tattled');
  await purge(id);
  expect(await history()).not.toContain('Tattled');
});

test('a preview whose file is purged meanwhile is not found', async () => {
  const id = await withFile(105);
  const { inspect } = Inspectors.prototype;
  jest.spyOn(Inspectors.prototype, 'inspect').mockImplementationOnce(async function (...given) {
    await takeDown(id);
    await purge(id);
    return inspect.apply(this, given);
  });
  await anyone.get(`/records/${id}/files/a.csv/preview`, 404);
});

test('an import does not bring it back', async () => {
  const community = await makeCommunity(server);
  const records = [{ ...recordBody(), id: 'elsewhere-1' }];
  const load = () => admin.post(`/communities/${community.id}/actions/import`, { records });
  await takeDown((await load()).processed[0].id);
  expect(await load()).toEqual({
    processed: [],
    errors: [{ index: 0, message: 'This record has been taken down.' }],
  });
});

test('a restore puts nothing into a community that has not judged it, and nothing public into a restricted one', async () => {
  const community = await makeCommunity(server);
  const first = await published(owner);
  const second = await nextVersion(first);
  await takeDown(second);
  await include(owner, first, community);
  expect((await restore(second, 409)).message).toContain(`entered the community "${community.slug}"`);
  await leave(owner, first, community);
  await restore(second);

  await include(owner, second, community);
  await takeDown(second);
  await leave(owner, first, community);
  await include(owner, first, community);
  await restore(second, 409);
  await leave(owner, first, community);

  const { id } = await accepted(owner, community);
  await takeDown(id);
  const settings = await community.owner.get(`/communities/${community.id}`);
  await community.owner.put(settings.links.self, { ...settings, ...PRIVATE });
  expect((await restore(id, 409)).message).toMatch(/now restricted/);
  await leave(community.curator, id, community);
  await restore(id);
});

test('an embargo that ran out meanwhile is left to the owner', async () => {
  const id = await published(
    owner,
    {},
    { access: { ...RESTRICTED.access, embargo: { active: true, until: '2999-01-01' } } },
  );
  await takeDown(id);
  await query(
    server.databaseUrl,
    `UPDATE record_takedowns SET embargo_end = '2000-01-01' WHERE id = '${id}'`,
  );
  await restore(id);
  await server.runScheduled('records.end-embargoes');
  await anyone.get(`/records/${id}`, 401);
  expect((await inboxOf(owner)).at(-1).type).toBe('embargo_due');
});
