import { buffer } from 'node:stream/consumers';
import { type ByteSource } from '../bytes/source.js';
import { HEAD_BYTES, typeOf } from '../file-type.js';
import { Damaged, NotRead } from '../limits.js';
import { extensionOf } from '../names.js';
import type { FirstRows, Glance } from '../needs.js';
import { Ration } from '../ration.js';
import { asFact, textOf } from '../text/decoding.js';
import { openingOf, parse } from './dialect.js';
import { type Cells, isBlank } from './header.js';
import { sheetsOf } from './workbook.js';

const [SHEETS, ROWS, COLUMNS, CELL_LENGTH] = [10, 20, 50, 200];
const SAMPLE_BYTES = 512 * 1024;

class Enough extends Error {}

/** The beginning of a table, for a person to look at. */
export async function firstRowsOf(name: string, source: ByteSource): Promise<Glance> {
  const head = await buffer(source.stream(0, HEAD_BYTES));
  const type = await typeOf(head);
  const sheets: FirstRows[] = [];
  try {
    if (!extensionOf(name).startsWith('xls')) {
      if (type !== 'text' && type !== 'empty') throw new NotRead('it is not plain text');
      return { sheets: [await ofDelimited(extensionOf(name) === 'tsv' ? '\t' : ',', head, source)] };
    }
    if (type !== 'zip') throw new NotRead('it is no workbook that can be opened');
    const all = await sheetsOf(source, new Ration(source.size));
    for (const sheet of all.slice(0, SHEETS)) {
      const rows: Cells[] = [];
      await sheet
        .read((cells) => {
          if (!isBlank(cells) && rows.push(cells) > ROWS) throw new Enough();
        })
        .catch((error: unknown) => {
          if (!(error instanceof Enough)) throw error;
        });
      sheets.push({ name: asFact(sheet.name, 100), ...cut(rows, false) });
    }
    if (all.length > SHEETS) throw new NotRead(`only the first ${String(SHEETS)} sheets are shown`);
    return { sheets };
  } catch (error) {
    if (error instanceof Damaged) return { sheets, damage: error.message };
    if (error instanceof NotRead) return { sheets, unread: error.message };
    throw error;
  }
}

async function ofDelimited(usualDelimiter: string, head: Buffer, source: ByteSource): Promise<FirstRows> {
  const more = source.size > SAMPLE_BYTES;
  let sample = '';
  for await (const text of textOf(source.stream(0, Math.min(source.size, SAMPLE_BYTES)), head, {}))
    sample += text;
  const { dialect, length } = openingOf(sample, more, usualDelimiter);
  return cut(
    parse(sample.slice(length), dialect, more).data.filter((cells) => !isBlank(cells)),
    more,
  );
}

function cut(rows: readonly Cells[], more: boolean): FirstRows {
  const shown = rows.slice(0, ROWS);
  return {
    rows: shown.map((cells) =>
      Array.from(cells.slice(0, COLUMNS), (cell: string | undefined) => asFact(cell ?? '', CELL_LENGTH)),
    ),
    isCut: more || rows.length > ROWS || shown.some(({ length }) => length > COLUMNS),
  };
}
