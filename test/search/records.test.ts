import { edit, include, newVersion, PRIVATE, published } from '../lifecycle/moves.js';
import { draftWithFiles } from '../support/files.js';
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
  recordBody,
  RESTRICTED,
  submitted,
  upload,
} from '../support/steps.js';
import { countsOf, found, person, search, withDoi } from './moves.js';

const server = useServer();
let owner, anyone;
beforeEach(async () => {
  [owner, anyone] = [await server.user('Owner'), server.anonymous];
});

async function nextVersion(id: string, metadata = {}, access?: object) {
  const draft = await newVersion(owner, id);
  const body = {
    ...draft,
    metadata: { ...draft.metadata, publication_date: '2025', ...metadata },
    ...access,
  };
  await owner.put(draft.links.self, body);
  return (await publish(owner, draft.id)).id;
}

test('a DOI finds its record, and as words also those that cite it', async () => {
  const own = await published(owner, {}, withDoi('10.1234/melt'));
  await published(owner, {}, withDoi('10.1234/melt2'));
  const citing = await published(owner, { title: 'On 10.1234/melt' });
  for (const q of [
    'pids.doi.identifier:"10.1234/melt"',
    'doi:10.1234/MELT',
    'pids.doi.identifier:"https://doi.org/10.1234/melt"',
  ])
    expect(await found(anyone, q)).toEqual([own]);
  for (const q of ['10.1234/melt', 'https://doi.org/10.1234/melt', 'https://doi.org/10.1234%2Fmelt'])
    expect(await found(anyone, q)).toEqual([own, citing]);
});

test("the escapes in a DOI's address are decoded, but for control codes", async () => {
  const accented = await published(owner, {}, withDoi('10.1234/café'));
  expect(await found(anyone, 'doi:"https://doi.org/10.1234/caf%C3%A9"')).toEqual([accented]);
  const odd = 'https://doi.org/10.1234/a%00b';
  const id = await published(owner, {}, withDoi(odd));
  expect(await found(anyone, `doi:"${odd}"`)).toEqual([id]);
});

test('names and titles are found in any language', async () => {
  // As most clients send them: without the whole name.
  const by = (family_name: string, given_name: string) =>
    published(owner, { creators: [{ person_or_org: { type: 'personal', family_name, given_name } }] });
  const [zoe, he, li, dung] = [
    await by('Grünwald', 'Zoé'),
    await by('He', 'Xiulan'),
    await by('Li', 'Xiulan'),
    await by('Do', 'Dũng'),
  ];
  const river = await published(owner, { title: '长江流域水质监测报告' });
  const expected = {
    Grunwald: [zoe],
    Zoe: [zoe],
    'Gru\u0308nwald': [zoe],
    He: [he],
    Do: [dung],
    '"He Xiulan"': [he],
    'Xiulan -He': [li],
    水质: [river],
    质水: [],
  };
  for (const [q, ids] of Object.entries(expected)) expect([q, await found(anyone, q)]).toEqual([q, ids]);
});

test('a title that looks like a query finds its record, and is still that query', async () => {
  const [frozen, warm] = [
    await published(owner, { title: 'Sleet at -20 degrees' }),
    await published(owner, { title: 'Sleet at 5 degrees' }),
  ];
  expect((await found(anyone, 'Sleet at -20 degrees')).sort()).toEqual([frozen, warm].sort());
  expect(await found(anyone, 'sleet -20')).toEqual([warm]);
  await published(owner, { title: 'doi:10.1234/hijack' });
  expect(await found(anyone, 'doi:10.1234/hijack')).toEqual([]);
});

test('a bare word stands for its English forms, and a quoted one for itself', async () => {
  const id = await published(owner, { title: 'Retreating glaciers' });
  for (const q of ['glacier retreats', 'title:glacier', 'retreatin*', '"glaciers"'])
    expect(await found(anyone, q)).toEqual([id]);
  expect(await found(anyone, '"glacier"')).toEqual([]);
});

test('the last of 10,000 creators is found, by a phrase that no two of them make', async () => {
  const creators = Array.from({ length: 10_000 }, (_, n) => ({
    ...person(`Family${n}`, `Given${n}`),
    affiliations: [{ name: `Institute ${n} of Marine and Atmospheric Research, Example University` }],
  }));
  const id = await published(owner, { creators });
  expect(await found(anyone, 'metadata.creators.person_or_org.name:"Family9999, Given9999"')).toEqual([id]);
  expect(await found(anyone, '"Given9998 Family9999"')).toEqual([]);
});

