import type { ContentFacts } from '#plugin';
import { figure, LIMITS, mebibytes, NotRead } from '../limits.js';
import { countLineEnds } from '../text/decoding.js';
import { type Dialect, openingOf, parse } from './dialect.js';
import { TableScan } from './table-scan.js';

const SAMPLE_LENGTH = 64 * 1024;
const SAMPLE_LINES = 5;
/** With tabs, a quotation mark that stays open for longer is taken for part of its value. */
const QUOTED_WITH_TABS = 256 * 1024;

/** Reads CSV or TSV as it streams by. */
class DelimitedReader {
  readonly scan = new TableScan(false);
  dialect: Dialect | undefined;
  row = 0;
  private held = '';
  private sampleLength = SAMPLE_LENGTH;

  constructor(private readonly usualDelimiter: string) {}

  push(text: string, more: boolean): void {
    this.held += text;
    this.dialect ??= this.open(more);
    if (!this.dialect) return;
    const { held, dialect, scan } = this;
    let parsed = parse(held, dialect, more);
    const staysOpen = more && held.length - parsed.meta.cursor > QUOTED_WITH_TABS;
    if (
      dialect.delimiter === '\t' &&
      (staysOpen || parsed.errors.some(({ row }) => !more || row < parsed.data.length))
    )
      parsed = parse(held, { ...dialect, fastMode: true }, more);
    const isUnclosed = parsed.errors.some(({ code }) => code === 'MissingQuotes');
    const unclosed = isUnclosed ? parsed.data.pop() : undefined;
    scan.foresee(held);
    for (const cells of parsed.data) scan.add(cells, ++this.row);
    this.held = held.slice(parsed.meta.cursor);

    if (unclosed) scan.fault('unclosed-quote', this.row + 1, unclosed.length);
    if (unclosed?.at(-1)?.trim().includes('\n'))
      throw new NotRead(`a quotation mark in row ${figure(this.row + 1)} is never closed`);
    if (this.held.length > LIMITS.rowLength)
      throw new NotRead(
        `row ${figure(this.row + 1)} is longer than ${mebibytes(LIMITS.rowLength)}, perhaps as a quotation mark is never closed`,
      );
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
  facts: ContentFacts,
): Promise<void> {
  const reader = new DelimitedReader(usualDelimiter);
  try {
    for await (const chunk of chunks) reader.push(chunk, true);
    reader.push('', false);
  } finally {
    facts.tables = [{ delimiter: reader.dialect?.delimiter.charAt(0), ...reader.scan.result() }];
  }
}
