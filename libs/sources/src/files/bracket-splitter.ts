import { MAX_DOCUMENT_DEPTH } from '#rules';
import { type Piece, PieceBuffer, type Splitter } from './piece.js';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/**
 * Cuts JSON of any layout by pairing brackets. The items of a top-level array or of `hits.hits` become pieces
 * of their own, followed by what surrounded them, with the list left empty. After damage it resumes at the
 * next line that opens an object no further indented than the damaged one.
 */
export class BracketSplitter implements Splitter {
  private readonly outer = new PieceBuffer();
  private readonly inner = new PieceBuffer();
  private readonly brackets = new Uint8Array(MAX_DOCUMENT_DEPTH * 2);
  private pieces: Piece[] = [];
  private chunk: Buffer = Buffer.alloc(0);
  /** The chunk's bytes before this index are already in a buffer, or belong to no piece. */
  private kept = 0;

  private line = 1;
  /** Of the current line; counted only until its first token. */
  private indent = 0;
  private atLineStart = true;
  private afterCarriageReturn = false;

  private depth = 0;
  private previous = 0;
  private inString = false;
  private escaped = false;
  /** The start of the latest string near the top, and whether the open top-level member is `hits`. */
  private key = '';
  private inHits = false;

  /** Where the top-level value and the current item began; 0 while there is none. */
  private outerLine = 0;
  private itemLine = 0;
  private recordIndent = 0;
  /** The depth of the items that are being cut out; 0 outside their list. */
  private listDepth = 0;
  private items = 0;
  private damaged = false;

  push(chunk: Buffer): Piece[] {
    this.chunk = chunk;
    this.kept = 0;
    for (let index = 0; index < chunk.length; index++) {
      if (this.inString && !this.escaped && this.key.length > 4) index = skipText(chunk, index);
      const byte = chunk[index];
      if (byte === undefined) break;
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) this.endLine(byte, index);
      else if (this.inString) this.readString(byte);
      else if (byte === SPACE || byte === TAB) this.indent += Number(this.atLineStart);
      else this.readToken(byte, index);
      this.afterCarriageReturn = byte === CARRIAGE_RETURN;
    }
    this.keep(chunk.length);
    return this.pieces.splice(0);
  }

  end(): Piece[] {
    const aftermath = this.damaged ? 'no record could be found after it' : 'the text ends too soon';
    if (this.itemLine > 0) this.emitItem(aftermath);
    else if (this.outerLine > 0) {
      if (this.listDepth > 0) this.outerLine = this.line;
      this.emitOuter(this.depth > 0 || this.damaged ? aftermath : undefined);
    }
    return this.pieces.splice(0);
  }

  private endLine(byte: number, index: number): void {
    if (byte === CARRIAGE_RETURN || !this.afterCarriageReturn) this.line++;
    if (this.inString) this.damaged = true;
    this.inString = this.escaped = false;
    this.atLineStart = true;
    this.indent = 0;
    // Stray text between top-level values ends with its line.
    if (this.depth === 0 && this.outerLine > 0) {
      this.keep(index);
      this.emitOuter();
      this.damaged = false;
    }
  }

  private readString(byte: number): void {
    if (byte === QUOTE && !this.escaped) this.inString = false;
    else if (this.key.length <= 4) this.key += String.fromCharCode(byte);
    this.escaped = byte === BACKSLASH && !this.escaped;
  }

  private readToken(byte: number, index: number): void {
    if (this.outerLine === 0 && BYTE_ORDER_MARK.includes(byte)) return;
    const startsLine = this.atLineStart;
    this.atLineStart = false;
    if (this.depth > 0 && this.isMisplaced(byte)) this.damaged = true;
    if (this.damaged) {
      if (!startsLine || byte !== OPEN_OBJECT || this.indent > this.recordIndent) return;
      this.resume(index);
    }

    if (this.outerLine === 0) {
      this.kept = index;
      this.outerLine = this.line;
      this.recordIndent = this.indent;
    } else if (this.listDepth > 0 && this.depth === this.listDepth) {
      this.readBetweenItems(byte, index);
    }

    if (byte === QUOTE) {
      this.inString = true;
      this.key = this.listDepth === 0 && this.depth <= 2 ? '' : 'other';
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      this.open(byte, index);
    } else if ((byte === CLOSE_OBJECT || byte === CLOSE_LIST) && this.depth > 0 && --this.depth === 0) {
      this.keep(index + 1);
      this.emitOuter();
    }
    this.previous = byte;
  }

  private isMisplaced(byte: number): boolean {
    const open = this.brackets[this.depth - 1];
    // Brackets this deep are not remembered; such a piece is refused for its depth anyway.
    if (open === undefined) return false;
    if (byte === CLOSE_OBJECT) return open !== OPEN_OBJECT;
    if (byte === CLOSE_LIST || byte === COLON) return open !== (byte === COLON ? OPEN_OBJECT : OPEN_LIST);
    if (byte !== OPEN_OBJECT) return false;
    return open === OPEN_OBJECT
      ? this.previous !== COLON
      : this.previous !== COMMA && this.previous !== OPEN_LIST;
  }

  private readBetweenItems(byte: number, index: number): void {
    if (byte === COMMA || byte === CLOSE_LIST) {
      this.keep(index);
      if (this.itemLine > 0) this.emitItem();
      if (byte === CLOSE_LIST) this.listDepth = 0;
    } else if (this.itemLine === 0) {
      this.kept = index;
      this.itemLine = this.line;
      if (byte === OPEN_OBJECT) this.recordIndent = this.indent;
    }
  }

  private open(byte: number, index: number): void {
    const underHits = this.listDepth === 0 && this.key === 'hits' && this.previous === COLON;
    if (this.depth === 1) this.inHits = underHits && byte === OPEN_OBJECT;
    const holdsRecords = this.depth === 0 || (this.depth === 2 && this.inHits && underHits);
    this.brackets[this.depth++] = byte;
    if (byte === OPEN_LIST && holdsRecords) {
      this.keep(index + 1);
      this.listDepth = this.depth;
      this.items = 0;
    }
  }

  private resume(index: number): void {
    this.keep(index);
    const aftermath = `reading resumes at line ${this.line}`;
    if (this.listDepth > 0) this.emitItem(aftermath);
    else this.emitOuter(aftermath);
    this.depth = this.listDepth;
    this.damaged = false;
  }

  private keep(end: number): void {
    const part = this.chunk.subarray(this.kept, end);
    if (this.itemLine > 0) this.inner.add(part);
    else if (this.outerLine > 0 && this.listDepth === 0) this.outer.add(part);
    this.kept = end;
  }

  private emitItem(aftermath?: string): void {
    const line = this.itemLine || this.line;
    this.pieces.push({ bytes: this.inner.take(), line, item: ++this.items, aftermath });
    this.itemLine = 0;
  }

  private emitOuter(aftermath?: string): void {
    this.pieces.push({ bytes: this.outer.take(), line: this.outerLine, aftermath });
    this.outerLine = 0;
  }
}

/** Most bytes are inside strings, where only a quote, a backslash or a line end matters. */
function skipText(chunk: Buffer, from: number): number {
  let index = from;
  for (; index < chunk.length; index++) {
    const byte = chunk[index] ?? 0;
    if (byte === QUOTE || byte === BACKSLASH || byte < SPACE) break;
  }
  return index;
}
