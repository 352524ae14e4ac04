import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { makeCommunity, recordBody, requiring, RESTRICTED, submitted } from '../support/steps.js';
import { RULES, toJsonLines, workspace } from './command.js';

const server = useServer();
const { write, run, verdicts } = workspace();

const foreign = (metadata = {}, sections = {}) => ({ id: randomUUID(), ...recordBody(metadata, sections) });
const file = (records) => write('records.jsonl', toJsonLines(records));
const summary = (added, known, failed) =>
  `Imported ${added} record${added === 1 ? '' : 's'}; ${known} already there, ${failed} not imported\n`;

function load(
  slug,
  source,
  { url = server.url, flags = [], env = { IMPRIMATUR_TOKEN: server.admin.token } } = {},
) {
  return run(['import', '--server', url, '--community', slug, ...flags, source], { env });
}

async function recordsOf({ id }) {
  return (await server.admin.get(`/communities/${id}/records?sort=oldest`)).hits;
}

it('publishes records past the gates, marks them, and adds nothing the second time', async () => {
  const community = await makeCommunity(server, [requiring('publisher')]);
  const url = 'https://repository.example/records/abc';
  const source = file([
    { ...foreign(), id: 'abc', links: { self_html: url } },
    { ...foreign(), id: 'abc', links: { self_html: 'https://other.example/records/abc' } },
    { metadata: { title: 'No id, and incomplete' } },
    ...Array.from({ length: 102 }, () => foreign()),
  ]);
  expect(await load(community.slug, source)).toEqual({ code: 0, stdout: summary(105, 0, 0), stderr: '' });
  expect(await load(community.slug, source)).toEqual({ code: 0, stdout: summary(0, 105, 0), stderr: '' });
  const { total, hits } = await recordsOf(community);
  expect(total).toBe(105);
  expect(hits[0]).toMatchObject({ is_published: true, imported: { id: 'abc', url } });
});

it("converts Zenodo's formats, and knows their records again", async () => {
  const community = await makeCommunity(server);
  const url = 'https://zenodo.example/records/77';
  const metadata = {
    title: 'Tides',
    publication_date: '2024',
    access_right: 'open',
    resource_type: { type: 'dataset' },
  };
  const files = [{ key: 'tides.csv', size: 5, checksum: 'md5:0' }];
  write('zenodo/77.json', { id: 77, conceptrecid: '76', links: { self_html: url }, metadata, files });
  write('zenodo/CITATION.cff', 'cff-version: 1.2.0\ntitle: Tide tool\nauthors:\n  - family-names: Doe\n');
  const stderr = expect.stringMatching(
    /^[^\n]*converted 1 record[^\n]*legacy.*\n.*converted 1 record.*CFF.*\n$/,
  );
  expect(await load(community.slug, 'zenodo')).toEqual({ code: 0, stdout: summary(2, 0, 0), stderr });
  expect((await load(community.slug, 'zenodo')).stdout).toBe(summary(0, 2, 0));
  expect((await recordsOf(community)).hits).toMatchObject([
    {
      imported: { id: '77', url },
      metadata: { resource_type: { id: 'dataset' } },
      files: { entries: { 'tides.csv': { size: 5 } } },
    },
    { metadata: { title: 'Tide tool', creators: [{ person_or_org: { family_name: 'Doe' } }] } },
  ]);
});

it('puts a known record into a second community without copying it', async () => {
  const [first, second] = [await makeCommunity(server), await makeCommunity(server)];
  const source = file([foreign()]);
  await load(first.slug, source);
  expect((await load(second.slug, source, { url: `${server.url}/api/` })).stdout).toBe(summary(1, 0, 0));
  expect((await recordsOf(second)).hits[0].id).toBe((await recordsOf(first)).hits[0].id);
});

