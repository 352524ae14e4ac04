import { useServer } from '../support/server.js';
import {
  accepted,
  addMember,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  RESTRICTED,
  submitReview,
  upload,
} from '../support/steps.js';

const server = useServer({ env: { IMPRIMATUR_MAX_FILE_BYTES: '100' } });
const WITH_FILES = { files: { enabled: true } };
const fieldsOf = ({ errors }) => errors.map(({ field }) => field);
let owner, stranger;
beforeAll(async () => {
  [owner, stranger] = [await server.user('Researcher'), await server.user('Stranger')];
});

describe('a draft', () => {
  test('saves whatever it is given, ignores read-only fields, and lists what is wrong', async () => {
    const given = {
      metadata: { publication_date: 'May', odd: [null, '', { deep: [1.5] }] },
      custom_fields: { 'x:y': 1 },
      extra: { kept: true },
    };
    const { id } = await owner.post(
      '/records',
      {
        ...given,
        id: 'mine',
        is_published: true,
        parent: { communities: { ids: ['x'] } },
        files: { entries: { 'a.csv': {} } },
      },
      201,
    );
    const draft = await owner.get(`/records/${id}/draft`);
    expect(draft).toMatchObject({
      ...given,
      is_published: false,
      access: { record: 'public' },
      parent: { communities: { ids: [] } },
    });
    expect(id).not.toBe('mine');
    expect(fieldsOf(draft)).toEqual([
      'metadata.title',
      'metadata.resource_type',
      'metadata.publication_date',
      'metadata.creators',
      'files.enabled',
    ]);
    expect(fieldsOf(await publish(owner, id, 400))).toEqual(fieldsOf(draft));
  });

  test.each(['a\u0000b', '\ud800'])('refuses the text %j and says where it is', async (title) => {
    expect(fieldsOf(await owner.post('/records', recordBody({ title }), 400))).toEqual(['metadata.title']);
  });

  test('keeps its access when a PUT omits it', async () => {
    const { links } = await makeDraft(owner, {}, RESTRICTED);
    expect(await owner.put(links.self, recordBody())).toMatchObject(RESTRICTED);
  });

  test('changes its ETag with its files, and refuses a stale If-Match, quoted or not', async () => {
    const { id, links } = await makeDraft(owner, {}, WITH_FILES);
    const etag = async () => (await owner.send('GET', links.self)).headers.get('etag');
    const stale = await etag();
    await upload(owner, id, 'a.csv');
    for (const tag of [stale, stale.replaceAll('"', '')])
      await owner.expect(412, 'PUT', links.self, recordBody(), { 'if-match': tag });
    await owner.expect(204, 'DELETE', links.self, undefined, { 'if-match': await etag() });
    await owner.get(links.self, 404);
  });
});

