import { createHash } from 'node:crypto';
import { draftWithFiles, openUpload, sizesIn } from '../support/files.js';
import { useServer } from '../support/server.js';
import { publish, upload } from '../support/steps.js';

const server = useServer({ env: { IMPRIMATUR_MAX_FILE_BYTES: '100000' } });
const md5 = (text: string) => `md5:${createHash('md5').update(text).digest('hex')}`;
const DIGITS = '0123456789';
let owner;
beforeEach(async () => {
  owner = await server.user('Owner');
});

describe('a download', () => {
  let urls: string[];
  beforeEach(async () => {
    const [draft, record] = [await draftWithFiles(owner), await draftWithFiles(owner)];
    for (const { id } of [draft, record]) await upload(owner, id, 'a.txt', DIGITS);
    await publish(owner, record.id);
    urls = [`${draft.links.files}/a.txt/content`, `/records/${record.id}/files/a.txt/content`];
  });

  test.each([
    [{ range: 'bytes=4-' }, 206, '456789', 'bytes 4-9/10'],
    [{ range: 'bytes=0-0' }, 206, '0', 'bytes 0-0/10'],
    [{ range: 'bytes=8-99' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=-3' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=10-' }, 416, expect.objectContaining({ status: 416 }), 'bytes */10'],
    [{ range: 'bytes=0-1,4-5' }, 200, DIGITS, null],
    [{ range: 'bytes=5-2' }, 200, DIGITS, null],
    [{ range: 'bytes=4-', 'if-range': `"${md5(DIGITS)}"` }, 206, '456789', 'bytes 4-9/10'],
    [{ range: 'bytes=4-', 'if-range': `"${md5('other')}"` }, 200, DIGITS, null],
    [{ 'if-none-match': `"x", W/"${md5(DIGITS)}"` }, 304, '', null],
    [{ 'if-none-match': `"${md5('other')}"` }, 200, DIGITS, null],
  ])('with %j answers %i', async (headers, ...expected) => {
    for (const url of urls) {
      const answer = await owner.send('GET', url, undefined, headers);
      expect([answer.status, answer.body, answer.headers.get('content-range')]).toEqual(expected);
    }
  });
});

describe('a multipart upload', () => {
  const announced = (more = {}, transfer = {}) => [
    { key: 'big.txt', size: 10, transfer: { type: 'M', parts: 3, part_size: 4, ...transfer }, ...more },
  ];
  async function start(more = {}) {
    const draft = await draftWithFiles(owner);
    const [{ links }] = (await owner.post(draft.links.files, announced(more), 201)).entries;
    const send = (part: number, text: string, status = 200) =>
      owner.put(links.parts[part - 1].url, Buffer.from(text), status);
    return { draft, links, send };
  }
  const stored = () => sizesIn(server.dataDir, 'files').reduce((sum, size) => sum + size, 0);

  test('takes parts in any order and again, and leaves only the whole', async () => {
    const before = stored();
    const { draft, links, send } = await start({ checksum: md5(DIGITS) });
    await Promise.all([send(3, '89'), send(1, 'xxxx')]);
    expect((await owner.post(links.commit, undefined, 409)).message).toMatch('Missing: 2.');
    expect((await owner.get(links.self)).transfer.received).toEqual([1, 3]);
    await send(2, '4567');
    expect((await owner.post(links.commit, undefined, 400)).errors[0].field).toBe('checksum');
    await send(1, '0123');
    for (const entry of await Promise.all([owner.post(links.commit), owner.post(links.commit)]))
      expect(entry).toMatchObject({ status: 'completed', checksum: md5(DIGITS), transfer: { type: 'L' } });
    await publish(owner, draft.id);
    expect([await owner.get(`/records/${draft.id}/files/big.txt/content`), stored() - before]).toEqual([
      DIGITS,
      10,
    ]);
  });

  test('refuses a part of the wrong size or number, and bytes sent whole', async () => {
    const before = stored();
    const { links, send } = await start();
    expect((await send(3, '890', 400)).message).toBe('Part 3 of "big.txt" must have 2 bytes.');
    expect((await openUpload(owner, links.parts[0].url).end(3)).status).toBe(400);
    for (const part of ['0', '4', 'x']) await owner.put(`${links.content}/${part}`, Buffer.from('0123'), 400);
    await owner.put(links.content, Buffer.from(DIGITS), 400);
    expect(stored()).toBe(before);
  });

  test('counts against the quota, and gives its room back when it is deleted', async () => {
    await server.admin.put(`/admin/users/${owner.id}`, { quota_size: 10 });
    const before = stored();
    const [first, second, third] = [await start(), await start(), await start()];
    await first.send(1, '0123');
    await second.send(1, '0123');
    await third.send(1, '0123', 507);
    await owner.delete(first.links.self);
    await owner.delete(second.draft.links.self);
    expect(stored()).toBe(before);
    for (const [index, text] of ['0123', '4567', '89'].entries()) await third.send(index + 1, text);
    await owner.post(third.links.commit);
  });

  test.each([
    [announced({}, { type: 'F', url: 'https://example.org/a' }), 400, /"F" is not supported/],
    [announced({}, { type: 'R' }), 400, /"R" is not supported/],
    [[{ key: 'a', uri: 'https://example.org/a', storage_class: 'F' }], 400, /"F" is not supported/],
    [announced({ size: undefined }), 400, /size of the file/],
    [announced({}, { part_size: undefined }), 400, /size of its parts/],
    [announced({}, { parts: 2 }), 400, /parts must be 3/],
    [announced({ size: 10_001 }, { parts: 10_001, part_size: 1 }), 400, /at most 10000 parts/],
    [announced({ size: 100_001 }, { parts: 1, part_size: 100_001 }), 413, /at most 100000 bytes/],
  ])('%j is refused', async (body, status, message) => {
    const { links } = await draftWithFiles(owner);
    expect((await owner.post(links.files, body, status)).message).toMatch(message);
    expect((await owner.get(links.files)).entries).toEqual([]);
  });
});
