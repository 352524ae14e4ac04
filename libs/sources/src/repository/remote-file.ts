import { buffer } from 'node:stream/consumers';
import { type Bytes, type ByteSource, Cursor } from '#inspection';
import type { RecordEntry } from '../files/entries.js';
import { Checksum } from './checksum.js';
import type { Repository } from './repository.js';

/** Up to this size one call is cheaper than ranges. Without ranges, holding a file is cheaper than fetching it again. */
const FETCHED_WHOLE = { always: 1024 * 1024, withoutRanges: 64 * 1024 * 1024 };
const MAX_RESUMPTIONS = 3;

/** A file in a repository, read by ranges where the server gives them. */
class RemoteFile implements ByteSource {
  private whole: Buffer | undefined;
  private takesRanges = true;
  /** An answer with the whole file, from which a later part can still be read. */
  private spare: Cursor | undefined;
  private readonly open = new Set<Cursor>();

  constructor(
    private readonly url: URL,
    readonly size: number,
    private readonly checksum: Checksum,
    private readonly repository: Repository,
  ) {}

  async *stream(start: number, end: number): Bytes {
    let position = start;
    for await (const chunk of this.fetch(start, end)) {
      this.checksum.follow(chunk, position);
      position += chunk.length;
      yield chunk;
    }
  }

  async close(): Promise<void> {
    for (const cursor of this.open) await this.drop(cursor);
  }

  private async *fetch(start: number, end: number): Bytes {
    let position = start;
    for (let resumptions = 0; position < end; resumptions++) {
      let cursor: Cursor | undefined;
      try {
        cursor = await this.cursorAt(position, end);
        for await (const chunk of cursor?.take(end - position) ?? [
          this.whole?.subarray(position, end) as Buffer,
        ]) {
          position += chunk.length;
          yield chunk;
        }
      } catch (error) {
        if (cursor) await this.drop(cursor);
        // eslint-disable-next-line preserve-caught-error -- a cause would be printed a second time
        if (!cursor || resumptions === MAX_RESUMPTIONS) throw new Error(this.repository.explain(error));
      } finally {
        if (cursor && this.open.has(cursor)) await this.keepOrDrop(cursor);
      }
    }
  }

  /** Undefined once the whole file is held. */
  private async cursorAt(start: number, end: number): Promise<Cursor | undefined> {
    if (this.whole) return undefined;
    let cursor = this.spare && this.spare.position <= start ? this.spare : undefined;
    if (cursor) this.spare = undefined;
    else {
      const range = this.takesRanges && this.size > FETCHED_WHOLE.always ? { start, end } : undefined;
      const { bytes, isRange } = await this.repository.download(this.url, this.size, range);
      this.takesRanges = isRange;
      if (!isRange && this.size <= FETCHED_WHOLE.withoutRanges) {
        await this.holdWhole(new Cursor(bytes));
        return undefined;
      }
      this.open.add((cursor = new Cursor(bytes, isRange ? start : 0)));
    }
    await cursor.skipTo(start);
    return cursor;
  }

  private async holdWhole(cursor: Cursor): Promise<void> {
    this.open.add(cursor);
    this.whole = await buffer(cursor.take(this.size));
    if ((await cursor.peek(1)).length > 0) throw new Error('it is larger than the record says');
    this.checksum.follow(this.whole, 0);
  }

  private async keepOrDrop(cursor: Cursor): Promise<void> {
    const unused = this.takesRanges ? cursor : this.spare;
    if (!this.takesRanges) this.spare = cursor;
    if (unused) await this.drop(unused);
  }

  private async drop(cursor: Cursor): Promise<void> {
    this.open.delete(cursor);
    await cursor.close();
  }
}

/** The addresses are built on the one that the user gave, as a record's links may name another host. */
export function withDownloads(entry: RecordEntry, from: URL, repository: Repository): RecordEntry {
  const api = /^(.*?\/api)\//.exec(from.pathname)?.[1];
  const { id, is_draft } = entry.record;
  if (api === undefined || (typeof id !== 'string' && typeof id !== 'number')) return entry;
  const isDraft = is_draft === true || /\/draft\/?$/.test(from.pathname);
  const files = `${from.origin}${api}/records/${encodeURIComponent(id)}${isDraft ? '/draft' : ''}/files`;
  return {
    ...entry,
    open: (key, size, checksum) =>
      new RemoteFile(
        new URL(`${files}/${encodeURIComponent(key.toWellFormed())}/content`),
        size,
        new Checksum(checksum, size),
        repository,
      ),
  };
}
