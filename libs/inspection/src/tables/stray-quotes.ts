import type { Dialect } from './dialect.js';

/** A quotation that is longer than this is taken to be never closed. */
export const LONGEST_QUOTATION = 1024 * 1024;

export interface Row {
  cells: string[];
  /** The column of a quotation mark that is never closed. */
  unclosed?: number;
}

/**
 * For text whose quotation marks are not as they should be. The parser would go on to the next mark that fits, and hide all
 * the rows between; here a stray mark costs only its own cell. With `more`, the last row is left for the next call.
 */
export function parseDespiteQuotes(
  text: string,
  dialect: Dialect,
  more: boolean,
): { rows: Row[]; cursor: number } {
  const rows: Row[] = [];
  const cellEnd = new RegExp(`${dialect.delimiter.replace('|', '\\|')}|\\n|$`, 'g');
  let [row, cursor]: [Row, number] = [{ cells: [] }, 0];
  for (let at = 0; at < text.length || row.cells.length > 0;) {
    const isQuoted = text[at] === '"';
    const close = isQuoted ? closingQuote(text, at, dialect.escapeChar) : -1;
    if (isQuoted && close === -1 && more && text.length - at <= LONGEST_QUOTATION) break;
    const endFrom = (from: number): RegExpExecArray => (
      (cellEnd.lastIndex = from),
      cellEnd.exec(text) as RegExpExecArray
    );
    let end = endFrom(Math.max(close, at));
    if (end[0] === '' && more) break;
    const quoted = close === -1 ? '' : text.slice(at + 1, close);
    const isProper = close !== -1 && text.slice(close + 1, end.index).trim() === '';
    if (isQuoted && !isProper && (close === -1 || quoted.includes('\n'))) {
      row.unclosed ??= row.cells.length + 1;
      end = endFrom(at);
    }
    row.cells.push(isProper ? quoted.replaceAll(`${dialect.escapeChar}"`, '"') : text.slice(at, end.index));
    at = end.index + end[0].length;
    if (end[0] === dialect.delimiter) continue;
    rows.push(row);
    [row, cursor] = [{ cells: [] }, at];
  }
  return { rows, cursor };
}

function closingQuote(text: string, open: number, escapeChar: string): number {
  for (
    let at = text.indexOf('"', open + 1);
    at !== -1 && at - open <= LONGEST_QUOTATION;
    at = text.indexOf('"', at + 1)
  ) {
    if (escapeChar === '"' && text[at + 1] === '"') at += 1;
    else if (escapeChar === '"' || text[at - 1] !== escapeChar) return at;
  }
  return -1;
}
