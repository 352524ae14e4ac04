export const count = (number) => Math.round(number).toLocaleString('en');
export const milliseconds = (ms) => (ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toFixed(2)} s`);
export const megabytes = (bytes) => `${count(bytes / 1e6)} MB`;
export const perSecond = (rate) => `${count(rate)}/s`;

/** A line of the table. `show` writes a figure with its unit; one with no bound only informs. */
export function compare(work, ours, beside, show, { atMost, atLeast } = {}) {
  const ratio = ours / beside;
  const line = {
    work,
    ours: show(ours),
    beside: show(beside),
    ratio: ratio.toFixed(2),
    figures: { ours, beside, ratio },
  };
  if (atMost !== undefined) return { ...line, target: `≤ ${atMost}`, met: ratio <= atMost };
  if (atLeast !== undefined) return { ...line, target: `≥ ${atLeast}`, met: ratio >= atLeast };
  return line;
}

export function table(lines) {
  const rows = [
    ['Work, beside what', 'Ours', 'Beside', 'Ratio', 'Target', ''],
    ...lines.map(({ work, ours, beside = '', ratio = '', target = '', met }) => [
      ...[work, ours, beside, ratio, target],
      target && (met ? 'met' : 'MISSED'),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell, column) => cell[column >= 1 && column <= 3 ? 'padStart' : 'padEnd'](widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A line whose target is a figure, not a ratio. */
export function under(work, ours, limit, show) {
  return { work, ours: show(ours), target: `< ${show(limit)}`, met: ours < limit, figures: { ours } };
}

/** Memory counts as flat within this bound, which leaves room for the timing of garbage collection. */
export const FLAT = { atMost: 1.25 };

/** The same line of several runs as one, with the range of each figure. It is met only if every run met it. */
export function overRuns(lines) {
  const rangeOf = (field) => {
    const figures = lines.toSorted((a, b) => a.figures[field] - b.figures[field]).map((line) => line[field]);
    return figures[0] === figures.at(-1) ? figures[0] : `${figures[0]} to ${figures.at(-1)}`;
  };
  const ranges = Object.keys(lines[0].figures).map((field) => [field, rangeOf(field)]);
  return { ...lines[0], ...Object.fromEntries(ranges), met: lines.every(({ met }) => met !== false) };
}
