import { createReadStream } from 'node:fs';

export type Bytes = AsyncIterable<Buffer>;

/** A file's bytes, wherever they are. */
export interface ByteSource {
  size: number;
  /** From `start` up to but not including `end`, which lie within the file. */
  stream(start: number, end: number): Bytes;
}

/** The bytes could not be had. That says nothing about the file. */
export class SourceFailure extends Error {}

/** The text of a larger chunk would get memory of its own from the system each time. */
export const CHUNK_BYTES = 64 * 1024;

/** Each read is handed to a thread and back, which for a single chunk costs a tenth of parsing it. */
const READ_BYTES = 4 * CHUNK_BYTES;

export function fileSource(path: string, size: number): ByteSource {
  return {
    size,
    async *stream(start, end) {
      const reads: Bytes = createReadStream(path, { start, end: end - 1, highWaterMark: READ_BYTES });
      for await (const read of reads) yield* bufferSource(read).stream(0, read.length);
    },
  };
}

export function bufferSource(buffer: Buffer): ByteSource {
  return {
    size: buffer.length,
    async *stream(start, end) {
      for (let at = start; at < end; at += CHUNK_BYTES)
        yield await Promise.resolve(buffer.subarray(at, Math.min(at + CHUNK_BYTES, end)));
    },
  };
}

/** One that takes any range, as a damaged archive may ask for, and whose failures cannot pass for damage. */
export function guarded(source: ByteSource): ByteSource {
  return {
    size: source.size,
    async *stream(start, wanted) {
      const end = Math.min(wanted, source.size);
      if (start >= end) return;
      let position = start;
      try {
        for await (const chunk of source.stream(start, end)) {
          position += chunk.length;
          yield chunk;
        }
      } catch (cause) {
        throw new SourceFailure(cause instanceof Error ? cause.message : String(cause), { cause });
      }
      if (position !== end) throw new SourceFailure('its size is not the one that is listed');
    },
  };
}
