import { describeNonJson, isCff, nameTextFormat, OtherFormat, SNIFFED_BYTES, startOf } from '#interchange';
import { MAX_DOCUMENT_BYTES } from '#rules';
import { BracketSplitter } from './bracket-splitter.js';
import { CffSplitter } from './citation.js';
import { LineSplitter } from './line-splitter.js';
import type { Piece, Splitter } from './piece.js';

const LINES_TO_SNIFF = 50;
const ENOUGH_TO_NAME = 4096;

function isWholeObject(line: string): boolean {
  if (!line.startsWith('{') || !line.endsWith('}')) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

/** Picks a splitter by the start of a file, or none yet if it takes more text to tell. */
function splitterFor(head: Buffer, atEnd: boolean, name: string): Splitter | undefined {
  const opening = startOf(head);
  // After a mere part of a byte-order mark, it may still be JSON.
  if ((atEnd || opening.length > 2) && isCff(opening, name)) return new CffSplitter();
  const format = nameTextFormat(opening);
  // What marks a kind of XML may come after the first line.
  if (format && (atEnd || head.length >= ENOUGH_TO_NAME)) throw new OtherFormat(format);
  if (format) return undefined;

  const text = head.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const lines = (text.match(/[^\n]+\n?/g) ?? [])
    .filter((line) => (atEnd || line.endsWith('\n')) && /\S/.test(line))
    .slice(0, LINES_TO_SNIFF)
    .map((line) => line.trimEnd());
  const complete = atEnd && lines.length < LINES_TO_SNIFF;

  // Inside a larger document, a whole object on one line is always followed by a comma or a closing bracket.
  // Indented lines don't count, or a missing comma would turn a record's creators into records.
  const standsAlone = (line: string, index: number): boolean => {
    const next = lines[index + 1];
    if (index === 0) return isWholeObject(line.trimStart());
    return (next === undefined ? complete : !/^\s*[,\]}]/.test(next)) && isWholeObject(line);
  };
  if (/^\s*\[\s*[{\]]/.test(text)) return new BracketSplitter();
  if (lines.some(standsAlone)) return new LineSplitter();
  if (!atEnd && lines.length < LINES_TO_SNIFF && head.length <= MAX_DOCUMENT_BYTES) return undefined;

  const start = text.trimStart();
  if (start === '' || /^[{[]/.test(start) || lines.some((line) => /^\s*(\[$|\[?\{\s*("|$))/.test(line))) {
    return new BracketSplitter();
  }
  // A CITATION.cff with sorted keys has its `cff-version` after all the authors.
  if (!atEnd && head.length < SNIFFED_BYTES) return undefined;
  throw new OtherFormat(describeNonJson(start));
}

/** Cuts a file of any supported shape into pieces, a batch for each chunk. */
export async function* split(bytes: AsyncIterable<Buffer>, name: string): AsyncGenerator<Piece[]> {
  const head: Buffer[] = [];
  let headBytes = 0;
  let nextLook = 0;
  let splitter: Splitter | undefined;
  for await (const chunk of bytes) {
    head.push(chunk);
    if (splitter === undefined) {
      headBytes += chunk.length;
      if (headBytes < nextLook) continue;
      // Looking again only when the head has doubled keeps a very long first line cheap.
      nextLook = Math.min(headBytes * 2, MAX_DOCUMENT_BYTES + 1);
      splitter = splitterFor(Buffer.concat(head), false, name);
      if (splitter === undefined) continue;
    }
    for (const held of head.splice(0)) yield splitter.push(held);
  }
  splitter ??= splitterFor(Buffer.concat(head), true, name) ?? new BracketSplitter();
  for (const held of head) yield splitter.push(held);
  yield splitter.end();
}
