import { isUtf8 } from 'node:buffer';
import type { ContentFacts } from '#plugin';
import type { Bytes } from '../bytes/source.js';

type Wide = 'utf-16le' | 'utf-16be';

/** By the byte-order mark, or else by the zero that most letters have as their other byte. */
export function wideEncodingOf(head: Buffer): Wide | undefined {
  const mark = head.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return mark === 'fffe' ? 'utf-16le' : 'utf-16be';
  const pairs = Math.floor(Math.min(head.length, 512) / 2);
  const zerosAt = (side: number): number =>
    Array.from({ length: pairs }, (_, pair) => head[2 * pair + side]).filter((byte) => byte === 0).length;
  const [first, second] = [zerosAt(0), zerosAt(1)];
  if (Math.max(first, second) <= pairs / 2 || Math.min(first, second) > pairs / 20) return undefined;
  return second > first ? 'utf-16le' : 'utf-16be';
}

/** Turns bytes into text with `\n` as its only line end, and notes their encoding in `facts`. */
export async function* textOf(bytes: Bytes, head: Buffer, facts: ContentFacts): AsyncIterable<string> {
  const wide = wideEncodingOf(head);
  facts.encoding = wide ? 'utf-16' : 'utf-8';
  let [isFirst, afterReturn] = [true, false];
  for await (let text of wide ? decodedAs(bytes, wide) : decodedNarrow(bytes, facts)) {
    if (text === '') continue;
    if (isFirst) text = text.replace(/^(\ufeff|\xef\xbb\xbf)+/, '');
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    [isFirst, afterReturn] = [false, text.endsWith('\r')];
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}

/** XML may name another encoding in its first line. Undefined if it does not. */
export function declaredText(bytes: Bytes, head: Buffer): AsyncIterable<string> | undefined {
  const declared = /^<\?xml[^>]{0,100}encoding *= *["']([\w-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  if (declared === undefined || /^utf/i.test(declared)) return undefined;
  let encoding = 'latin1';
  try {
    ({ encoding } = new TextDecoder(declared));
  } catch {
    // Its markup is ASCII all the same.
  }
  return decodedAs(bytes, encoding);
}

async function* decodedAs(bytes: Bytes, encoding: string): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** From the first line that is not UTF-8 it reads Latin-1, in which different bytes stay different letters. */
async function* decodedNarrow(bytes: Bytes, facts: ContentFacts): AsyncIterable<string> {
  let line = 1;
  const decode = (chunk: Buffer): string => {
    if (facts.encoding === 'other') return chunk.toString('latin1');
    const valid = isUtf8(chunk) ? chunk.length : startOfForeignLine(chunk);
    const text = chunk.toString('utf8', 0, valid);
    line += countLineEnds(text);
    if (valid === chunk.length) return text;
    Object.assign(facts, { encoding: 'other', foreignLine: line });
    return text + chunk.toString('latin1', valid);
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const next of bytes) {
    const chunk = rest.length === 0 ? next : Buffer.concat([rest, next]);
    const end = endOfWholeLetters(chunk);
    rest = chunk.subarray(end);
    yield decode(chunk.subarray(0, end));
  }
  yield decode(rest);
}

/** The last letter may go on in the next chunk. */
function endOfWholeLetters(chunk: Buffer): number {
  for (let at = chunk.length - 1; at >= Math.max(chunk.length - 3, 0); at--) {
    const byte = chunk[at] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return at;
  }
  return chunk.length;
}

function startOfForeignLine(chunk: Buffer): number {
  for (let start = 0; ;) {
    const end = chunk.indexOf(0x0a, start) + 1 || chunk.length;
    if (!isUtf8(chunk.subarray(start, end))) return start;
    start = end;
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) count += 1;
  return count;
}

/** A file's text as a fact: of bounded length, and with nothing that PostgreSQL refuses. */
export function asFact(text: string, length: number): string {
  const kept = text.length > length ? `${text.slice(0, length - 1)}…` : text;
  // Copied, or a slice would keep the whole chunk that it came from in memory.
  return Buffer.from(kept.replaceAll('\0', '\ufffd')).toString();
}
