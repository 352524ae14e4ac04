import { Damaged } from '../limits.js';
import type { Bytes } from './source.js';

/** A shorter gap is cheaper to read than to ask again behind it. */
const WORTH_SEEKING = 1024 * 1024;

export const CUT_SHORT = 'it ends too early, as after an upload or a copy that broke off';

/** Reads a stream of bytes piece by piece, forwards only. */
export class Cursor {
  private chunks: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);
  private failure: Error | undefined;

  constructor(
    bytes: Bytes,
    public position = 0,
    /** Opens the same bytes at a later position, if that can be done. */
    private readonly reopen?: (position: number) => Bytes,
  ) {
    this.chunks = bytes[Symbol.asyncIterator]();
  }

  /** The next bytes, which stay to be read. Fewer only at the end. */
  async peek(length: number): Promise<Buffer> {
    while (this.held.length < length) {
      // A stream that has failed would next claim to have ended.
      if (this.failure) throw this.failure;
      const next = await this.chunks
        .next()
        .catch((error: unknown) => Promise.reject((this.failure = error as Error)));
      if (next.done) break;
      this.held = this.held.length === 0 ? next.value : Buffer.concat([this.held, next.value]);
    }
    return this.held.subarray(0, length);
  }

  async read(length: number): Promise<Buffer> {
    if ((await this.peek(length)).length < length) throw new Damaged(CUT_SHORT);
    return this.advance(length);
  }

  /** With no length, all that is left. */
  async *take(length = Infinity): Bytes {
    const end = this.position + length;
    while (this.position < end) {
      if ((await this.peek(1)).length > 0) yield this.advance(end - this.position);
      else if (length === Infinity) return;
      else throw new Damaged(CUT_SHORT);
    }
  }

  async skipTo(position: number): Promise<void> {
    if (this.reopen && position - this.position > WORTH_SEEKING) {
      await this.close();
      // Its last byte is still read, which shows that it is there.
      this.position = position - 1;
      this.held = Buffer.alloc(0);
      this.chunks = this.reopen(this.position)[Symbol.asyncIterator]();
    }
    await drain(this.take(position - this.position));
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private advance(most: number): Buffer {
    const piece = this.held.subarray(0, Math.min(most, this.held.length));
    this.held = this.held.subarray(piece.length);
    this.position += piece.length;
    return piece;
  }
}

export async function drain(bytes: Bytes): Promise<void> {
  const chunks = bytes[Symbol.asyncIterator]();
  while (!(await chunks.next()).done);
}

export async function withCursor<T>(cursor: Cursor, read: (cursor: Cursor) => Promise<T>): Promise<T> {
  try {
    return await read(cursor);
  } finally {
    await cursor.close();
  }
}