test('drafts are found by creator and DOI, as they are now', async () => {
  const { id } = await makeDraft(owner, { creators: [person('Tharp', 'Marie')] }, withDoi('10.1234/ridge'));
  for (const q of ['Tharp', 'doi:10.1234/ridge', 'is_published:false'])
    expect(await found(owner, q, '/user/records')).toEqual([id]);
  await amend(owner, id, { creators: [person('Heezen', 'Bruce')] });
  expect([
    await found(owner, 'Tharp', '/user/records'),
    await found(owner, 'Heezen', '/user/records'),
  ]).toEqual([[], [id]]);
});

test('drafts are found by their status and their review', async () => {
  const community = await makeCommunity(server);
  const [plain, prepared] = [(await makeDraft(owner)).id, (await makeDraft(owner)).id];
  await askReview(owner, prepared, community.id);
  const [open, declined] = [await submitted(owner, community), await submitted(owner, community)];
  await act(community.curator, declined.request, 'decline');
  const record = (await accepted(owner, community)).id;
  const next = (await newVersion(owner, record)).id;
  await submitted(await server.user('Other'), community);

  const all = (await search(owner, '', '/user/records')).hits.hits;
  expect(new Set(all.map(({ status }) => status)).size).toBe(6);
  const expected = {
    ...Object.fromEntries(all.map(({ id, status }) => [`status:${status}`, [id]])),
    'status:draft*': [plain, prepared],
    'NOT status:(published OR new_version_draft OR declined OR in_review)': [plain, prepared],
    '_exists_:parent.review': [prepared, open.id, declined.id],
    'NOT _exists_:parent.review': [plain, record, next],
    'parent.review.status:submitted': [open.id],
    [`parent.review.id:${declined.request.id}`]: [declined.id],
    [`parent.review.receiver.community:${community.id} AND parent.review.is_closed:false`]: [
      prepared,
      open.id,
    ],
  };
  for (const [q, ids] of Object.entries(expected))
    expect([q, (await found(owner, q, '/user/records')).sort()]).toEqual([q, ids.sort()]);
  for (const q of ['status:in_review', '_exists_:parent.review']) expect(await found(owner, q)).toEqual([]);
});

test("records are found by where they were imported from, and by a visible community's title", async () => {
  const [open, closed] = [
    await makeCommunity(server, [], { metadata: { title: 'Fjord survey' } }),
    await makeCommunity(server, [], { ...PRIVATE, metadata: { title: 'Fjord secrets' } }),
  ];
  const links = { self_html: 'https://example.org/records/Ab-1' };
  const records = [{ ...recordBody(), id: 'Ab-1', links }];
  const [{ id }] = (await server.admin.post(`/communities/${open.id}/actions/import`, { records })).processed;
  for (const q of [
    'imported.id:ab-1',
    `imported.url:"${links.self_html}"`,
    'imported:Ab-1',
    '_exists_:imported',
    'parent.communities.entries.metadata.title:fjord',
  ])
    expect([q, await found(anyone, q)]).toEqual([q, [id]]);

  const own = await accepted(closed.owner, closed, {}, RESTRICTED);
  const q = 'parent.communities.entries.metadata.title:secrets';
  expect(await found(closed.owner, q)).toEqual([own.id]);
  await server.admin.put(`/admin/records/${own.id}/owner`, { user: owner.id }, 204);
  expect([await found(owner, `id:${own.id}`), await found(owner, q)]).toEqual([[own.id], []]);
});

test.each([
  ['metadata.titel:x', /"metadata.titel".*nearest is "metadata.title"/],
  ['pids.doi.id:x', /"pids.doi.id"/],
  ['custom_fields.journal:journal.title:x', /"custom_fields.journal"/],
  ['parent.community:x', /"parent.community"/],
  ['NOT access_right:open', /"access_right"/],
  ['status:[a TO b]', /"status".*range/],
  ['parent.review.state:submitted', /"parent.review.state"/],
  ['_exists_:nothing', /"nothing"/],
  ['metadata.title:[a TO b]', /"metadata.title".*range/],
  ['metadata.title:ice~', /"metadata.title".*fuzzy/],
  ['created:yesterday', /"created" takes dates/],
  ['metadata.publication_date:[2023-02-30 TO *]', /"metadata.publication_date" takes dates/],
  ['versions.index:first', /"versions.index" takes a number/],
])('%s is refused by name', async (q, message) => {
  expect((await search(anyone, q, '/records', 400)).message).toMatch(message);
});

test.each([
  'subject=ice',
  'access_status=closed',
  'publication_date=spring',
  'sort=mostviewed',
  'shared_with_me=true',
  'include_deleted=true',
])('%s is refused', async (filter) => {
  expect((await anyone.get(`/records?${filter}`, 400)).errors[0].field).toBe(filter.split('=')[0]);
});

