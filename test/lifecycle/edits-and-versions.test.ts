import { useServer } from '../support/server.js';
import { amend, makeCommunity, makeDraft, publish, upload } from '../support/steps.js';
import { edit, include, newVersion, published } from './moves.js';

const server = useServer();
let author;
beforeAll(async () => {
  author = await server.user('Author');
});

async function withFile() {
  const { id } = await makeDraft(author, {}, { files: { enabled: true } });
  await upload(author, id, 'data.csv', 'first bytes');
  await publish(author, id);
  return id;
}
const importFiles = (id: string, status = 200) =>
  author.post(`/records/${id}/draft/actions/files-import`, undefined, status);
const bytesOf = (id: string) => author.get(`/records/${id}/files/data.csv/content`);

test('an edit shows only once it is published, and asking again gives the same draft', async () => {
  const id = await published(author);
  await edit(author, id);
  await amend(author, id, { title: 'Edited' });
  expect((await edit(author, id)).metadata.title).toBe('Edited');
  expect((await author.get(`/records/${id}`)).metadata.title).toBe('Tide gauge readings');
  await publish(author, id);
  expect((await author.get(`/records/${id}`)).metadata.title).toBe('Edited');
  await author.get(`/records/${id}/draft`, 404);
});

test('an edit changes no file, and discarding it loses none', async () => {
  const id = await withFile();
  await edit(author, id);
  const files = `/records/${id}/draft/files`;
  await author.post(files, [{ key: 'more.csv' }], 409);
  await author.put(`${files}/data.csv/content`, Buffer.from('other'), 409);
  await author.delete(`${files}/data.csv`, undefined, 409);
  await importFiles(id, 409);
  await author.delete(`/records/${id}/draft`);
  await server.settle();
  expect(await bytesOf(id)).toBe('first bytes');
});

test('versions share a parent, and one new version is drafted at a time', async () => {
  const first = await withFile();
  const next = await newVersion(author, first);
  expect((await newVersion(author, first)).id).toBe(next.id);
  expect(next.parent.id).toBe((await author.get(`/records/${first}`)).parent.id);
  await amend(author, next.id, { publication_date: '2025' });
  await publish(author, next.id, 400);
  expect((await importFiles(next.id)).entries).toMatchObject([{ key: 'data.csv', status: 'completed' }]);
  await publish(author, next.id);
  expect(await bytesOf(next.id)).toBe('first bytes');
  expect((await server.anonymous.get(`/records/${first}/versions`)).hits.total).toBe(2);
  await edit(author, first);
  expect((await publish(author, first)).versions).toMatchObject({ index: 1, is_latest: false });
  expect((await server.anonymous.get(`/records/${first}/versions/latest`)).id).toBe(next.id);
});

test.each(['draft', 'draft/files/data.csv'])('imported bytes survive deleting the %s', async (part) => {
  const first = await withFile();
  const { id } = await newVersion(author, first);
  await importFiles(id);
  await author.send('PUT', `/records/${id}/draft/files/data.csv/content`, Buffer.from('other'));
  await author.delete(`/records/${id}/${part}`);
  await server.settle();
  expect(await bytesOf(first)).toBe('first bytes');
});

test('imported files are checked like uploaded ones', async () => {
  const community = await makeCommunity(server);
  const first = await withFile();
  await include(author, first, community);
  await community.addConfig({ check_id: 'file_formats', severity: 'error', params: { deny: ['csv'] } });
  const { id } = await newVersion(author, first);
  const blocking = async () => (await author.get(`/records/${id}/draft/checks`)).summary.blocking;
  expect(await blocking()).toBe(false);
  await importFiles(id);
  expect(await blocking()).toBe(true);
  await author.delete(`/records/${id}/draft/files/data.csv`);
  expect(await blocking()).toBe(false);
});

test('a review is for before the first publish only', async () => {
  const community = await makeCommunity(server);
  const first = await published(author);
  for (const { id } of [await edit(author, first), await newVersion(author, first)])
    await author.put(`/records/${id}/draft/review`, { receiver: { community: community.id } }, 409);
});
