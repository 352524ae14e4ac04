import { edit, newVersion, published } from '../lifecycle/moves.js';
import { withDoi } from '../search/moves.js';
import { draftWithFiles } from '../support/files.js';
import { useServer } from '../support/server.js';
import {
  act,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  RESTRICTED,
  submitReview,
  upload,
} from '../support/steps.js';

const server = useServer({ env: { IMPRIMATUR_STATUS_CODES: 'inveniordm' } });
let owner;
beforeEach(async () => {
  owner = await server.user('Owner');
});

test("answers have the fields that InvenioRDM's clients read", async () => {
  const community = await makeCommunity(server);
  const draft = await draftWithFiles(owner);
  expect(draft).toMatchObject({
    access: { embargo: { active: false, reason: null } },
    parent: { access: { grants: [], links: [] } },
    versions: { is_latest: false, is_latest_draft: true },
  });
  expect(await upload(owner, draft.id, 'a.csv')).toMatchObject({
    storage_class: 'L',
    transfer: { type: 'L' },
  });
  await askReview(owner, draft.id, community.id);
  const request = await submitReview(owner, draft.id);
  expect(request).toMatchObject({ is_expired: false, expires_at: null });
  const read = await community.owner.get(`/communities/${community.id}`);
  expect(read.access.member_policy).toBe('closed');
  await community.owner.put(read.links.self, read);

  await owner.put(draft.links.self, await owner.get(draft.links.self));
  expect((await owner.get(`/requests/${request.id}/timeline`)).hits.hits).toHaveLength(1);

  await act(community.curator, request, 'accept');
  const isLatestDraft = async (who) => (await who.get(`/records/${draft.id}`)).versions.is_latest_draft;
  expect(await isLatestDraft(owner)).toBe(true);
  const next = await newVersion(owner, draft.id);
  expect([
    next.versions.is_latest_draft,
    await isLatestDraft(owner),
    await isLatestDraft(server.anonymous),
  ]).toEqual([true, false, true]);
  await owner.post(`/records/${next.id}/draft/actions/files-import`, undefined, 201);
});

test('an empty list is an empty object', async () => {
  const community = await makeCommunity(server, [], { custom_fields: [], access: [] });
  await owner.post('/records', [], 201);
  const draft = await makeDraft(owner, {}, { pids: [], custom_fields: [], access: { embargo: [] } });
  expect([draft.pids, draft.custom_fields, draft.access.embargo]).toEqual([{}, {}, {}]);
  await askReview(owner, draft.id, community.id);
  await act(community.curator, await submitReview(owner, draft.id, 202, []), 'accept', 200, { payload: [] });
  await owner.post('/records', recordBody({}, { pids: [1] }), 400);
});

test('starting an upload lists all files, the new ones first', async () => {
  const { id, links } = await draftWithFiles(owner);
  await upload(owner, id, 'old.csv');
  const { entries } = await owner.post(links.files, [{ key: 'a.csv' }, { key: 'b.csv' }], 201);
  expect(entries.map(({ key }) => key)).toEqual(['a.csv', 'b.csv', 'old.csv']);
});

test('a save that omits pids keeps the DOI, and one that another record has is a warning', async () => {
  const id = await published(owner, {}, withDoi('10.1234/taken'));
  await edit(owner, id);
  expect(await owner.put(`/records/${id}/draft`, recordBody())).toMatchObject({
    ...withDoi('10.1234/taken'),
    errors: [],
  });

  const twin = await makeDraft(owner, {}, withDoi('https://doi.org/10.1234/TAKEN'));
  expect(twin.errors).toMatchObject([{ field: 'pids.doi', severity: 'warning' }]);
  await publish(owner, twin.id);
  await published(owner, {}, { ...withDoi('10.1234/secret'), ...RESTRICTED });
  expect((await makeDraft(await server.user('Other'), {}, withDoi('10.1234/secret'))).errors).toEqual([]);
  const cleared = await owner.put(`/records/${id}/draft`, recordBody({}, { pids: {} }));
  expect([cleared.pids, cleared.errors]).toEqual([{}, []]);
});

test('access_token signs in, and is in no link', async () => {
  await makeDraft(owner);
  await makeDraft(owner);
  const page = await server.anonymous.get(`/user/records?size=1&access_token=${owner.token}`);
  expect([page.hits.total, JSON.stringify(page).includes(owner.token)]).toEqual([2, false]);
  expect((await server.anonymous.get(`/records&access_token=${owner.token}`, 404)).message).not.toContain(
    owner.token,
  );
  await server.anonymous.post(`/records?access_token=${owner.token}`, {}, 201);
  await server.anonymous.get('/user/records?access_token=wrong', 401);
  expect(
    JSON.stringify(await server.anonymous.get(`/nowhere?access_token=${owner.token}`, 404)),
  ).not.toContain(owner.token);
});

test("vocabularies have InvenioRDM's ids, and others are accepted too", async () => {
  const { anonymous } = server;
  const first = async (path: string) => (await anonymous.get(`/vocabularies/${path}`)).hits.hits[0];
  expect(await first('resourcetypes?q=journal article')).toMatchObject({
    id: 'publication-article',
    props: { type: 'publication' },
  });
  expect(await first('languages?suggest=de')).toMatchObject({ id: 'deu', title: { en: 'German' } });
  const licence = await first('licenses?tags=recommended');
  expect(licence).toMatchObject({
    id: 'cc-by-4.0',
    title: { en: 'Creative Commons Attribution 4.0 International' },
  });
  expect(await anonymous.get(licence.links.self)).toEqual(licence);
  expect((await anonymous.get('/vocabularies/languages')).hits.total).toBeGreaterThan(7000);
  await anonymous.get('/vocabularies/licenses/ours', 404);
  expect((await anonymous.get('/vocabularies/funders', 404)).message).toMatch(
    'resourcetypes, licenses, languages',
  );
  await published(owner, { resource_type: { id: 'ours' }, rights: [{ id: 'ours' }] });
  expect(await anonymous.get('/ping')).toBe('OK');
});
