import { isPersonal } from '../personal/patterns.js';

export type Cells = readonly string[];

const MOST_ABOVE_HEADER = 150;
/** A row that has one of these is a header, whatever else it looks like. */
const COMMON_LABEL =
  /^(\w{0,12}[_ ])?(id|name|site|station|sample|subject|date|time|year|e-?mail|country|species|gene|label|value|wavelength)$/i;

export function isBlank(cells: Cells): boolean {
  for (const cell of cells) if (cell !== '' && cell.trim() !== '') return false;
  return true;
}

const filledIn = (cells: Cells): string[] => cells.map((cell) => cell.trim()).filter(Boolean);
const hasCommonLabel = (cells: Cells): boolean => filledIn(cells).some((cell) => COMMON_LABEL.test(cell));

/** A number, a date, a time or a phone number. A year may well be a label. */
function isDatum(cell = ''): boolean {
  return /^\s?[-+.(]{0,2}\d[\d.,:/ TZ+eE%()-]{0,40}$/.test(cell) && !/^\s?(1[5-9]|2[01])\d\d$/.test(cell);
}

export function looksLikeLabels(cells: Cells): boolean {
  return !filledIn(cells).some(isDatum);
}

/** Whether a table's first row holds values like those below it. It is then never kept, as it may be personal. */
export function isValues(cells: Cells, below: readonly Cells[]): boolean {
  const filled = filledIn(cells);
  if (filled.some(isPersonal)) return true;
  if (hasCommonLabel(cells)) return false;
  if (!looksLikeLabels(cells) && filled.every((cell) => isDatum(cell) || /^(na|nan|null|\d{4})$/i.test(cell)))
    return true;
  // Files that were joined repeat their header.
  const others = below.slice(0, 20).filter((row) => row.some((cell, at) => cell !== cells[at]));
  const isAlike = (cell: string, at: number): boolean =>
    others.some((row) => (isDatum(cell) ? isDatum(row[at]) : cell.trim() !== '' && row[at] === cell));
  return cells.some(isAlike);
}

/** The commonest number of cells, the greater of two that are as common, and the share of the rows that have it. */
export function usualWidth(rows: readonly Cells[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  const filled = rows.filter((cells) => !isBlank(cells));
  for (const { length } of filled) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [[width, count] = [0, 0]] = [...counts].sort(([a, x], [b, y]) => y - x || b - a);
  return { width, share: count / Math.max(filled.length, 1) };
}

/** The index of the header among a table's first rows, which may begin with a title or notes. */
export function headerAmong(rows: readonly Cells[]): number {
  const first = rows.findIndex((cells) => !isBlank(cells));
  const filled = rows.filter((cells) => !isBlank(cells));
  // A short table may have fewer rows than there are notes above it.
  const { width } = usualWidth(filled.slice(Math.floor(filled.length / 2)));
  const top = rows.slice(0, MOST_ABOVE_HEADER + 1);
  return (
    belowSettings(top, width) ??
    belowWiderNote(top, first, width) ??
    belowNarrowNotes(top, first, width) ??
    first
  );
}

/** An instrument lists its settings, leaves a line empty, and gives a table of numbers. */
function belowSettings(rows: readonly Cells[], width: number): number | undefined {
  const numbers = rows.findIndex(([cell]) => isDatum(cell));
  const [gap, header] = rows.slice(Math.max(numbers - 2, 0));
  const fits = numbers > 2 && gap && isBlank(gap) && header?.length === width && looksLikeLabels(header);
  return fits && rows.slice(0, numbers - 1).every((cells) => filledIn(cells).length <= 2)
    ? numbers - 1
    : undefined;
}

/** A logger's first line describes the station. */
function belowWiderNote(rows: readonly Cells[], first: number, width: number): number | undefined {
  const [note = [], header = [], ...rest] = rows.slice(first);
  const fits = width > 1 && note.length > width && !hasCommonLabel(note) && filledIn(header).length === width;
  return fits && looksLikeLabels(header) && !rest.slice(0, 4).every(looksLikeLabels) ? first + 1 : undefined;
}

function belowNarrowNotes(rows: readonly Cells[], first: number, width: number): number | undefined {
  const isNarrow = (cells: Cells): boolean => filledIn(cells).length <= Math.max(1, width / 2);
  const full = rows.findIndex((cells) => cells.length >= width && !isNarrow(cells));
  const [candidate, next = []] = rows.slice(full);
  if (full <= first || !candidate) return undefined;

  const above = rows.slice(first, full);
  // A list of sentences or of "Doe, Jo" under one label.
  if (candidate.slice(1).every((cell) => cell.startsWith(' ')) && looksLikeLabels(next)) return undefined;
  if (width > 2 && above.every(({ length }) => length <= 1)) return full;
  // A header that lacks labels.
  if (
    !looksLikeLabels(candidate) ||
    (above.some(hasCommonLabel) && !hasCommonLabel(candidate) && looksLikeLabels(next))
  )
    return undefined;
  const isTitle = above.every((cells) => filledIn(cells).length <= 1);
  if (!isTitle && next.length !== candidate.length) return undefined;
  return above.every(isNarrow) || !looksLikeLabels(next) ? full : undefined;
}