test('neither a hit nor a refusal tells what the caller may not read', async () => {
  const community = await makeCommunity(server);
  const reader = await server.user('Reader');
  await addMember(community.owner, community.id, reader, 'reader');
  const sections = {
    access: { files: 'restricted' },
    files: { enabled: true },
    internal_notes: [{ note: 'dubious' }],
  };
  const { id } = await makeDraft(owner, {}, sections);
  await upload(owner, id, 'patients.xyz');
  await publish(owner, id);
  await include(owner, id, community);
  const hits = (q: string, route?: string) =>
    Promise.all(
      [anyone, reader, community.curator, owner].map(async (who) => (await found(who, q, route)).length),
    );
  expect(await hits('files.entries.key:patients.xyz')).toEqual([0, 1, 1, 1]);
  expect(await hits('', '/records?file_type=xyz')).toEqual([0, 1, 1, 1]);
  expect(await hits(`id:${id} -files.types:xyz`)).toEqual([1, 0, 0, 0]);
  expect(await hits('internal_notes.note:dubious')).toEqual([0, 0, 1, 1]);
  expect(await hits('dubious OR patients')).toEqual([0, 0, 0, 0]);

  const secret = await published(owner, { codename: 'heron' }, RESTRICTED);
  expect(await found(owner, 'metadata.codename:heron')).toEqual([secret]);
  await search(anyone, 'metadata.codename:heron', '/records', 400);
});

test('a restricted version leaves the latest public one in view', async () => {
  const first = await published(owner, { title: 'Seagrass' });
  const second = await nextVersion(first);
  const third = await nextVersion(first, {}, RESTRICTED);
  const { parent } = await owner.get(`/records/${first}`);
  const seen = async (who) => [
    ...(await found(who, 'seagrass')),
    (await who.get(`/records/${parent.id}`)).id,
  ];
  expect([await seen(anyone), await seen(owner)]).toEqual([
    [second, second],
    [third, third],
  ]);
  expect((await fetch(`${server.url}/records/${parent.id}`)).url).toBe(`${server.url}/records/${second}`);
  expect((await owner.get(`/records/${parent.id}/versions/latest`)).id).toBe(third);
  expect((await anyone.get(`/records/${first}/versions/latest`)).id).toBe(second);

  for (const [id, left] of [
    [second, [first]],
    [first, []],
  ] as const) {
    await owner.put(`/records/${id}/draft`, { ...(await edit(owner, id)), ...RESTRICTED });
    await publish(owner, id);
    expect(await found(anyone, 'seagrass')).toEqual(left);
  }
  await anyone.get(`/records/${parent.id}`, 401);
});

test('sorts by the last change and by version', async () => {
  const first = await published(owner, { title: 'Krill' });
  const second = await nextVersion(first);
  const other = await published(owner, { title: 'Krill' });
  await publish(owner, (await edit(owner, first)).id);
  const sorted = (sort: string) => found(anyone, 'krill', `/records?allversions=true&sort=${sort}`);
  expect(await sorted('updated-desc')).toEqual([first, other, second]);
  expect(await sorted('updated-asc')).toEqual([second, other, first]);
  expect(await sorted('version')).toEqual([second, other, first]);
  expect(await found(anyone, '', `/records/${first}/versions?sort=version`)).toEqual([second, first]);
});

test('each facet counts beside the other filters, and values of one filter add up', async () => {
  const { id } = await draftWithFiles(owner);
  await upload(owner, id, 'a.CSV');
  await upload(owner, id, 'b.csv');
  await amend(owner, id, { title: 'Plankton' });
  await publish(owner, id);
  const of = (type: string, publication_date: string) =>
    published(owner, { title: 'Plankton', resource_type: { id: type }, publication_date });
  const [article, book] = [
    await of('publication-article', '2020/2024'),
    await of('publication-book', '2019'),
  ];
  const ask = (filters: string) => search(anyone, 'plankton', `/records?sort=oldest&${filters}`);

  const { hits, aggregations } = await ask('resource_type=publication::publication-article');
  expect(hits.hits).toMatchObject([{ id: article }]);
  expect(aggregations.resource_type.buckets).toMatchObject([
    {
      key: 'publication',
      doc_count: 2,
      inner: {
        buckets: [
          { label: 'Journal article', is_selected: true },
          { label: 'Book', is_selected: false },
        ],
      },
    },
    { key: 'dataset', label: 'Dataset', doc_count: 1 },
  ]);
  expect(countsOf(aggregations.access_status)).toEqual({ 'metadata-only': 1 });
  const all = (await ask('')).aggregations;
  expect([countsOf(all.file_type), countsOf(all.publication_date)]).toEqual([
    { csv: 1 },
    { 2024: 2, 2020: 1, 2019: 1 },
  ]);
  expect(
    (await ask('publication_date=..2019&publication_date=2024-05..&access_status=metadata-only')).hits.hits,
  ).toMatchObject([{ id: article }, { id: book }]);
  expect((await ask('publication_date=(2019..2023]')).hits.hits).toMatchObject([{ id: article }]);
});
