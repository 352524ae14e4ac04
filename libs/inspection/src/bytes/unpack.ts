import { pipeline } from 'node:stream/promises';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { Damaged, LIMITS, mebibytes, NotRead } from '../limits.js';
import { CUT_SHORT } from './cursor.js';
import { type Bytes, CHUNK_BYTES } from './source.js';

export const GARBLED = 'its packed data is garbled';

export async function* unpacked(bytes: Bytes, packing: 'gzip' | 'deflate'): Bytes {
  const unpacker = (packing === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize: CHUNK_BYTES });
  // Any error also reaches the loop below.
  const fed = pipeline(bytes, unpacker).catch(() => undefined);
  try {
    yield* unpacker as Bytes;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!code.startsWith('Z_')) throw error;
    throw new Damaged(code === 'Z_BUF_ERROR' ? CUT_SHORT : GARBLED, { cause: error });
  } finally {
    unpacker.destroy();
    // Nothing may still be reading from `bytes` when the caller goes on with them.
    await fed;
  }
}

/** For what cannot be read as it streams by. */
export async function heldWhole(bytes: Bytes, what: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    if ((size += chunk.length) > LIMITS.heldBytes)
      throw new NotRead(`${what} is read only up to ${mebibytes(LIMITS.heldBytes)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