describe('a record whose id is known', () => {
  const titled = (id, title, more = {}) => ({ ...foreign({ title }), id, ...more });

  it('is named if its content differs, within a run and across runs', async () => {
    const [community, id] = [await makeCommunity(server), randomUUID()];
    const source = file([titled(id, 'Tides'), titled(id, 'Birds'), titled(id, 'Tides')]);
    const first = await load(community.slug, source);
    const [stored, ...others] = (await recordsOf(community)).hits;
    expect([stored.metadata.title, others]).toEqual(['Tides', []]);
    const stderr = `records.jsonl:2: not imported: a different record with the same id is already there, as ${stored.id}, and is kept\n`;
    expect(first).toEqual({ code: 2, stdout: summary(1, 1, 1), stderr });
    expect(await load(community.slug, source)).toEqual({ code: 2, stdout: summary(0, 2, 1), stderr });
  });

  it('is told apart by its files, and not by statistics or the order of keys', async () => {
    const [{ slug }, id] = [await makeCommunity(server), randomUUID()];
    const [a, b] = ['a', 'b'].map((key) => ({ key, size: 1, checksum: 'md5:1' }));
    const listing = (entries, more = {}) =>
      titled(id, 'Tides', { files: { enabled: true, entries }, ...more });
    const reversed = Object.fromEntries(Object.entries(listing({ b, a }, { stats: { views: 9 } })).reverse());
    const { stdout, stderr } = await load(
      slug,
      file([listing([a, b]), reversed, listing([a, { ...b, checksum: 'md5:2' }])]),
    );
    expect(stdout).toBe(summary(1, 1, 1));
    expect(stderr).toMatch(/^records.jsonl:3: not imported: a different record/);
  });

  it('does not bring the other record into a second community', async () => {
    const [first, second, id] = [await makeCommunity(server), await makeCommunity(server), randomUUID()];
    await load(first.slug, file([titled(id, 'Tides')]));
    expect(await load(second.slug, file([titled(id, 'Birds')]))).toEqual({
      code: 2,
      stdout: summary(0, 0, 1),
      stderr: expect.stringContaining('A different record with the same id'),
    });
    expect((await recordsOf(second)).total).toBe(0);
  });

  it('is already there though it has been edited since', async () => {
    const community = await makeCommunity(server);
    const source = file([foreign()]);
    await load(community.slug, source);
    const [{ id }] = (await recordsOf(community)).hits;
    await server.admin.post(`/records/${id}/draft`, undefined, 201);
    await server.admin.put(`/records/${id}/draft`, recordBody({ title: 'Mended' }));
    await server.admin.post(`/records/${id}/draft/actions/publish`, undefined, 202);
    expect(await load(community.slug, source)).toEqual({ code: 0, stdout: summary(0, 1, 0), stderr: '' });
  });

  it('is compared with what is stored if it was imported without a digest', async () => {
    const [{ slug }, id] = [await makeCommunity(server), randomUUID()];
    await load(slug, file([titled(id, 'Tides')]));
    await query(
      server.databaseUrl,
      `UPDATE record_parents SET origin = (origin::jsonb - 'digest')::json WHERE origin->>'id' = '${id}'`,
    );
    expect((await load(slug, file([titled(id, 'Tides'), titled(id, 'Birds')]))).stdout).toBe(
      summary(0, 1, 1),
    );
  });
});

it('stores nothing on a guess, says what it assumed, and takes --encoding', async () => {
  const community = await makeCommunity(server);
  const saved = (name, title) => write(name, Buffer.from(JSON.stringify(foreign({ title })), 'latin1'));
  const russian = saved('ru.json', '\xcf\xf0\xe8\xeb\xe8\xe2\xfb');
  expect(await load(community.slug, russian)).toEqual({
    code: 2,
    stdout: summary(0, 0, 1),
    stderr: expect.stringMatching(
      /^ru.json: is not UTF-8.*--encoding.*\nru.json:1: not imported: .*--encoding windows-1252.*\n$/,
    ),
  });
  expect(await load(community.slug, russian, { flags: ['--encoding', 'windows-1251'] })).toEqual({
    code: 0,
    stdout: summary(1, 0, 0),
    stderr: '',
  });
  for (const [encoding, raw] of [
    ['windows-1252', 'Mar\xe9es'],
    ['windows-1250', '\xd8eka'],
  ]) {
    const source = saved('latin.json', raw);
    expect(await load(community.slug, source)).toMatchObject({ code: 2, stdout: summary(0, 0, 1) });
    expect(await load(community.slug, source, { flags: ['--encoding', encoding] })).toEqual({
      code: 0,
      stdout: summary(1, 0, 0),
      stderr: '',
    });
  }
  expect((await recordsOf(community)).hits.map(({ metadata }) => metadata.title)).toEqual([
    'Приливы',
    'Marées',
    'Řeka',
  ]);
});