describe('files', () => {
  test('an unfinished upload stops the submit, at every step', async () => {
    const { id, links } = await makeDraft(owner, {}, WITH_FILES);
    await askReview(owner, id, (await makeCommunity(server)).id);
    const [entry] = (await owner.post(links.files, [{ key: 'a.csv' }], 201)).entries;
    await owner.post(links.files, [{ key: 'a.csv' }], 400);
    await owner.post(entry.links.commit, undefined, 409);
    expect(fieldsOf(await submitReview(owner, id, 400))).toEqual(['files.entries.a.csv']);
    await owner.put(entry.links.content, Buffer.from('abc'));
    await owner.get(entry.links.content, 409);
    expect(fieldsOf(await submitReview(owner, id, 400))).toEqual(['files.entries.a.csv']);
    expect(await owner.post(entry.links.commit)).toMatchObject({
      status: 'completed',
      size: 3,
      checksum: 'md5:900150983cd24fb0d6963f7d28e17f72',
    });
    await owner.put(entry.links.content, Buffer.from('other'), 409);
    await submitReview(owner, id);
  });

  test.each([
    'Größe 水.csv',
    'a/b.txt',
    '../up.txt',
    '50% #1?.txt',
    'say "hi".txt',
    '__proto__',
    'content',
    'page.html',
    'pic.svg',
    `${'long'.repeat(60)}.txt`,
  ])('the key %s is kept, and served as a download', async (key) => {
    const { id } = await makeDraft(owner, {}, WITH_FILES);
    await upload(owner, id, key, key.slice(0, 20));
    expect(Object.keys((await publish(owner, id)).files.entries)).toEqual([key]);
    const [entry] = (await stranger.get(`/records/${id}/files`)).entries;
    const { body, headers } = await server.anonymous.send('GET', entry.links.content);
    expect(body).toBe(key.slice(0, 20));
    expect(headers.get('content-disposition')).toMatch(/^attachment/);
    expect(headers.get('content-type')).not.toMatch(/html|svg/);
  });

  test.each(['', '.', '..', 7])('the key %j, which no link could reach, is refused', async (key) => {
    await owner.post((await makeDraft(owner, {}, WITH_FILES)).links.files, [{ key }], 400);
  });

  test('the limits on size and number are named', async () => {
    const { links } = await makeDraft(owner, {}, WITH_FILES);
    const { entries } = await owner.post(
      links.files,
      Array.from({ length: 1000 }, (_, n) => ({ key: `${n}.csv` })),
      201,
    );
    expect((await owner.post(links.files, [{ key: 'more.csv' }], 400)).message).toMatch(/1,?000/);
    expect((await owner.put(entries[0].links.content, Buffer.alloc(101), 413)).message).toMatch(/100/);
    await owner.put(entries[0].links.content, Buffer.alloc(100));
    expect((await owner.post(entries[0].links.commit)).size).toBe(100);
  });

  test('restricted files of a public record are neither listed nor served to others', async () => {
    const { id } = await makeDraft(
      owner,
      {},
      { ...WITH_FILES, access: { record: 'public', files: 'restricted' } },
    );
    await upload(owner, id, 'secret.csv');
    await publish(owner, id);
    expect(
      JSON.stringify([await stranger.get(`/records/${id}`), await stranger.get('/records')]),
    ).not.toContain('secret.csv');
    for (const path of ['', '/secret.csv', '/secret.csv/content'])
      await stranger.get(`/records/${id}/files${path}`, 403);
    expect(await owner.get(`/records/${id}/files/secret.csv/content`)).toBe('some bytes');
  });
});

describe('search', () => {
  const idsOf = ({ hits }) => hits.hits.map(({ id }) => id);

  test('pages and sorts', async () => {
    const ids = [];
    for (const title of ['Kelp', 'Kelp, kelp and kelp', 'Old kelp'])
      ids.push((await publish(owner, (await makeDraft(owner, { title })).id)).id);
    const first = await stranger.get('/records?q=kelp&sort=oldest&size=2');
    const second = await stranger.get(first.links.next);
    expect([first.hits.total, idsOf(first), idsOf(second), second.links.next]).toEqual([
      3,
      ids.slice(0, 2),
      [ids[2]],
      undefined,
    ]);
    expect(idsOf(await stranger.get('/records?q=kelp&sort=newest'))).toEqual(ids.toReversed());
    expect(idsOf(await stranger.get('/records?q=kelp&sort=bestmatch'))[0]).toBe(ids[1]);
  });

  test.each([
    ['page=0', 400],
    ['size=x', 400],
    ['sort=random', 400],
    ["q=' %26 (:*", 200],
  ])('%s answers %i', async (query, status) => {
    await stranger.get(`/records?${query}`, status);
  });

  test.each([
    'Salt &amp; brine',
    'Growth of <i>Ulva</i> mats',
    'Depth < 5 m & pH > 7',
    'Ice at -20 degrees',
    'To be or not to be',
    'CO2: a "review" (2nd ed.)',
    'Notes on https://example.org/a?b=1',
  ])('finds a record by its title %s', async (title) => {
    const { id } = await publish(owner, (await makeDraft(owner, { title })).id);
    expect(idsOf(await stranger.get(`/records?q=${encodeURIComponent(title)}`))).toContain(id);
  });

  test('lists only what the caller may read', async () => {
    const [community, reader] = [await makeCommunity(server), await server.user('Reader')];
    await addMember(community.owner, community.id, reader, 'reader');
    const { id } = await accepted(owner, community, { title: 'Walrus' }, RESTRICTED);
    const draft = await makeDraft(owner, { title: 'Walrus' });
    for (const [who, status] of [
      [owner, 200],
      [reader, 200],
      [server.admin, 200],
      [stranger, 403],
      [server.anonymous, 401],
    ]) {
      await who.get(`/records/${id}`, status);
      expect(idsOf(await who.get('/records?q=walrus'))).toEqual(status === 200 ? [id] : []);
    }
    expect(idsOf(await owner.get('/user/records?q=walrus&sort=oldest'))).toEqual([id, draft.id]);
  });
});
