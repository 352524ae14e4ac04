import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { Inspectors } from '#inspection';
import { audited, findingsOf, importDocuments } from '../oversight/steps.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { pathOf } from '../support/files.js';
import { zipOf } from '../support/packing.js';
import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  submitReview,
  upload,
} from '../support/steps.js';

const server = useServer({ env: { IMPRIMATUR_PLUGINS: join(__dirname, 'plugins.js') } });
const TABLES = { check_id: 'tables', severity: 'error' };
const [SOUND, RAGGED] = ['a,b\n1,2\n', 'a,b\n1\n'];

let owner;
let inspected: string[];
let hold: Promise<void> | undefined;
beforeAll(async () => {
  owner = await server.user('Researcher');
  const { inspect } = Inspectors.prototype;
  jest.spyOn(Inspectors.prototype, 'inspect').mockImplementation(async function (name, ...rest) {
    inspected.push(name);
    await hold;
    return inspect.call(this, name, ...rest);
  });
});
beforeEach(() => {
  [inspected, hold] = [[], undefined];
});

function holdInspections() {
  let release;
  hold = new Promise((resolve) => (release = resolve));
  return () => {
    release();
    return server.settle();
  };
}

async function draftWith(files, community?, sections = {}) {
  const { id } = await makeDraft(owner, {}, { files: { enabled: true }, ...sections });
  for (const [key, content] of Object.entries(files)) await upload(owner, id, key, content);
  if (community) await askReview(owner, id, community.id);
  return id;
}

async function acceptedWith(files, community, sections?) {
  const id = await draftWith(files, community, sections);
  const request = await submitReview(owner, id);
  await server.settle();
  await act(community.curator, request, 'accept');
  return id;
}

const runsOf = async (id) => (await owner.get(`/records/${id}/draft/checks`)).hits;
const replace = async (id, key, content) => {
  await owner.delete(`/records/${id}/draft/files/${key}`);
  await upload(owner, id, key, content);
};

test('until its files are inspected a run holds the accept and not the submit, and then it is judged', async () => {
  const community = await makeCommunity(server, [TABLES]);
  const release = holdInspections();
  const id = await draftWith({ 't.csv': RAGGED }, community);
  const request = await submitReview(owner, id);
  const [waiting] = await runsOf(id);
  expect(waiting).toMatchObject({
    status: 'pending',
    blocking: true,
    message: 'The files are being inspected.',
  });
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([{ code: 'pending' }]);

  await release();
  expect(await runsOf(id)).toMatchObject([{ id: waiting.id, status: 'done', outcome: 'failed' }]);
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([
    { code: 'failed', field: 'files.entries.t.csv', rule_id: 'missing-cell' },
  ]);
  await replace(id, 't.csv', SOUND);
  await server.settle();
  await act(community.curator, request, 'accept');
});

test('an error that is known holds the submit, unless it is enforced at the accept', async () => {
  for (const [enforce_at, status] of [
    ['submit', 400],
    ['accept', 202],
  ]) {
    const id = await draftWith({ 't.csv': RAGGED }, await makeCommunity(server, [{ ...TABLES, enforce_at }]));
    await server.settle();
    await submitReview(owner, id, status);
  }
});

test('a file is inspected once, and only if a config wants it', async () => {
  const onlySoftware = { check_id: 'archives', params: { resource_types: ['software'] } };
  const first = await makeCommunity(server, [TABLES, { check_id: 'personal-data' }]);
  const files = { 't.csv': SOUND, 'photo.png': 'x', 'reads.fastq.gz': 'x' };
  await draftWith(files);
  await draftWith(files, await makeCommunity(server, [onlySoftware]));
  const id = await acceptedWith(files, first);

  const second = await makeCommunity(server, [TABLES]);
  const { processed } = await owner.post(`/records/${id}/communities`, { communities: [{ id: second.id }] });
  await act(second.curator, { id: processed[0].request_id }, 'accept');
  const version = await owner.post(`/records/${id}/versions`, undefined, 201);
  await owner.post(`/records/${version.id}/draft/actions/files-import`);
  await upload(owner, version.id, 'more.png');
  const saved = await amend(owner, version.id, { publication_date: '2025' });
  expect(saved.ui.checks_summary).toMatchObject({ state: 'passed', pending: 0 });
  await publish(owner, version.id);
  await server.settle();
  expect(inspected).toEqual(['t.csv']);
});

test('a publish that is the first to want a file is refused for now, and starts its inspection', async () => {
  const community = await makeCommunity(server);
  const id = await acceptedWith({ 't.csv': SOUND }, community);
  await owner.post(`/records/${id}/draft`, undefined, 201);
  await community.addConfig(TABLES);
  expect((await publish(owner, id, 400)).errors).toMatchObject([{ code: 'pending' }]);
  await server.settle();
  await publish(owner, id);
});

