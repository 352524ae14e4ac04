import Papa from 'papaparse';
import { headerAmong, looksLikeLabels, usualWidth } from './header.js';
import { SAMPLE_ROWS } from './table-scan.js';

export interface Dialect {
  delimiter: string;
  escapeChar: string;
}

export interface Parsed {
  data: string[][];
  errors: unknown[];
  meta: { cursor: number };
}

/** The rarer inside values comes first, and wins a tie. */
const DELIMITERS = ['\t', ';', ',', '|'];
const COMMENT = /^(#|%|\/\/|!|sep=.$)/;

/** With `more`, the last row is left for the next call. */
export type Parse = (text: string, more: boolean) => Parsed;

export function parserOf(dialect: Dialect, preview = 0): Parse {
  const parser = new Papa.Parser({ ...dialect, newline: '\n', preview });
  return (text, more) => parser.parse(text, 0, more) as Parsed;
}

export function parse(text: string, dialect: Dialect, more: boolean, preview = 0): Parsed {
  return parserOf(dialect, preview)(text, more);
}

export interface Opening {
  dialect: Dialect;
  /** The comments at the top: their number and their length. They need not keep to the rules on quotes. */
  lines: number;
  length: number;
}

/** How a table is written, from its first part. */
export function openingOf(sample: string, more: boolean, usual: string): Opening {
  let [lines, length, last] = [0, 0, ''];
  // As PANGAEA writes it.
  const blockEnds = sample.startsWith('/*') ? sample.indexOf('*/') : -1;
  for (let end = sample.indexOf('\n'); end !== -1; end = sample.indexOf('\n', length)) {
    const line = sample.slice(length, end);
    if (line !== '' && length > blockEnds && !COMMENT.test(line)) break;
    [lines, length, last] = [lines + 1, end + 1, line];
  }
  const body = sample.slice(length);
  const dialect = dialectOf(body, more, usual);
  // "#id,name" and "%cover,site" are headers, and "# Tides, 2020" is one only above values.
  const [first = []] = parse(body, dialect, false, 1).data;
  const [labels = []] = parse(last, dialect, false).data;
  const isNoRemark = /^[#%]\S/.test(last) && labels.every((label) => /^\S/.test(label));
  const fits = labels.length > 1 && labels.length === first.length && !last.startsWith('sep=');
  const isHeader = fits && (isNoRemark || !looksLikeLabels(first));
  return isHeader
    ? { dialect, lines: lines - 1, length: length - last.length - 1 }
    : { dialect, lines, length };
}

/** The delimiter that gives the steadiest width, and a header of that width. */
function dialectOf(body: string, more: boolean, usual: string): Dialect {
  let best = { dialect: { delimiter: usual, escapeChar: '"' }, score: 0 };
  // With this one, a quoted value may follow a space.
  for (const delimiter of [...DELIMITERS, ...(body.includes(', "') ? [', '] : [])]) {
    for (const escapeChar of body.includes('\\"') ? ['"', '\\'] : ['"']) {
      const dialect = { delimiter, escapeChar };
      const { data, errors } = parse(body, dialect, more, SAMPLE_ROWS);
      const at = headerAmong(data);
      const header = data[at] ?? [];
      if (header.length < 2) continue;
      const { width, share } = usualWidth(data.slice(at));
      const fit =
        (width > 1 ? share : 0.01) + Number(header.length === width) / 2 + Number(errors.length === 0) / 4;
      // A title that makes a delimiter fit is a worse sign than a header in the first row.
      const score = fit - Number(at > 0) / 100 + (Math.min(width, 5) / 1e4) * Number(looksLikeLabels(header));
      if (score > best.score) best = { dialect, score };
    }
  }
  return best.dialect;
}
