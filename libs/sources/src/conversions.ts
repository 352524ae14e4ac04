import { counted, shorten } from '#rules';
import type { Entry } from './files/entries.js';

const MOST_FIELDS = 20;
const MOST_CAVEATS = 10;
const LONGEST_FIELD = 60;

interface Tally {
  firstSource: string;
  count: number;
  leftOut: Set<string>;
  caveats: Set<string>;
}

/** Keeps one more than is shown, to know that there are more. */
function gather(kept: Set<string>, items: string[], most: number): void {
  for (const item of items) if (kept.size <= most) kept.add(item);
}

function shown(kept: Set<string>, most: number, more: string): string[] {
  return [...kept].map((item, index) => (index < most ? item : more));
}

/** Sums up what was converted in one source, so that a dump of many records gets one remark. */
export class Conversions {
  private readonly byFormat = new Map<string, Tally>();

  add(entries: Entry[]): void {
    for (const entry of entries) {
      if ('fault' in entry || !entry.conversion) continue;
      const { format, leftOut, caveats } = entry.conversion;
      const tally = this.byFormat.get(format) ?? {
        firstSource: entry.source,
        count: 0,
        leftOut: new Set(),
        caveats: new Set(),
      };
      this.byFormat.set(format, tally);
      tally.count++;
      gather(tally.leftOut, leftOut, MOST_FIELDS);
      gather(tally.caveats, caveats, MOST_CAVEATS);
    }
  }

  remarks(source: string): string[] {
    return [...this.byFormat].map(([format, { firstSource, count, leftOut, caveats }]) => {
      const fields = shown(leftOut, MOST_FIELDS, 'and more').map((field) => shorten(field, LONGEST_FIELD));
      return [
        `${count === 1 ? firstSource : source}: converted ${counted(count, 'record')} from ${format}`,
        ...(fields.length > 0 ? [`Left out: ${fields.join(', ')}`] : []),
        ...shown(caveats, MOST_CAVEATS, 'And more'),
      ].join('. ');
    });
  }
}