it('does not take a community for a record', async () => {
  const community = await makeCommunity(server);
  expect(await load(community.slug, `${server.url}/api/communities/${community.slug}`)).toEqual({
    code: 2,
    stdout: summary(0, 0, 1),
    stderr: expect.stringContaining('this is a community, not an InvenioRDM record'),
  });
});

it('reads the pages of a server of our own as a repository', async () => {
  const community = await makeCommunity(server);
  await load(community.slug, file([foreign({ title: 'Hidden' }, RESTRICTED)]));
  const [{ id }] = (await recordsOf(community)).hits;
  const draft = await submitted(await server.user('Depositor'), community);
  const env = { IMPRIMATUR_REPOSITORY_TOKEN: community.owner.token };
  const pages = [`communities/${community.slug}`, `records/${id}`, `communities/${community.slug}/requests`];
  const { lines, stderr } = await verdicts(
    write('rules.json', RULES),
    pages.map((page) => `${server.url}/${page}`),
    { env },
  );
  expect([lines.map((line) => line.id), stderr]).toEqual([[id, id, draft.id], '']);
});

it('keeps file listings of both shapes, and has no bytes to serve', async () => {
  const community = await makeCommunity(server);
  const entry = { key: 'tides.xlsx', size: 12, checksum: 'md5:abc' };
  const listing = (entries) => foreign({}, { files: { enabled: true, entries } });
  const { stdout, stderr } = await load(
    community.slug,
    file([
      listing({ [entry.key]: entry }),
      listing([entry]),
      listing([entry, entry]),
      listing([{ size: 1 }]),
    ]),
  );
  expect(stdout).toBe(summary(2, 0, 2));
  expect(stderr).toMatch(/:3: not imported: .*"tides.xlsx" twice.*\n.*:4: not imported: .*needs a "key"/);
  for (const { id, files } of (await recordsOf(community)).hits) {
    expect(files).toMatchObject({ count: 1, total_bytes: 12, entries: { [entry.key]: entry } });
    await server.admin.get(`/records/${id}/files/${entry.key}/content`, 404);
  }
});

it('loses only the records that are at fault', async () => {
  const community = await makeCommunity(server);
  const lines = toJsonLines([
    foreign(),
    foreign({ title: 'a\0b' }),
    foreign(),
    foreign({ title: '\ud800' }),
    { id: 'bare' },
  ]);
  const { code, stdout, stderr } = await load(
    community.slug,
    write('mixed.jsonl', `${lines}{"broken\n${toJsonLines([foreign()])}`),
  );
  expect({ code, stdout }).toEqual({ code: 2, stdout: summary(3, 0, 4) });
  expect(stderr).toMatch(/^mixed.jsonl:2: not imported: .*metadata.title.*NUL/m);
  expect(stderr.match(/^mixed.jsonl:\d/gm).sort()).toEqual([2, 4, 5, 6].map((line) => `mixed.jsonl:${line}`));
  expect((await recordsOf(community)).total).toBe(3);
});

it('takes only restricted records into a restricted community, and keeps nothing of the others', async () => {
  const community = await makeCommunity(server, [], { access: { visibility: 'restricted' } });
  const { code, stdout, stderr } = await load(
    community.slug,
    file([foreign({ title: 'Zanzibar' }), foreign({}, RESTRICTED)]),
  );
  expect({ code, stdout }).toEqual({ code: 2, stdout: summary(1, 0, 1) });
  expect(stderr).toMatch(
    /^records.jsonl:1: not imported: A public record cannot be in a restricted community/,
  );
  expect((await server.admin.get('/records?q=Zanzibar')).hits.total).toBe(0);
  const [{ id }] = (await recordsOf(community)).hits;
  await (await server.user('Stranger')).get(`/records/${id}`, 403);
});

