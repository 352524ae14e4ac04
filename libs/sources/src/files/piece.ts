import { MAX_DOCUMENT_BYTES } from '#rules';

/** A stretch of a file that should hold one JSON value. */
export interface Piece {
  /** Absent when the piece is over the size limit. */
  bytes: Buffer | undefined;
  line: number;
  /** Its place in an array or among a search's hits, from 1. */
  item?: number;
  /** Set when its brackets or quotes do not pair up: what became of the text after it. */
  aftermath?: string;
  /** It is not JSON, but the whole of a CITATION.cff. */
  isCff?: true;
}

export interface Splitter {
  push(chunk: Buffer): Piece[];
  end(): Piece[];
}

const CARRIAGE_RETURN = 0x0d;

/** Gathers a piece across chunks. Past the size limit it keeps nothing, so memory stays flat. */
export class PieceBuffer {
  private parts: Buffer[] = [];
  private size = 0;

  add(part: Buffer): void {
    this.size += part.length;
    // The one byte of slack is for the CR of a CRLF.
    if (this.size > MAX_DOCUMENT_BYTES + 1) this.parts = [];
    else if (part.length > 0) this.parts.push(part);
  }

  take(): Buffer | undefined {
    const { parts, size } = this;
    this.parts = [];
    this.size = 0;
    const bytes = parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
    return size <= MAX_DOCUMENT_BYTES || bytes.at(-1) === CARRIAGE_RETURN ? bytes : undefined;
  }
}
