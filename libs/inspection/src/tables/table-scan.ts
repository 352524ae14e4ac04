import type { TableFacts, TableFault } from '#plugin';
import { LIMITS } from '../limits.js';
import { PersonalScan } from '../personal/personal-scan.js';
import { asFact } from '../text/decoding.js';
import { type Cells, headerAmong, isBlank, isValues } from './header.js';

export const SAMPLE_ROWS = 300;
const LABEL_LENGTH = 100;

/** Takes a table's rows in order, and keeps its shape and its faults. */
export class TableScan {
  private readonly personal: PersonalScan | undefined;
  private readonly faults = new Map<TableFault['kind'], TableFault>();
  /** The first rows wait here until the header is known. */
  private sample: { cells: Cells; row: number }[] | undefined = [];
  private labels: string[] = [];
  private width = 0;
  private rows = 0;
  /** The last that was not an empty line. Empty lines are a fault only once something follows them. */
  private lastRow = 0;
  private isHeaded = false;
  /** A sheet's columns without a label, and the header's row. They are margins until a value turns up in them. */
  private readonly unlabelled = new Map<number, number>();

  /** A sheet stores no empty cells, so none can be missing, and its table may start in any column. */
  constructor(
    private readonly isSheet: boolean,
    seeksPersonal = true,
  ) {
    this.personal = seeksPersonal ? new PersonalScan() : undefined;
  }

  foresee(text: string): void {
    if (!this.sample) this.personal?.foresee(text);
  }

  add(cells: Cells, row: number): void {
    if (cells.length <= 1 && isBlank(cells)) return;
    if (!this.sample) this.addBelowHeader(cells, row);
    else if (this.sample.push({ cells, row }) === SAMPLE_ROWS) this.settleHeader();
  }

  fault(kind: TableFault['kind'], row: number, column?: number, count = 1): void {
    const known = this.faults.get(kind);
    if (known) known.count += count;
    else this.faults.set(kind, { kind, row, column, count });
  }

  result(): TableFacts {
    this.settleHeader();
    const { labels, width: columns, rows } = this;
    return {
      labels,
      columns,
      rows,
      faults: [...this.faults.values()],
      personal: this.personal?.result(labels) ?? [],
    };
  }

  private settleHeader(): void {
    const { sample } = this;
    if (!sample) return;
    this.sample = undefined;
    const margin = this.isSheet ? Math.min(...sample.map(({ cells }) => cells.findIndex(Boolean))) : 0;
    // Empty lines are not in the sample, but tell where a table starts.
    const spaced = sample.flatMap((each, index) =>
      each.row > (sample[index - 1]?.row ?? 0) + 1 ? [undefined, each] : [each],
    );
    const header = spaced[headerAmong(spaced.map((each) => each?.cells.slice(margin) ?? []))];
    if (!header) return;
    const at = sample.indexOf(header);
    this.width = header.cells.length;
    this.isHeaded = !isValues(
      header.cells,
      sample.slice(at + 1).map(({ cells }) => cells),
    );
    this.lastRow = this.isHeaded ? header.row : header.row - 1;
    if (this.isHeaded) this.takeLabels(header.cells, header.row);
    for (const { cells, row } of sample.slice(this.isHeaded ? at + 1 : at)) this.addBelowHeader(cells, row);
  }

  private takeLabels(cells: Cells, row: number): void {
    const labels = cells.map((cell) => cell.trim());
    const seen = new Set<string>();
    for (const [at, label] of labels.entries()) {
      if (seen.has(label)) this.fault('duplicate-label', row, at + 1);
      else if (label !== '') seen.add(label);
      else if (this.isSheet) this.unlabelled.set(at, row);
      else this.fault('blank-label', row, at + 1);
    }
    this.labels = labels.slice(0, LIMITS.labels).map((label) => asFact(label, LABEL_LENGTH));
  }

  private addBelowHeader(cells: Cells, row: number): void {
    const { width, lastRow } = this;
    const gap = row - lastRow - 1;
    // In one column an empty line is an empty cell, and a comma is part of the value.
    const hasColumns = width > 1;
    if (gap > 0 && hasColumns) this.fault('blank-row', lastRow + 1, undefined, gap);
    this.lastRow = row;
    if (isBlank(cells)) {
      if (hasColumns) this.fault('blank-row', row);
      return;
    }
    if (cells.length !== width && hasColumns) {
      if (!this.isSheet && /^#(?!\d)/.test(cells[0] ?? '')) return;
      if (cells.length < width && !this.isSheet) this.fault('missing-cell', row, cells.length + 1);
      if (cells.length > width && (this.isHeaded || !this.isSheet))
        this.fault(
          'extra-cell',
          row,
          this.isSheet ? cells.findIndex((cell, at) => at >= width && cell) + 1 : width + 1,
        );
    }
    if (this.unlabelled.size > 0) this.findUnlabelledValues(cells);
    this.rows += 1;
    this.personal?.add(cells, row);
  }

  private findUnlabelledValues(cells: Cells): void {
    for (const [at, row] of this.unlabelled) {
      if (at >= cells.length) break;
      if (!cells[at]) continue;
      this.fault('blank-label', row, at + 1);
      this.unlabelled.delete(at);
    }
  }
}
