import { readFileSync } from 'node:fs';
import { registrationOf } from '#exports';
import { Settings } from '#kernel';
import { approvals, recordRun, requestRun, waive } from '../curation/moves.js';
import { edit, fieldsOf, newVersion, published } from '../lifecycle/moves.js';
import { importRecords } from '../oversight/steps.js';
import { found, withDoi } from '../search/moves.js';
import { query } from '../support/database.js';
import { HAS_SPECS, PREFIX, useDataCite } from '../support/datacite.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { answersLater, useService } from '../support/services.js';
import {
  accepted,
  act,
  amend,
  makeCommunity,
  makeDraft,
  publish,
  RESTRICTED,
  submitted,
} from '../support/steps.js';

const dataCite = useDataCite();
const service = useService(answersLater);
const server = useServer(() => ({ env: { ...dataCite.env, IMPRIMATUR_LOG_LEVEL: 'silent' } }));
let owner;
beforeEach(async () => {
  owner = await server.user('Owner');
});
beforeAll(() => service.register(server.admin));

const doiFor = (id: string) => `${PREFIX}/${id}`;
const minted = (id: string) => ({
  doi: { identifier: doiFor(id), provider: 'datacite', client: 'datacite' },
});
const reserve = (id: string, status = 201) => owner.post(`/records/${id}/draft/pids/doi`, undefined, status);
const drop = (id: string, status = 200) => owner.delete(`/records/${id}/draft/pids/doi`, undefined, status);
const registered = async (id: string) => (await server.settle(), dataCite.of(id));
const relations = ({ attributes }) =>
  attributes.relatedIdentifiers.map(
    ({ relationType, relatedIdentifier }) => `${relationType} ${relatedIdentifier}`,
  );

async function save(id: string, sections: object) {
  const draft = await owner.get(`/records/${id}/draft`);
  return owner.put(draft.links.self, { ...draft, ...sections });
}

async function nextVersion(id: string, metadata = {}, sections = {}): Promise<string> {
  const next = await newVersion(owner, id);
  await save(next.id, { metadata: { ...next.metadata, publication_date: '2025', ...metadata }, ...sections });
  return (await publish(owner, next.id)).id;
}

async function withoutDataCite<T>(work: () => Promise<T>) {
  const removed = jest.replaceProperty(server.app.get(Settings), 'dataCite', undefined);
  return work().finally(() => removed.restore());
}

test('each version gets a DOI when it is published, and all share one that follows the latest', async () => {
  const first = await published(owner, { title: 'First' });
  const { pids, parent, links } = await server.anonymous.get(`/records/${first}`);
  expect([pids, parent.pids]).toEqual([minted(first), minted(parent.id)]);
  expect(links).toMatchObject({
    doi: `https://doi.org/${doiFor(first)}`,
    parent_doi: `https://doi.org/${doiFor(parent.id)}`,
  });
  const second = await nextVersion(first, { title: 'Second' });
  for (const [id, title] of [
    [first, 'First'],
    [second, 'Second'],
    [parent.id, 'Second'],
  ])
    expect(await registered(id)).toMatchObject({
      state: 'findable',
      attributes: { url: `${server.url}/records/${id}`, titles: [{ title }] },
    });
  expect(relations(dataCite.of(second))).toEqual([`IsVersionOf ${doiFor(parent.id)}`]);
  expect(relations(dataCite.of(parent.id))).toEqual([second, first].map((id) => `HasVersion ${doiFor(id)}`));

  expect(await found(server.anonymous, `doi:${doiFor(second)}`)).toEqual([second]);
  for (const field of ['', 'parent.pids.doi.identifier:', 'conceptdoi:'])
    expect(await found(server.anonymous, `${field}"${links.parent_doi}"`)).toEqual([second]);
  expect(await server.anonymous.get(`${server.url}/records/${first}/export/bibtex`)).toContain(doiFor(first));
});

test('a DOI of its own is left alone, and one that is taken out in an edit is replaced', async () => {
  const id = await published(owner, {}, withDoi('10.1234/own'));
  expect(await owner.get(`/records/${id}`)).toMatchObject({ ...withDoi('10.1234/own') });
  expect([(await owner.get(`/records/${id}`)).parent.pids, await registered(id)]).toEqual([{}, undefined]);
  await edit(owner, id);
  await reserve(id, 400);
  expect((await drop(id)).pids).toEqual({});
  expect((await publish(owner, id)).pids).toEqual(minted(id));
});