test('a file that is replaced during its inspection is judged by its new bytes, and its old facts go', async () => {
  const community = await makeCommunity(server, [TABLES]);
  const release = holdInspections();
  const id = await draftWith({ 't.csv': SOUND }, community);
  const { file_id } = await owner.get(`/records/${id}/draft/files/t.csv`);
  await eventually(() => expect(inspected).toHaveLength(1));
  await replace(id, 't.csv', RAGGED);
  await release();
  expect(await runsOf(id)).toMatchObject([{ outcome: 'failed' }]);
  expect(await query(server.databaseUrl, `SELECT FROM file_inspections WHERE id = '${file_id}'`)).toEqual([]);
});

test('a waiver holds for the bytes that it was given for', async () => {
  const community = await makeCommunity(server, [{ ...TABLES, enforce_at: 'accept' }]);
  const id = await draftWith({ 't.csv': RAGGED }, community);
  const request = await submitReview(owner, id);
  await server.settle();
  await community.curator.post(`/check-runs/${(await runsOf(id))[0].id}/actions/waive`, {
    reason: 'As measured.',
  });
  const blocksAfter = async (change) => {
    await change;
    await server.settle();
    return (await runsOf(id))[0].blocking;
  };
  expect(await blocksAfter(upload(owner, id, 'more.csv', SOUND))).toBe(false);
  expect(await blocksAfter(replace(id, 't.csv', 'a,b\n2\n'))).toBe(true);
  expect(await blocksAfter(replace(id, 't.csv', RAGGED))).toBe(false);
  await act(community.curator, request, 'accept');
});

test('a community accepts automatically once the files have passed, but not if one was not read', async () => {
  const community = await makeCommunity(server, [TABLES], { access: { auto_accept: true } });
  const release = holdInspections();
  const requests = [];
  for (const files of [{ 't.csv': SOUND }, { 't.csv': SOUND, 'more.7z': '7z' }])
    requests.push(await submitReview(owner, await draftWith(files, community)));
  await release();
  const now = await Promise.all(requests.map(({ id }) => owner.get(`/requests/${id}`)));
  expect(now.map(({ status }) => status)).toEqual(['accepted', 'submitted']);
  await act(community.curator, requests[1], 'accept');
});

test('a required README is not got round by an archive that cannot be searched', async () => {
  const community = await makeCommunity(server, [{ check_id: 'readme', severity: 'error' }]);
  const id = await draftWith({ 'data.7z': '7z' }, community);
  await server.settle();
  expect((await submitReview(owner, id, 400)).errors).toMatchObject([
    {
      field: 'files.entries',
      rule_id: 'readme-missing',
      messages: [expect.stringContaining('could not be searched')],
    },
  ]);
});

test('a waiver for an archive that could not be searched holds for that archive only', async () => {
  const community = await makeCommunity(server, [
    { check_id: 'readme', severity: 'error', enforce_at: 'accept' },
  ]);
  const id = await draftWith({ 'data.7z': '7z' }, community);
  await submitReview(owner, id);
  await server.settle();
  await community.curator.post(`/check-runs/${(await runsOf(id))[0].id}/actions/waive`, {
    reason: 'It is inside.',
  });
  expect(await runsOf(id)).toMatchObject([{ blocking: false }]);
  await replace(id, 'data.7z', 'other');
  await server.settle();
  expect(await runsOf(id)).toMatchObject([{ blocking: true }]);
});

test('a waiver does not let an unread file in automatically', async () => {
  const community = await makeCommunity(server, [{ ...TABLES, enforce_at: 'accept' }], {
    access: { auto_accept: true },
  });
  const id = await draftWith({ 't.csv': RAGGED, 'more.7z': '7z' }, community);
  const request = await submitReview(owner, id);
  await server.settle();
  await community.curator.post(`/check-runs/${(await runsOf(id))[0].id}/actions/waive`, {
    reason: 'As measured.',
  });
  expect(await owner.get(`/requests/${request.id}`)).toMatchObject({
    status: 'submitted',
    checks: { blocking: false, incomplete: 1 },
  });
});

test('the inspection of a file that is deleted is given up', async () => {
  const release = holdInspections();
  const id = await draftWith({ 't.csv': SOUND }, await makeCommunity(server, [TABLES]));
  await eventually(() => expect(inspected).toHaveLength(1));
  await owner.delete(`/records/${id}/draft`);
  await server.settle();
  expect(Inspectors.prototype.inspect.mock.lastCall[3].aborted).toBe(true);
  await release();
});

