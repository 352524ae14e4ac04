import { isPersonal } from '../personal/patterns.js';

export type Cells = readonly string[];

const MOST_ABOVE_HEADER = 50;

export function isBlank(cells: Cells): boolean {
  for (const cell of cells) if (cell !== '' && cell.trim() !== '') return false;
  return true;
}

const filledIn = (cells: Cells): string[] => cells.map((cell) => cell.trim()).filter(Boolean);

/** A number, a date or a time. A year may well be a label. */
function isDatum(cell: string): boolean {
  return /^[-+.]?\d[\d.,:/ TZ+eE%-]{0,40}$/.test(cell) && !/^(1[5-9]|2[01])\d\d$/.test(cell);
}

export function looksLikeLabels(cells: Cells): boolean {
  return !filledIn(cells).some(isDatum);
}

/** Whether a table's first row holds values like those below it, so that it has no header. */
export function isValues(cells: Cells): boolean {
  const filled = filledIn(cells);
  const data = filled.filter(isDatum);
  const repeats = new Set(data).size < data.length && data.length >= filled.length / 2;
  const allData =
    data.length > 0 && filled.every((cell) => isDatum(cell) || /^(na|nan|null|\d{4})$/i.test(cell));
  return repeats || allData || filled.some(isPersonal);
}

/** The commonest number of cells, the greater of two that are as common, and the share of the rows that have it. */
export function usualWidth(rows: readonly Cells[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  const filled = rows.filter((cells) => !isBlank(cells));
  for (const { length } of filled) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [[width, count] = [0, 0]] = [...counts].sort(([a, x], [b, y]) => y - x || b - a);
  return { width, share: count / Math.max(filled.length, 1) };
}

/** The index of the header among a table's first rows. A title or notes above it are narrower than the table. */
export function headerAmong(rows: readonly Cells[]): number {
  const first = rows.findIndex((cells) => !isBlank(cells));
  // A short table may have fewer rows than there are notes above it.
  const { width } = usualWidth(rows.slice(Math.floor(rows.length / 2)));
  const isFull = (cells: Cells): boolean =>
    cells.length >= width && filledIn(cells).length > Math.max(1, width / 2);
  const full = rows.slice(0, MOST_ABOVE_HEADER).findIndex(isFull);
  const [candidate, next = []] = rows.slice(full);
  if (full <= first || !candidate) return first;

  const above = rows.slice(0, full);
  // A list of sentences or of "Doe, Jo" under one label.
  const isProse = candidate.slice(1).every((cell) => cell.startsWith(' ')) && looksLikeLabels(next);
  if (isProse) return first;
  if (width > 2 && above.every(({ length }) => length <= 1)) return full;
  if (!looksLikeLabels(candidate)) return first;
  const isTitle = above.every((cells) => filledIn(cells).length <= 1);
  if (!isTitle && next.length !== candidate.length) return first;
  const areNarrow = above.every((cells) => filledIn(cells).length <= Math.max(1, width / 2));
  return areNarrow || !looksLikeLabels(next) ? full : first;
}
