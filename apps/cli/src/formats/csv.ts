import { stringify } from 'csv-stringify/sync';
import type { Verdict } from '#verdicts';
import { harmless } from '../text.js';
import { describeValues, type Format, type Presentation, titleOf } from './format.js';

export const COLUMNS = ['id', 'source', 'title', 'rule_id', 'severity', 'field', 'message', 'values'];

export function toCsv(rows: string[][]): string {
  // Spreadsheets ignore spaces before a formula, and in many locales start a new cell at a bare semicolon.
  const cells = rows.map((row) => row.map((cell) => harmless(cell).trim()));
  return stringify(cells, { escape_formulas: true, quoted_match: ';' });
}

export function rowsOf(verdict: Verdict, { word }: Presentation): string[][] {
  const subject = [verdict.id ?? '', verdict.source, titleOf(verdict.record)];
  return [
    ...verdict.diagnostics.map((diagnostic) => [
      ...subject,
      diagnostic.rule_id,
      diagnostic.severity,
      diagnostic.error_path[0],
      word(diagnostic.message),
      describeValues(diagnostic).join(' | '),
    ]),
    ...verdict.skipped.map(({ rule_id, reason }) => [...subject, rule_id, 'skipped', '', reason, '']),
  ];
}

export const csv: Format = {
  start: () => toCsv([COLUMNS]),
  record: (verdict, view) => toCsv(rowsOf(verdict, view)),
};
