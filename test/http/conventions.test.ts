import { useServer } from '../support/server.js';
import { makeCommunity, makeDraft, recordBody, requiring, upload } from '../support/steps.js';

const server = useServer();
let ada;
beforeAll(async () => {
  ada = await server.user('Ada');
});

const postText = (text: string | Buffer, path = '/records') =>
  ada.send('POST', path, Buffer.from(text), { 'content-type': 'application/json' });

describe('what real clients do', () => {
  test.each(['application/vnd.inveniordm.v1+json', '', '*/*'])('Accept: "%s"', async (accept) => {
    expect(await ada.expect(200, 'GET', '/me', undefined, { accept })).toMatchObject({ name: 'Ada' });
  });

  test('doubled and trailing slashes', async () => {
    const { id } = await ada.post(`${server.url}//api//records/`, recordBody(), 201);
    expect(await ada.get(`//records//${id}/draft/`)).toMatchObject({ id });
  });

  test.each([
    'application/json',
    'application/json; charset=utf-8',
    'application/octet-stream',
    'application/x-www-form-urlencoded',
    'text/plain',
    '',
  ])('Content-Type: "%s" with no body', async (type) => {
    const headers = { 'content-type': type };
    const [kept, discarded] = [await makeDraft(ada), await makeDraft(ada)];
    await ada.expect(200, 'GET', kept.links.self, undefined, headers);
    await ada.expect(202, 'POST', kept.links.publish, undefined, headers);
    await ada.expect(204, 'DELETE', discarded.links.self, undefined, headers);
  });

  test('a whole response goes back in a PUT, guarded by its ETag', async () => {
    const { id, slug, configs } = await makeCommunity(server, [requiring('title')]);
    const paths = [
      (await makeDraft(ada)).links.self,
      `/communities/${slug}`,
      `/communities/${id}/checks/${configs[0].id}`,
    ];
    for (const path of paths) {
      const { body, headers } = await server.admin.send('GET', path);
      const etag = headers.get('etag');
      const change = body.metadata ? { metadata: { ...body.metadata, title: 'Changed' } } : { order: 9 };
      const put = (status, tag) =>
        server.admin.expect(status, 'PUT', path, { ...body, ...change }, { 'if-match': tag });
      const saved = await put(200, etag);
      expect(saved).toMatchObject({ id: body.id, ...change });
      await put(412, etag);
      await put(412, etag.replaceAll('"', ''));
      await put(200, String(saved.revision_id));
    }
  });

  test('links are absolute, and a file changes the revision', async () => {
    const draft = await makeDraft(ada, {}, { files: { enabled: true } });
    const file = await upload(ada, draft.id, 'a b#?.csv');
    const absolute = (...names) =>
      Object.fromEntries(names.map((name) => [name, expect.stringContaining(`${server.url}/`)]));
    expect(draft.links).toMatchObject(absolute('self', 'self_html', 'files', 'publish', 'review'));
    expect(file.links).toMatchObject(absolute('self', 'content', 'commit'));
    expect((await ada.get(draft.links.self)).revision_id).toBeGreaterThan(draft.revision_id);
  });

  test('a search is paged by links.next', async () => {
    const owner = await server.user('Pager');
    const ids = [];
    for (let count = 0; count < 5; count++) ids.push((await makeDraft(owner)).id);
    const seen = [];
    for (let next = '/user/records?size=2&sort=oldest'; next;) {
      const page = await owner.get(next);
      expect(page).toMatchObject({ hits: { total: 5 }, aggregations: {} });
      seen.push(...page.hits.hits.map(({ id }) => id));
      next = page.links.next;
    }
    expect(seen).toEqual(ids);
  });
});

describe('bad input', () => {
  test.each([
    ['/nowhere', 404, /nowhere/],
    ['/requests/7', 404, /request/],
    ['/records/%00', 400, /NUL/],
    ['/records/%E0%A4', 400, /url/i],
    ['/records?size=0', 400, /size/],
    ['/records?page=x', 400, /page/],
    ['/records?sort=best', 400, /bestmatch/],
  ])('GET %s is a %i in the one error shape', async (path, status, cause) => {
    expect(await ada.get(path, status)).toEqual({
      status,
      message: expect.stringMatching(cause),
      errors: expect.any(Array),
    });
  });

  test.each([
    ['{"metadata": {"title": "a\\u0000"}}', /metadata\.title.*NUL/],
    ['{"metadata": {"a\\u0000": 1}}', /NUL/],
    ['{"metadata": {"title": "\\ud800"}}', /surrogate/],
    ['{"metadata": {"size": 1e999}}', /too large/],
    ['{"metadata": ', /not valid JSON/],
    [Buffer.from('{"a": "é"}', 'latin1'), /UTF-8/],
    ...['null', '[1]', '"text"', '7'].map((text) => [text, /object/]),
  ])('the body %s is refused', async (text, cause) => {
    expect((await postText(text)).body).toMatchObject({ status: 400, message: expect.stringMatching(cause) });
  });

  test('each faulty field is named', async () => {
    const { errors } = await ada.post('/communities', { slug: 7, access: { visibility: 'hidden' } }, 400);
    expect(errors).toEqual([
      { field: 'slug', messages: [expect.stringMatching(/string/)] },
      { field: 'access.visibility', messages: [expect.stringMatching(/public, restricted/)] },
    ]);
  });

  test.each(['/records', '/communities'])('%s keeps keys that JavaScript objects inherit', async (path) => {
    const metadata = '{"title":"Odd","constructor":{"prototype":1},"__proto__":{"admin":true},"toString":2}';
    const { body } = await postText(`{"slug": "odd", "metadata": ${metadata}}`, path);
    expect(JSON.stringify((await ada.get(body.links.self)).metadata)).toBe(metadata);
    expect({}.admin).toBeUndefined();
  });

  test('a body may be nested 100 deep', async () => {
    const nested = (depth) => `{"metadata": {"x": ${'['.repeat(depth - 2)}${']'.repeat(depth - 2)}}}`;
    expect((await postText(nested(100))).status).toBe(201);
    for (const depth of [101, 100_000]) {
      expect((await postText(nested(depth))).body).toMatchObject({
        status: 400,
        message: expect.stringContaining('100'),
      });
    }
  });

  test('a body may be 16 MiB', async () => {
    const full = JSON.stringify(recordBody({ description: 'word '.repeat(3_300_000) })).padEnd(16 * 2 ** 20);
    expect((await postText(full)).status).toBe(201);
    expect((await postText(`${full} `)).body).toMatchObject({
      status: 413,
      message: expect.stringContaining('16 MiB'),
    });
  });
});
