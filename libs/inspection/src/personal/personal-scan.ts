import type { PersonalValues } from '#plugin';
import { LIMITS } from '../limits.js';
import { CHECKED_LENGTH, checkedNumberIn, hasEmail, ibanIn, MAY_HAVE_IBAN } from './patterns.js';

interface Sightings extends PersonalValues {
  /** Those that have the shape, and a wrong checksum. */
  misses: number;
  /** One of them is not just a run of digits. */
  isSure: boolean;
}

const MOST_REPORTED = 20;
const SURE_BY_NUMBER = 3;

/** Finds the columns of a table that hold personal values. */
export class PersonalScan {
  private readonly columns = new Map<string, Sightings>();
  private emails = true;
  private ibans = true;

  /** Tells it the text of the next rows, so that it need not search each cell for what is in none. */
  foresee(text: string): void {
    this.emails = text.includes('@');
    this.ibans = MAY_HAVE_IBAN.test(text);
  }

  add(cells: readonly string[], row: number): void {
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at] ?? '';
      if (this.emails && cell.length > 5 && hasEmail(cell)) this.note('email', at, row, true, true);
      if (cell.length < CHECKED_LENGTH.least) continue;
      const iban = this.ibans ? ibanIn(cell) : undefined;
      if (iban !== undefined) this.note('iban', at, row, iban, true);
      const number = cell.length <= CHECKED_LENGTH.most ? checkedNumberIn(cell) : undefined;
      if (number) this.note(number[0], at, row, number[1], /\D/.test(cell));
    }
  }

  /** One number in ten passes a checksum by chance, so a column counts only if nearly all of its numbers do. */
  result(labels: readonly string[]): PersonalValues[] {
    const isTelling = ({ column = 0 }: Sightings): boolean =>
      /card|karte|carte|tarjeta|^cc/i.test(labels[column - 1] ?? '');
    return [...this.columns.values()]
      .filter(({ kind, count, misses }) => count > 0 && count >= misses * (kind === 'iban' ? 1 : 4))
      .filter((each) => each.isSure || each.count >= SURE_BY_NUMBER || isTelling(each))
      .slice(0, MOST_REPORTED)
      .map(({ kind, row, column, count }) => ({ kind, row, column, count }));
  }

  private note(kind: PersonalValues['kind'], at: number, row: number, holds: boolean, isSure: boolean): void {
    const key = `${kind} ${String(at)}`;
    let seen = this.columns.get(key);
    if (!seen && this.columns.size >= 10 * LIMITS.labels) return;
    if (!seen)
      this.columns.set(key, (seen = { kind, row, column: at + 1, count: 0, misses: 0, isSure: false }));
    if (!holds) seen.misses += 1;
    else if (seen.count++ === 0) seen.row = row;
    seen.isSure ||= holds && isSure;
  }
}

/** An address or two in a text are most likely its author's. */
export async function personalInText(chunks: AsyncIterable<string>): Promise<PersonalValues[]> {
  const scan = new PersonalScan();
  const add = (text: string, row: number): void => {
    for (const part of text.includes('@') ? text.split(/[\t,;]| (?=[^\s@]{1,64}@)/) : [text])
      scan.add([part], row);
  };
  let [rest, line] = ['', 0];
  for await (const chunk of chunks) {
    const text = rest + chunk;
    const lines = text.split('\n');
    rest = lines.pop() ?? '';
    scan.foresee(text);
    for (const each of lines) add(each, ++line);
    if (rest.length < LIMITS.rowLength) continue;
    add(rest, line + 1);
    rest = '';
  }
  add(rest, line + 1);
  return scan
    .result([])
    .filter(({ kind, count }) => kind !== 'email' || count >= SURE_BY_NUMBER)
    .map(({ kind, row, count }) => ({ kind, row, count }));
}
