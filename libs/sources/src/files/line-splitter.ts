import { type Piece, PieceBuffer, type Splitter } from './piece.js';

const LINE_FEED = 0x0a;

/** Cuts JSON Lines at each line end. */
export class LineSplitter implements Splitter {
  private readonly pending = new PieceBuffer();
  private line = 1;

  push(chunk: Buffer): Piece[] {
    const pieces: Piece[] = [];
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end !== -1; end = chunk.indexOf(LINE_FEED, start)) {
      this.pending.add(chunk.subarray(start, end));
      pieces.push({ bytes: this.pending.take(), line: this.line++ });
      start = end + 1;
    }
    this.pending.add(chunk.subarray(start));
    return pieces;
  }

  end(): Piece[] {
    return [{ bytes: this.pending.take(), line: this.line }];
  }
}
