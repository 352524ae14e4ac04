import { Header, Pax } from 'tar';
import type { Cursor } from '../bytes/cursor.js';
import type { Bytes } from '../bytes/source.js';
import { Damaged } from '../limits.js';

const BLOCK = 512;
const LONGEST_EXTENSION = 1024 * 1024;
const GARBLED_HEADER = 'the header of a member is garbled';

export interface TarEntry {
  name: string;
  /** Absent for what is no plain file. */
  size?: number;
  /** Good until the next entry is asked for. */
  bytes: Bytes;
}

/** Old archives have no signature, only a checksum. */
export function startsAsTar(head: Buffer): boolean {
  return head.length >= BLOCK && headerIn(head) !== undefined;
}

function headerIn(block: Buffer): Header | undefined {
  try {
    const header = new Header(block);
    return header.cksumValid ? header : undefined;
  } catch {
    // It throws on a number that it cannot read.
    return undefined;
  }
}

/** A folder's name ends in a slash. */
export async function* tarEntries(cursor: Cursor): AsyncIterable<TarEntry> {
  let stated: { path?: string; size?: number } = {};
  while ((await cursor.peek(BLOCK)).some((byte) => byte !== 0)) {
    const header = headerIn(await cursor.read(BLOCK));
    if (!header) throw new Damaged(GARBLED_HEADER);
    const { type } = header;
    const isExtension = /ExtendedHeader$|^NextFileHasLong|^OldGnuLongPath$/.test(type);
    const size = (isExtension ? undefined : stated.size) ?? header.size ?? 0;
    if (!Number.isSafeInteger(size) || size < 0 || (isExtension && size > LONGEST_EXTENSION))
      throw new Damaged(GARBLED_HEADER);
    const end = cursor.position + Math.ceil(size / BLOCK) * BLOCK;
    if (isExtension) {
      const text = (await cursor.read(size)).toString();
      if (type === 'ExtendedHeader' || type === 'OldExtendedHeader') {
        const { path, size: long } = Pax.parse(text);
        stated = { path: path ?? stated.path, size: long };
      } else if (type.endsWith('LongPath')) stated.path = text.split('\0', 1)[0];
    } else {
      // The library makes a number of a path of digits.
      const name = [stated.path ?? header.path].join();
      const isPlain = ['File', 'OldFile', 'ContiguousFile'].includes(type);
      stated = {};
      yield {
        name: type === 'Directory' ? `${name}/` : name,
        size: isPlain ? size : undefined,
        bytes: cursor.take(size),
      };
    }
    await cursor.skipTo(end);
  }
}
