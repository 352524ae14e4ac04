import type { IncomingMessage } from 'node:http';
import { type Json, MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH } from '#rules';
import { Invalid, messageOf, TooLarge } from '../errors.js';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A request's body, chunk by chunk. Stopping early leaves the connection open for the answer. */
export async function* bodyChunks(
  request: IncomingMessage,
  maxBytes: number,
  tooLarge: string,
): AsyncGenerator<Buffer> {
  if (Number(request.headers['content-length']) > maxBytes) throw new TooLarge(tooLarge);
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) throw new TooLarge(tooLarge);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof TooLarge ? error : new Invalid(`The body was cut short: ${messageOf(error)}.`);
  } finally {
    request.resume();
  }
}

/** The body as JSON whatever its `Content-Type`, or undefined if there is none. */
export async function readJson(request: IncomingMessage): Promise<Json | undefined> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(request, MAX_DOCUMENT_BYTES, 'A JSON body may be at most 16 MiB.')) {
    chunks.push(chunk);
  }
  return parseJson(Buffer.concat(chunks));
}

/** Parses JSON that PostgreSQL can store and our recursive code can walk. */
export function parseJson(bytes: Uint8Array): Json | undefined {
  let value: Json;
  try {
    const text = utf8.decode(bytes);
    if (text.trim() === '') return undefined;
    value = JSON.parse(text) as Json;
  } catch (error) {
    throw new Invalid(`The body is not valid JSON in UTF-8: ${messageOf(error)}`.toWellFormed());
  }
  assertStorable(value, []);
  return value;
}

export function assertStorable(value: Json | undefined, path: (string | number)[]): void {
  if (typeof value === 'string') assertText(value, path);
  else if (typeof value === 'number' && !Number.isFinite(value)) {
    throw Invalid.fields([{ field: path.join('.'), messages: ['The number is too large.'] }]);
  } else if (typeof value === 'object' && value !== null) {
    if (path.length >= MAX_DOCUMENT_DEPTH) {
      throw new Invalid(`JSON may be nested at most ${String(MAX_DOCUMENT_DEPTH)} deep.`);
    }
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (typeof key === 'string') assertText(key, path);
      path.push(key);
      assertStorable((value as Record<string, Json>)[key], path);
      path.pop();
    }
  }
}

function assertText(text: string, path: (string | number)[]): void {
  if (text.isWellFormed() && !text.includes('\0')) return;
  const message = 'Text may not hold a NUL character or half of a surrogate pair.';
  throw Invalid.fields([{ field: path.join('.'), messages: [message] }]);
}

const MAX_MESSAGE_LENGTH = 1000;

/** A message from elsewhere, made short and fit for a text column. */
export function storableText(text: string): string {
  return text.slice(0, MAX_MESSAGE_LENGTH).toWellFormed().replaceAll('\0', '\uFFFD');
}