test('one user with several communities cannot hold all the inspectors', async () => {
  const release = holdInspections();
  for (let communities = 0; communities < 3; communities++)
    await draftWith({ 'a.csv': SOUND, 'b.csv': SOUND }, await makeCommunity(server, [TABLES]));
  const other = await server.user('Other');
  const { id } = await makeDraft(other, {}, { files: { enabled: true } });
  await upload(other, id, 'other.csv', SOUND);
  await askReview(other, id, (await makeCommunity(server, [TABLES])).id);
  await eventually(() => expect(inspected).toContain('other.csv'));
  await release();
});

test('bytes that the server cannot read crash the run, and are read once they are back', async () => {
  const community = await makeCommunity(server, [TABLES]);
  const id = await draftWith({ 't.csv': SOUND });
  const path = pathOf(server.dataDir, (await owner.get(`/records/${id}/draft/files/t.csv`)).file_id);
  renameSync(path, `${path}.away`);
  await askReview(owner, id, community.id);
  await server.settle();
  const [run] = await runsOf(id);
  expect(run).toMatchObject({
    status: 'error',
    blocking: true,
    message: 'The server could not read the file "t.csv".',
  });

  renameSync(`${path}.away`, path);
  await query(server.databaseUrl, `UPDATE file_inspections SET updated = now() - interval '1 minute'`);
  await owner.post(run.links.retry);
  await server.settle();
  expect(await runsOf(id)).toMatchObject([{ outcome: 'passed' }]);
});

test('previews and audits use the facts that there are, and an audit can have the rest inspected', async () => {
  const community = await makeCommunity(server);
  const id = await acceptedWith({ 't.csv': RAGGED }, community);
  await importDocuments(server, community, [
    recordBody({}, { files: { enabled: true, entries: { 'old.csv': { size: 9 } } } }),
  ]);
  const preview = (record?) =>
    community.owner.post(`/communities/${community.id}/checks/actions/preview`, { ...TABLES, record });
  const messages = (findings) => findings.map(({ message }) => message).sort();
  await community.addConfig(TABLES);

  expect(await preview()).toMatchObject({ checked: 2, incomplete: 2, passed: 0 });
  const hasty = await audited(community);
  expect(messages(await findingsOf(community, hasty))).toEqual([
    'old.csv was not read, because it was imported without its content.',
    't.csv was not read, because it has not been inspected yet.',
  ]);
  expect(inspected).toEqual([]);

  expect(await audited(community, { inspect: true })).toMatchObject({
    inspect: true,
    failed: 1,
    incomplete: 1,
  });
  expect(await preview()).toMatchObject({ failed: 1, incomplete: 1 });
  expect((await preview(id)).result.diagnostics).toMatchObject([{ rule_id: 'missing-cell' }]);
  expect((await owner.get(`/records/${id}/checks`)).hits).toMatchObject([
    { audit_id: expect.any(String), outcome: 'failed' },
  ]);
  // Whoever knows the id of someone's bytes must not learn what is in them.
  const { files } = await owner.get(`/records/${id}`);
  expect((await preview({ files })).result.diagnostics).toMatchObject([{ rule_id: 'not-read' }]);
});

test('what is in restricted files is not told to those who may not read them', async () => {
  const community = await makeCommunity(server, [{ check_id: 'tables', severity: 'warning' }]);
  const id = await acceptedWith({ 't.csv': 'secret,secret\n1,2\n' }, community, {
    access: { record: 'public', files: 'restricted' },
  });
  expect(JSON.stringify(await owner.get(`/records/${id}/checks`))).toContain('secret');
  expect((await server.anonymous.get(`/records/${id}/checks`)).hits).toMatchObject([
    { withheld: true, outcome: null },
  ]);
});

test('plugins are given the same facts, inline and in the background, and keep an id that a built-in check has', async () => {
  const community = await makeCommunity(server, [
    { check_id: 'required-files' },
    { check_id: 'slow-lister' },
  ]);
  const id = await draftWith({ 'a.zip': await zipOf({ 'x\0.csv': SOUND }), 'b.7z': '7z' }, community);
  await server.settle();
  const said = [
    { message: 'a.zip has x\ufffd.csv with a,b' },
    { rule_id: 'not-read', error_path: ['files.entries.b.7z'] },
  ];
  expect(await runsOf(id)).toMatchObject([
    { name: 'Lister', result: { diagnostics: said } },
    { result: { diagnostics: said } },
  ]);
  expect(inspected.sort()).toEqual(['a.zip', 'b.7z']);
});
