import { crc32 } from 'node:zlib';
import { Cursor, withCursor } from '../bytes/cursor.js';
import type { Bytes, ByteSource } from '../bytes/source.js';
import { GARBLED, unpacked } from '../bytes/unpack.js';
import { Damaged, NotRead } from '../limits.js';
import type { ZipEntry } from './zip-directory.js';

const [STORED, DEFLATED] = [0, 8];
const LOCAL_HEADER = { signature: 0x04034b50, length: 30, longest: 30 + 2 * 0xffff };
/** Entries that lie closer than this are read in one go. */
const SHORT_GAP = 16 * 1024;

export function requireUnpackable({ encrypted, method }: ZipEntry): void {
  if (encrypted) throw new NotRead('it is encrypted');
  if (method !== STORED && method !== DEFLATED) throw new NotRead('it is packed with a rare method');
}

/** Gives `read` the content of each wanted entry in turn. Only those parts of the zip are fetched. */
export async function readZipEntries(
  source: ByteSource,
  all: readonly ZipEntry[],
  wanted: ReadonlySet<ZipEntry>,
  read: (entry: ZipEntry, bytes: Bytes) => Promise<void>,
): Promise<void> {
  for (const { entries, start, end } of stretchesOf(all, wanted)) {
    await withCursor(new Cursor(source.stream(start, end), start), async (cursor) => {
      for (const entry of entries) await read(entry, contentOf(entry, cursor));
    });
  }
}

interface Stretch {
  entries: ZipEntry[];
  start: number;
  end: number;
}

/** An entry ends where the next begins, so no bytes are unpacked twice, whatever the directory claims. */
function stretchesOf(all: readonly ZipEntry[], wanted: ReadonlySet<ZipEntry>): Stretch[] {
  const stretches: Stretch[] = [];
  const inOrder = all.toSorted((a, b) => a.offset - b.offset);
  for (const [at, entry] of inOrder.entries()) {
    if (!wanted.has(entry)) continue;
    const end = Math.min(
      inOrder[at + 1]?.offset ?? Infinity,
      entry.offset + LOCAL_HEADER.longest + entry.packedSize,
    );
    const last = stretches.at(-1);
    if (last && entry.offset - last.end <= SHORT_GAP) {
      last.entries.push(entry);
      last.end = end;
    } else stretches.push({ entries: [entry], start: entry.offset, end });
  }
  return stretches;
}

async function* contentOf(entry: ZipEntry, cursor: Cursor): Bytes {
  requireUnpackable(entry);
  if (entry.offset < cursor.position) throw new Damaged('its members overlap');
  await cursor.skipTo(entry.offset);
  const header = await cursor.read(LOCAL_HEADER.length);
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature) throw new Damaged(GARBLED);
  await cursor.skipTo(cursor.position + header.readUInt16LE(26) + header.readUInt16LE(28));
  const packed = cursor.take(entry.packedSize);
  let crc = 0;
  for await (const chunk of entry.method === STORED || entry.packedSize === 0
    ? packed
    : unpacked(packed, 'deflate')) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (crc !== entry.crc) throw new Damaged(GARBLED);
}
