import { useServer } from '../support/server.js';
import { jsonLdIn } from '../support/services.js';
import { amend, makeDraft, publish, RESTRICTED, upload } from '../support/steps.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

async function published(metadata = {}, sections = {}) {
  const { id } = await makeDraft(author, metadata, { files: { enabled: true }, ...sections });
  await upload(author, id, 'tides #1.csv');
  return { id, page: (await publish(author, id)).links.self_html };
}

test('a published record has a page with its JSON-LD, which an unpublished edit leaves alone', async () => {
  const { id, page } = await published();
  await author.post(`/records/${id}/draft`, undefined, 201);
  await amend(author, id, { title: 'Not yet' });
  const { headers, body } = await server.anonymous.send('GET', page);
  expect(headers.get('content-type')).toBe('text/html; charset=utf-8');
  expect(body).toContain('<title>Tide gauge readings</title>');
  const jsonLd = jsonLdIn(body);
  expect(jsonLd).toMatchObject({ '@type': 'Dataset', url: page, isAccessibleForFree: true });
  expect(await server.anonymous.get(jsonLd.distribution[0].contentUrl)).toBe('some bytes');
  const plain = await server.anonymous.send('GET', page, undefined, { accept: 'application/ld+json' });
  expect(JSON.parse(plain.body)).toEqual(jsonLd);
});

test('the page shows nobody more than the API does', async () => {
  const stranger = await server.user('Stranger');
  const restricted = await published({}, RESTRICTED);
  await server.anonymous.get(restricted.page, 401);
  await stranger.get(restricted.page, 403);
  expect(await author.get(restricted.page)).toContain('tides #1.csv');

  const { page } = await published(
    {},
    { access: { files: 'restricted' }, internal_notes: [{ note: 'Hush' }] },
  );
  expect(await stranger.get(page)).not.toMatch(/tides|Hush/);
  expect(await author.get(page)).toContain('tides #1.csv');
  await author.get(`${server.url}/records/${(await makeDraft(author)).id}`, 404);
});
