import type { ContentFacts } from '#plugin';
import { figure, LIMITS, mebibytes, NotRead } from '../limits.js';
import { countLineEnds } from '../text/decoding.js';
import { type Dialect, openingOf, type Parse, parserOf } from './dialect.js';
import { LONGEST_QUOTATION, parseDespiteQuotes } from './stray-quotes.js';
import type { TableScan } from './table-scan.js';

const SAMPLE_LENGTH = 64 * 1024;
const SAMPLE_LINES = 5;

/** Reads CSV or TSV as it streams by. */
class DelimitedReader {
  dialect: Dialect | undefined;
  row = 0;
  private parse: Parse | undefined;
  private held = '';
  private sampleLength = SAMPLE_LENGTH;

  constructor(
    private readonly usualDelimiter: string,
    private readonly scan: TableScan,
  ) {}

  push(text: string, more: boolean): void {
    this.held += text;
    this.dialect ??= this.open(more);
    if (!this.dialect) return;
    const { held, dialect, scan } = this;
    const { data, errors, meta } = (this.parse ??= parserOf(dialect))(held, more);
    scan.foresee(held);
    if (errors.length > 0 || held.length - meta.cursor > LONGEST_QUOTATION)
      this.pushDespiteQuotes(dialect, more);
    else {
      for (const cells of data) scan.add(cells, ++this.row);
      this.held = held.slice(meta.cursor);
    }
    if (this.held.length > LIMITS.rowLength)
      throw new NotRead(`row ${figure(this.row + 1)} is longer than ${mebibytes(LIMITS.rowLength)}`);
  }

  private pushDespiteQuotes(dialect: Dialect, more: boolean): void {
    const { rows, cursor } = parseDespiteQuotes(this.held, dialect, more);
    for (const { cells, unclosed } of rows) {
      this.scan.add(cells, ++this.row);
      // Between tabs a quotation mark is an ordinary character to most programs.
      if (unclosed && dialect.delimiter !== '\t') this.scan.fault('unclosed-quote', this.row, unclosed);
    }
    this.held = this.held.slice(cursor);
  }

  /** The sample is cut at a set length, so that the dialect does not depend on how the chunks came. */
  private open(more: boolean): Dialect | undefined {
    for (; !more || this.held.length > this.sampleLength; this.sampleLength *= 2) {
      const sample = this.held.slice(0, this.sampleLength);
      const isPart = sample.length < this.held.length;
      const { dialect, lines, length } = openingOf(sample, isPart, this.usualDelimiter);
      if (isPart && countLineEnds(sample) - lines < SAMPLE_LINES && sample.length < LIMITS.rowLength)
        continue;
      this.row = lines;
      this.held = this.held.slice(length);
      return dialect;
    }
    return undefined;
  }
}

/** What was read before a limit is kept in `facts`. */
export async function readDelimited(
  chunks: AsyncIterable<string>,
  usualDelimiter: string,
  scan: TableScan,
  facts: ContentFacts,
): Promise<void> {
  const reader = new DelimitedReader(usualDelimiter, scan);
  try {
    for await (const chunk of chunks) reader.push(chunk, true);
    reader.push('', false);
  } finally {
    facts.tables = [{ delimiter: reader.dialect?.delimiter.charAt(0), ...scan.result() }];
  }
}
