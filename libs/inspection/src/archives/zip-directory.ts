import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { type ByteSource, SourceFailure } from '../bytes/source.js';
import { Damaged, NotRead } from '../limits.js';

const WINDOW_BYTES = 512 * 1024;

export interface ZipEntry {
  name: string;
  size: number;
  packedSize: number;
  offset: number;
  method: number;
  crc: number;
  encrypted: boolean;
  isLink: boolean;
}

/** The library reads each entry in two small pieces. These come from a window, which costs one read for thousands. */
class WindowedReader extends yauzl.RandomAccessReader {
  private start = 0;
  private window: Buffer = Buffer.alloc(0);

  constructor(private readonly source: ByteSource) {
    super();
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    this.bytesAt(position, length).then((bytes) => {
      done(null, bytes.copy(target, offset));
    }, done);
  }

  private async bytesAt(position: number, length: number): Promise<Buffer> {
    if (position < this.start || position + length > this.start + this.window.length) {
      this.window = await buffer(this.source.stream(position, position + Math.max(length, WINDOW_BYTES)));
      this.start = position;
    }
    return this.window.subarray(position - this.start, position - this.start + length);
  }
}

/** The entries that the directory at the end of a zip lists. No other part of it is read. */
export async function* zipEntries(source: ByteSource): AsyncIterable<ZipEntry> {
  const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new WindowedReader(source), source.size, options);
    for await (const entry of zip.eachEntry()) {
      const { fileNameRaw: raw, generalPurposeBitFlag: flags } = entry;
      yield {
        // macOS writes UTF-8 without saying so.
        name: yauzl.getFileNameLowLevel(isUtf8(raw) ? flags | 0x800 : flags, raw, entry.extraFields, false),
        size: entry.uncompressedSize,
        packedSize: entry.compressedSize,
        offset: entry.relativeOffsetOfLocalHeader,
        method: entry.compressionMethod,
        crc: entry.crc32,
        encrypted: entry.isEncrypted(),
        isLink: entry.externalFileAttributes >>> 28 === 0xa,
      };
    }
  } catch (cause) {
    if (cause instanceof SourceFailure || !(cause instanceof Error)) throw cause;
    if (cause.message.startsWith('multi-disk'))
      throw new NotRead('it is one part of a split archive', { cause });
    if (cause.message.startsWith('strong encryption')) throw new NotRead('it is encrypted', { cause });
    throw new Damaged(
      'its list of contents is missing or garbled, as after an upload or a copy that broke off',
      { cause },
    );
  }
}