test('a reserved DOI lasts through saves until it is dropped or replaced, and DataCite hears nothing of it', async () => {
  const { id, links } = await makeDraft(owner);
  await drop(id, 404);
  expect((await owner.post(links.reserve_doi, undefined, 201)).pids).toEqual(minted(id));
  await reserve(id, 400);
  for (const pids of [undefined, {}, [], minted(id)])
    expect((await save(id, { pids })).pids).toEqual(minted(id));
  expect(await found(owner, `doi:${doiFor(id)}`, '/user/records')).toEqual([id]);
  expect((await drop(id)).pids).toEqual({});
  await reserve(id);
  expect(await save(id, withDoi('10.1234/other'))).toMatchObject({ ...withDoi('10.1234/other'), errors: [] });
  expect((await save(id, { pids: {} })).pids).toEqual({});
  expect((await save(id, withDoi(doiFor(id).toUpperCase()))).pids).toEqual(minted(id));
  await server.settle();
  expect(dataCite.heard.join()).not.toContain(id);
  expect((await publish(owner, id)).pids).toEqual(minted(id));
});

test('a published DOI stays with its version', async () => {
  const id = await published(owner);
  const { parent } = await edit(owner, id);
  await drop(id, 400);
  expect(fieldsOf(await save(id, withDoi('10.1234/other')))).toEqual(['pids.doi']);
  await publish(owner, id, 400);
  await save(id, { pids: {} });
  expect((await publish(owner, id)).pids).toEqual(minted(id));

  const next = await newVersion(owner, id);
  await amend(owner, next.id, { publication_date: '2025' });
  for (const lender of [id, parent.id]) {
    expect((await save(next.id, { pids: minted(lender) })).errors).toEqual([
      { field: 'pids.doi', messages: [expect.stringContaining('another record or version')] },
    ]);
    await publish(owner, next.id, 400);
  }
});

test.each([true, false])(
  'a DOI voids no approval and no waiver, and asks no service again (reserved: %s)',
  async (reserves) => {
    const community = await makeCommunity(server, [service.config(), approvals()]);
    const { id, request } = await submitted(owner, community);
    const { revision_id } = await owner.get(`/records/${id}/draft`);
    await service.callAbout(id);
    await waive(community.curator, await requestRun(community.curator, request));
    await act(community.curator, request, 'approve');
    if (reserves) {
      await reserve(id);
      await amend(owner, id, {});
    }
    await act(community.curator, request, 'accept', 200, { revision_id });
    expect((await owner.get(`/records/${id}`)).pids).toEqual(minted(id));
    expect(await recordRun(owner, id)).toMatchObject({ verdict: 'waived' });
    await server.settle();
    expect(service.callsAbout(id).map(({ body }) => body.record.pids)).toEqual([minted(id)]);
  },
);

test('checks judge a draft with the DOI that it is going to get', async () => {
  const hasDoi = { type: 'field', path: 'pids.doi' };
  const ours = {
    type: 'comparison',
    left: { type: 'field', path: 'pids.doi.identifier' },
    operator: '^=',
    right: PREFIX,
  };
  const rules = [
    { id: 'doi', message: 'Give a DOI.', level: 'error', checks: [hasDoi] },
    {
      id: 'publisher',
      message: 'Name the publisher.',
      level: 'error',
      condition: ours,
      checks: [{ type: 'field', path: 'metadata.publisher' }],
    },
  ];
  const community = await makeCommunity(server);
  const early = await withoutDataCite(() => submitted(owner, community));
  await community.addConfig({ check_id: 'metadata', params: { rules } });
  expect(fieldsOf(await act(community.curator, early.request, 'accept', 400))).toEqual([
    'metadata.publisher',
  ]);
  await amend(owner, early.id, { publisher: 'Harbour Office' });
  await act(community.curator, early.request, 'accept');
  expect(await recordRun(owner, early.id)).toMatchObject({ verdict: 'passed' });

  const { id } = await accepted(owner, community, {}, withDoi('10.1234/elsewhere'));
  expect(fieldsOf(await newVersion(owner, id))).toEqual(['metadata.publication_date', 'metadata.publisher']);
  await edit(owner, id);
  expect(fieldsOf(await drop(id))).toEqual(['metadata.publisher']);
  await publish(owner, id, 400);
});

