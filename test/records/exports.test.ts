import { rmSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { fromBuffer } from 'yauzl';
import { published } from '../lifecycle/moves.js';
import { draftWithFiles, pathOf } from '../support/files.js';
import { useServer } from '../support/server.js';
import { makeDraft, publish, RESTRICTED, upload } from '../support/steps.js';

const server = useServer();
let owner, id;
beforeAll(async () => {
  owner = await server.user('Owner');
  id = await published(owner);
});

const ask = (path: string, accept: string, who = server.anonymous) =>
  who.send('GET', path, undefined, { accept });

test.each([
  ['application/x-bibtex', 'application/x-bibtex', /^@dataset\{example_2024_/],
  ['application/vnd.citationstyles.csl+json', 'application/vnd.citationstyles.csl+json', /"type":"dataset"/],
  [
    'application/vnd.datacite.datacite+json',
    'application/vnd.datacite.datacite+json',
    /"resourceTypeGeneral":"Dataset"/,
  ],
  ['application/ld+json', 'application/ld+json', /"@type":"Dataset"/],
  ['text/x-bibliography', 'text/plain', /^Example, A\. \(2024\)/],
  ['*/*, Application/X-BibTeX', 'application/x-bibtex', /^@/],
  ['application/x-bibtex;q=0.5, application/json', 'application/json', /"revision_id"/],
  ['application/marcxml+xml, */*;q=0.1', 'application/json', /"revision_id"/],
  ['application/vnd.inveniordm.v1+json', 'application/json', /"revision_id"/],
  ['text/html', 'application/json', /"revision_id"/],
])('Accept: %s gives %s', async (accept, type, text) => {
  const draft = await makeDraft(owner);
  for (const path of [`/records/${id}`, `/records/${id}/versions/latest`, draft.links.self]) {
    const { status, headers, body } = await ask(path, accept, owner);
    expect([status, headers.get('content-type'), headers.get('vary')]).toEqual([
      200,
      `${type}; charset=utf-8`,
      'Accept',
    ]);
    expect(typeof body === 'string' ? body : JSON.stringify(body)).toMatch(text);
  }
});

test('a format or style that InvenioRDM has and we lack is refused by name', async () => {
  const { status, body } = await ask(`/records/${id}`, 'application/marcxml+xml');
  expect([status, body.message]).toEqual([406, expect.stringMatching(/marcxml.*application\/x-bibtex/)]);
  for (const list of ['/records', `/records/${id}/versions`])
    expect((await ask(list, 'application/x-bibtex')).status).toBe(406);
  expect((await ask(`/records/${id}?style=ieee`, 'text/x-bibliography')).status).toBe(400);
  expect((await ask(`/records/${id}`, 'text/x-bibliography; style=ieee')).status).toBe(400);
  await server.anonymous.get(`${server.url}/records/${id}/export/citation?style=ieee`, 400);
});

test('an endless text is cut, and too many long ones are refused by the limit', async () => {
  const named = (given_name: string) => ({
    person_or_org: { type: 'personal', family_name: 'Long', given_name },
  });
  const [long, many] = [
    await makeDraft(owner, { creators: [named('я'.repeat(5_000_000))], publisher: '~'.repeat(1_000_000) }),
    await makeDraft(owner, { creators: Array(2100).fill(named('~'.repeat(2000))) }),
  ];
  for (const accept of ['text/x-bibliography', 'application/x-bibtex']) {
    const { status, body } = await ask(long.links.self, accept, owner);
    expect([status, body.length < 50_000, body.includes('…')]).toEqual([200, true, true]);
    expect((await ask(many.links.self, accept, owner)).body.message).toMatch('4000000 characters');
  }
});

test("the page's links download the formats, for those who may read the record", async () => {
  const secret = await published(owner, {}, RESTRICTED);
  const page = (record: string, format: string) =>
    server.anonymous.send('GET', `${server.url}/records/${record}/export/${format}`);
  expect((await page(id, 'bibtex')).headers.get('content-disposition')).toBe(
    `attachment; filename="${id}-bibtex.bib"`,
  );
  expect([(await page(secret, 'bibtex')).status, (await page(id, 'marc')).status]).toEqual([401, 404]);
  expect((await ask(`/records/${secret}`, 'application/x-bibtex')).status).toBe(401);
});

test('all files come as one zip, under names that stay in its folder', async () => {
  const draft = await draftWithFiles(owner);
  const keys = ['data/ü.csv', '../../up.txt', '/abs', 'C:\\x.txt', 'a.txt', 'A.TXT', 'folder/', 'data'];
  const entries = [];
  for (const key of keys) entries.push(await upload(owner, draft.id, key, key === 'folder/' ? '' : key));
  const { links } = await publish(owner, draft.id);

  const zip = await promisify(fromBuffer)(Buffer.from(await (await fetch(links.archive)).arrayBuffer()));
  const members = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => members.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  const read = async (entry) => [
    entry.fileName,
    String(await buffer(await promisify(zip.openReadStream.bind(zip))(entry))),
  ];
  expect(Object.fromEntries(await Promise.all(members.map(read)))).toEqual({
    'data/ü.csv': 'data/ü.csv',
    '_/_/up.txt': '../../up.txt',
    '_/abs': '/abs',
    'C_/x.txt': 'C:\\x.txt',
    'a.txt': 'a.txt',
    'A (2).TXT': 'A.TXT',
    'folder/_': '',
    'data (2)': 'data',
  });

  rmSync(pathOf(server.dataDir, entries[4].file_id));
  await owner.get(links.archive, 404);
  await owner.get(`/records/${id}/files-archive`, 404);
});
