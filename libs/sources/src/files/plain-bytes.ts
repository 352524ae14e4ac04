import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';

export const CHUNK_BYTES = 256 * 1024;

type Bytes = AsyncIterable<Buffer>;

/** Chunks that were read ahead, each let go as it is passed on, and then the rest. */
export async function* putBack(head: Buffer[], rest: AsyncIterator<Buffer>): Bytes {
  try {
    for (let chunk = head.shift(); chunk; chunk = head.shift()) yield chunk;
    yield* { [Symbol.asyncIterator]: (): AsyncIterator<Buffer> => rest };
  } finally {
    await rest.return?.();
  }
}

/** The first few bytes, and the whole stream with them put back. */
async function peek(bytes: Bytes): Promise<[Buffer, Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 4) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  return [head, putBack([head], iterator)];
}

function wideEncodingOf(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const start = head.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00))/.test(start)) {
    throw new Error('it is in UTF-32; save it as UTF-8');
  }
  // JSON and YAML start with an ASCII character, whose other byte in UTF-16 is zero.
  if (/^(fffe|(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00))/.test(start)) return 'utf-16be';
  return undefined;
}

/** Undoes gzip and turns UTF-16 into UTF-8, so that line ends and brackets are single bytes. */
export async function* plainBytes(raw: Bytes): Bytes {
  const [head, bytes] = await peek(raw);
  if (head[0] === 0x1f && head[1] === 0x8b) {
    // An error on either side destroys the gunzip stream, and so reaches whoever reads it.
    yield* plainBytes(pipeline(bytes, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined));
    return;
  }
  const encoding = wideEncodingOf(head);
  if (encoding === undefined) {
    yield* bytes;
    return;
  }
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}