it('takes the token from --token, IMPRIMATUR_TOKEN or IMPRIMATUR_ADMIN_TOKEN, and only an administrator’s', async () => {
  const community = await makeCommunity(server);
  const [admin, owner] = [server.admin.token, community.owner.token];
  const attempt = (env, flags = []) => load(community.slug, file([foreign()]), { env, flags });
  expect(await attempt({ IMPRIMATUR_TOKEN: owner, IMPRIMATUR_ADMIN_TOKEN: admin })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/administrator's token.* 403/),
  });
  expect(await attempt({})).toMatchObject({ code: 2, stderr: expect.stringContaining('--token') });
  expect((await attempt({ IMPRIMATUR_TOKEN: 'top\nsecret' })).stderr).toBe(
    'imprimatur: the token holds a character that no token has\n',
  );
  expect((await recordsOf(community)).total).toBe(0);
  expect((await attempt({ IMPRIMATUR_TOKEN: owner }, ['--token', admin])).code).toBe(0);
  expect((await attempt({ IMPRIMATUR_ADMIN_TOKEN: admin })).code).toBe(0);
});

it('exits 2 for an unknown community, a bad address or no records', async () => {
  const { slug } = await makeCommunity(server);
  const failure = (text) => ({ code: 2, stderr: expect.stringContaining(text) });
  expect(await load('nowhere', file([foreign()]))).toMatchObject(failure('404'));
  expect(await load(slug, file([foreign()]), { url: 'example' })).toMatchObject(failure('--server'));
  expect(await load(slug, file([]))).toMatchObject(failure('holds no records'));
});

describe('against a stand-in server', () => {
  let requests, url, lastAnswered, lastBody;
  const standIn = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    lastBody = body.toString();
    const { records } = JSON.parse(lastBody);
    if (requests.push({ bytes: body.length, count: records.length }) > lastAnswered)
      return response.writeHead(503).end();
    response.end(
      JSON.stringify({ processed: records.map((_, index) => ({ index, added: true })), errors: [] }),
    );
  });
  beforeAll(async () => {
    await new Promise((resolve) => standIn.listen(0, '127.0.0.1', resolve));
    url = `http://127.0.0.1:${standIn.address().port}`;
  });
  afterAll(() => standIn.close());

  it('keeps each request within 100 records and 16 MiB', async () => {
    [requests, lastAnswered] = [[], Infinity];
    const large = () => foreign({ description: 'é'.repeat(3 * 1024 * 1024) });
    const source = file([large(), large(), large(), ...Array.from({ length: 150 }, () => foreign())]);
    expect((await load('any', source, { url })).stdout).toBe(summary(153, 0, 0));
    expect(requests.map(({ count }) => count)).toEqual([0, 2, 100, 51]);
    expect(Math.max(...requests.map(({ bytes }) => bytes))).toBeLessThanOrEqual(16 * 1024 * 1024);
  });

  it('rounds no number on the way', async () => {
    [requests, lastAnswered] = [[], Infinity];
    const [one, two] = ['4295806720123456789', '1e400'].map((number) => `{"metadata":{"n":${number}}}`);
    await load('any', write('numbers.jsonl', `${one}\n{"hits":{"hits":[${two},${one}]}}`), { url });
    expect(lastBody).toBe(`{"records":[${one},${two},${one}]}`);
  });

  it('says how far it got when the server goes away', async () => {
    [requests, lastAnswered] = [[], 2];
    expect(await load('any', file(Array.from({ length: 250 }, () => foreign())), { url })).toEqual({
      code: 2,
      stdout: summary(100, 0, 0),
      stderr: expect.stringMatching(/stopped early: .*503/),
    });
  });
});