test('what is no DOI, or the coming DOI of another record, is an error', async () => {
  const other = await makeDraft(await server.user('Other'));
  for (const doi of ['none', doiFor(other.id), doiFor(other.parent.id)]) {
    const draft = await makeDraft(owner, {}, withDoi(doi));
    expect([fieldsOf(draft), fieldsOf(await publish(owner, draft.id, 400))]).toEqual([
      ['pids.doi'],
      ['pids.doi'],
    ]);
  }
  expect((await makeDraft(owner, {}, withDoi(doiFor('abcde-12345')))).errors).toEqual([]);
});

test('an edit updates the DOI once it is published, and what it takes out is gone there too', async () => {
  const extras = {
    version: 'v1',
    subjects: [{ subject: 'Tides' }],
    description: 'Hourly.',
    identifiers: [{ scheme: 'url', identifier: 'https://example.org/1' }],
  };
  const id = await published(owner, extras, { internal_notes: [{ note: 'Whispered' }] });
  const full = { version: 'v1', subjects: [{}], descriptions: [{}], alternateIdentifiers: [{}] };
  await edit(owner, id);
  await amend(owner, id, {
    title: 'Mended',
    ...Object.fromEntries(Object.keys(extras).map((key) => [key, undefined])),
  });
  expect((await registered(id)).attributes).toMatchObject(full);
  expect(dataCite.heard.join()).not.toMatch(/Mended|Whispered/);
  await publish(owner, id);
  expect((await registered(id)).attributes).toMatchObject({
    titles: [{ title: 'Mended' }],
    version: '',
    subjects: [],
    descriptions: [],
    alternateIdentifiers: [],
  });
});

test('nothing of a restricted version is sent until it opens, and a DOI is hidden while its record is', async () => {
  const first = await published(owner, { title: 'Open one' });
  const embargo = { active: true, until: '2999-01-01' };
  const second = await nextVersion(first, { title: 'Hush' }, { access: { ...RESTRICTED.access, embargo } });
  const { parent, pids } = await owner.get(`/records/${second}`);
  expect(pids).toEqual(minted(second));
  expect((await registered(parent.id)).attributes.titles).toEqual([{ title: 'Open one' }]);

  await edit(owner, first);
  await save(first, {
    ...RESTRICTED,
    metadata: { ...(await owner.get(`/records/${first}`)).metadata, title: 'Hush too' },
  });
  await publish(owner, first);
  expect([(await registered(first)).state, dataCite.of(parent.id).state]).toEqual([
    'registered',
    'registered',
  ]);
  expect(dataCite.heard.join()).not.toMatch(new RegExp(`Hush|${second}`));

  await query(server.databaseUrl, `UPDATE records SET embargo_end = '2000-01-01' WHERE id = '${second}'`);
  await server.runScheduled('records.end-embargoes');
  for (const id of [second, parent.id])
    expect(await registered(id)).toMatchObject({
      state: 'findable',
      attributes: { titles: [{ title: 'Hush' }] },
    });
});

test('a takedown hides the DOI, even if it overtakes the registration, and a restore shows it again', async () => {
  const held = [];
  dataCite.before = () => new Promise((resolve) => held.push(resolve));
  const id = await published(owner);
  const { parent } = await owner.get(`/records/${id}`);
  await eventually(async () => expect(held).toHaveLength(2));
  dataCite.before = () => undefined;
  await server.admin.delete(`/records/${id}/delete`);
  await eventually(async () =>
    expect([dataCite.of(id)?.state, dataCite.of(parent.id)?.state]).toEqual(['draft', 'draft']),
  );
  for (const release of held) release();
  expect([(await registered(id)).state, dataCite.of(parent.id).state]).toEqual(['registered', 'registered']);
  await server.admin.post(`/records/${id}/restore`);
  expect([(await registered(id)).state, dataCite.of(parent.id).state]).toEqual(['findable', 'findable']);
});

test('an outage and lost answers delay a DOI and make no second', async () => {
  const before = dataCite.dois.size;
  dataCite.before = () => 503;
  const id = await published(owner);
  await eventually(async () => {
    const { hits } = await server.admin.get('/admin/jobs?lane=dois&q=DataCite answered 503');
    expect(hits.total).toBe(2);
  });
  expect(await server.admin.get('/admin/dois')).toMatchObject({ prefix: PREFIX, waiting: 2, failed: 0 });
  Object.assign(dataCite, { before: () => undefined, lose: 2 });
  expect((await registered(id)).state).toBe('findable');
  expect([dataCite.lose, dataCite.dois.size]).toEqual([0, before + 2]);
});

