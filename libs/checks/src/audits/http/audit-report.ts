import { stringify } from 'csv-stringify/sync';
import { Invalid } from '#kernel';
import type { RecordFindings } from '../audit-findings.js';
import { type FindingView, presentFinding } from './audit-views.js';

type Line = FindingView & { id: string; title: string; revision_id: number };

interface ReportFormat {
  extension: string;
  type: string;
  start: string;
  write(lines: Line[]): string;
}

const COLUMNS = [
  'id',
  'title',
  'revision_id',
  'config_id',
  'check_id',
  'rule_id',
  'severity',
  'field',
  'message',
] as const;

const JSON_LINES: ReportFormat = {
  extension: 'jsonl',
  type: 'application/x-ndjson; charset=utf-8',
  start: '',
  write: (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join(''),
};

const CSV: ReportFormat = {
  extension: 'csv',
  type: 'text/csv; charset=utf-8',
  start: toCsv([[...COLUMNS, 'values']]),
  write: (lines) =>
    toCsv(
      lines.map((line) => [...COLUMNS.map((column) => String(line[column] ?? '')), describeValues(line)]),
    ),
};

/** `?format=` decides; without it, the Accept header does. */
export function reportFormat(name: string | undefined, accept = ''): ReportFormat {
  if (name === undefined)
    return /\btext\/csv\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(accept) ? CSV : JSON_LINES;
  const format = [JSON_LINES, CSV].find(({ extension }) => extension === name);
  if (!format) throw Invalid.field('format', 'format must be one of: jsonl, csv.');
  return format;
}

/** One line for each finding. */
export async function* writeReport(
  format: ReportFormat,
  pages: AsyncIterable<RecordFindings[]>,
  languages: readonly string[],
): AsyncGenerator<string> {
  yield format.start;
  for await (const records of pages) {
    yield format.write(
      records.flatMap(({ id, title, revision, findings }) =>
        findings.map((finding) => ({
          id,
          title,
          revision_id: revision,
          ...presentFinding(finding, languages),
        })),
      ),
    );
  }
}

function toCsv(rows: string[][]): string {
  // Spreadsheets ignore spaces before a formula, and in many locales start a new cell at a bare semicolon.
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}+/gu, ' ').trim()));
  return stringify(cells, { escape_formulas: true, quoted_match: ';' });
}

function describeValues({ values }: Line): string {
  return values
    .map(({ path, value, missing, omitted }) => {
      if (missing) return `${path} is missing`;
      return omitted ? `${path} is too long to show` : `${path} = ${JSON.stringify(value)}`;
    })
    .join(' | ');
}
