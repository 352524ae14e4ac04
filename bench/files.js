import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { SMALLEST_RECORD } from './support/drafts.js';
import { compare, count, FLAT, megabytes } from './support/report.js';
import { startServer } from './support/server.js';

const MIB = 2 ** 20;

/** Each mebibyte is numbered, so that the checksum notices one out of place. */
function* generate(mebibytes, hash) {
  const noise = randomBytes(MIB);
  for (let number = 0; number < mebibytes; number++) {
    const chunk = Buffer.from(noise);
    chunk.writeUInt32BE(number);
    hash.update(chunk);
    yield chunk;
  }
}

/** The server's peak memory during the upload, and during the download. */
async function roundTrip({ depositor, peakMemory }, mebibytes) {
  const { id } = await depositor.post('/records', { ...SMALLEST_RECORD, files: { enabled: true } });
  await depositor.post(`/records/${id}/draft/files`, [{ key: 'data.bin' }]);
  const file = `/records/${id}/draft/files/data.bin`;
  const [sent, received] = [createHash('md5'), createHash('md5')];

  await peakMemory();
  const upload = depositor.open('PUT', `${file}/content`, {
    'content-type': 'application/octet-stream',
    'content-length': mebibytes * MIB,
  });
  const [[answer]] = await Promise.all([
    once(upload, 'response'),
    pipeline(generate(mebibytes, sent), upload),
  ]);
  assert.equal(answer.statusCode, 200, await text(answer));
  const { checksum, size } = await depositor.post(`${file}/commit`, undefined, 200);
  const uploading = await peakMemory();

  const [download] = await once(depositor.open('GET', `${file}/content`).end(), 'response');
  assert.equal(download.statusCode, 200);
  for await (const chunk of download) received.update(chunk);
  const downloading = await peakMemory();

  const expected = sent.digest('hex');
  assert.deepEqual([size, checksum, received.digest('hex')], [mebibytes * MIB, `md5:${expected}`, expected]);
  return [uploading, downloading];
}

export async function measure({ workspace, quick }) {
  const [few, many] = quick ? [16, 128] : [64, 2048];
  const server = await startServer(workspace);
  // The small file goes first, since a process is slow to give memory back.
  const small = await roundTrip(server, few);
  const large = await roundTrip(server, many);
  return ['upload', 'download'].map((way, at) =>
    compare(
      `${way} of ${count(many)} MiB, peak memory, beside ${few} MiB`,
      large[at],
      small[at],
      megabytes,
      FLAT,
    ),
  );
}