test('a refusal is kept for an administrator, who can try again', async () => {
  dataCite.before = () => 422;
  const id = await published(owner);
  expect(await registered(id)).toBeUndefined();
  const { hits } = (await server.admin.get(`/admin/jobs?failed=true&q=${id}`)).hits;
  expect(hits).toMatchObject([
    { attempts: 1, last_error: `DataCite answered 422 about ${doiFor(id)} (Not now).` },
  ]);
  dataCite.before = () => undefined;
  await server.admin.post(hits[0].links.retry);
  expect((await registered(id)).state).toBe('findable');

  // The shared DOI was refused too, and an edit takes the place of that job.
  expect((await server.admin.get('/admin/dois')).failed).toBe(1);
  await publish(owner, (await edit(owner, id)).id);
  await server.settle();
  expect(await server.admin.get('/admin/dois')).toMatchObject({ waiting: 0, failed: 0 });
});

test('a DOI that is reserved in an edit outlasts a takedown', async () => {
  const id = await withoutDataCite(() => published(owner));
  await edit(owner, id);
  await reserve(id);
  await server.admin.delete(`/records/${id}/delete`);
  expect((await server.admin.post(`/records/${id}/restore`)).pids).toEqual({});
  expect((await publish(owner, id)).pids).toEqual(minted(id));
});

test('without DataCite both routes say so', async () => {
  const { id } = await makeDraft(owner);
  for (const call of [reserve, drop])
    expect((await withoutDataCite(() => call(id, 400))).message).toMatch(/no DataCite account/);
});

test('older records get DOIs only when an administrator says so, and imports never', async () => {
  const community = await makeCommunity(server, [
    {
      check_id: 'metadata',
      params: {
        rules: [
          {
            id: 'doi',
            message: 'Give a DOI.',
            level: 'warning',
            checks: [{ type: 'field', path: 'pids.doi' }],
          },
        ],
      },
    },
  ]);
  const [imported] = await importRecords(server, community, [{}]);
  const { id, many } = await withoutDataCite(async () => ({
    ...(await accepted(owner, community)),
    many: await Promise.all(Array.from({ length: 51 }, () => published(owner))),
  }));
  await edit(owner, id);
  const before = await publish(owner, id);
  expect(before.pids).toEqual({});
  await edit(owner, id);
  await amend(owner, id, { title: 'Being edited' });
  expect((await server.admin.get('/admin/dois')).without_doi).toBe(52);

  await server.admin.post('/admin/dois/actions/assign', undefined, 202);
  for (const each of [id, before.parent.id, ...many]) expect((await registered(each)).state).toBe('findable');
  const [record, draft] = [await owner.get(`/records/${id}`), await owner.get(`/records/${id}/draft`)];
  expect([record.pids, draft.pids, draft.metadata.title]).toEqual([minted(id), minted(id), 'Being edited']);
  expect(draft.revision_id).toBeGreaterThan(record.revision_id);
  expect((await recordRun(owner, id)).result.diagnostics).toEqual([]);
  expect(await found(server.anonymous, `doi:${doiFor(id)}`)).toEqual([id]);
  expect([
    (await server.admin.get(`/records/${imported}`)).pids,
    (await server.admin.get('/admin/dois')).without_doi,
  ]).toEqual([{}, 0]);
});

(HAS_SPECS ? test : test.skip)("all real records pass DataCite's spec and schema, which can fail", () => {
  const lines = readFileSync('../shared/records/inveniordm.jsonl', 'utf8').trim().split('\n');
  const put = (line: string, changes = {}) => {
    const doi = doiFor('real');
    dataCite.dois.delete(doi);
    const attributes = registrationOf(JSON.parse(line), {
      doi,
      page: 'https://example.org/1',
      versions: ['10.1234/v1'],
    });
    return dataCite.put(doi, { data: { type: 'dois', attributes: { ...attributes, ...changes } } });
  };
  expect(lines.map((line) => put(line)).filter(([status]) => status !== 201)).toEqual([]);
  for (const changes of [{ titles: [] }, { event: 'show' }]) expect(put(lines[0], changes)[0]).toBe(422);
});
