import type { ContentFacts, TableFacts } from '#plugin';
import { readZipEntries } from '../archives/zip-content.js';
import { zipEntries, type ZipEntry } from '../archives/zip-directory.js';
import { Cursor, withCursor } from '../bytes/cursor.js';
import type { ByteSource } from '../bytes/source.js';
import { Damaged, LIMITS, NotRead } from '../limits.js';
import type { Ration } from '../ration.js';
import { asFact, textOf } from '../text/decoding.js';
import type { Cells } from './header.js';
import { TableScan } from './table-scan.js';
import { relations, sharedStrings, sheetNames, sheetRows } from './workbook-parts.js';

/** A narrow sheet with such a name is no table, and an address on it is that of its author. */
const WIDEST_NOTES = 2;
const NOTES =
  /^\W*(read ?_?me|notes?|about|info(rmation)?|metadata|legend|description|cover|contents?|instructions?)\W*$/i;

export interface Sheet {
  name: string;
  read(take: (cells: Cells, row: number) => void): Promise<void>;
}

export async function sheetsOf(source: ByteSource, ration: Ration): Promise<Sheet[]> {
  const entries: ZipEntry[] = [];
  for await (const entry of zipEntries(source))
    if (entries.push(entry) > LIMITS.members) throw new NotRead('it has too many parts');
  const byPath = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));

  async function part<T>(path: string, read: (xml: AsyncIterable<string>) => Promise<T>): Promise<T> {
    const entry = byPath.get(path.toLowerCase());
    if (!entry) throw new Damaged('a part of it is missing');
    let result: T | undefined;
    await readZipEntries(source, entries, new Set([entry]), (_, bytes) =>
      withCursor(new Cursor(ration.metered(bytes)), async (cursor) => {
        const head = await cursor.peek(4);
        result = await read(textOf(cursor.take(), head, {}));
      }),
    );
    return result as T;
  }

  const names = await part('xl/workbook.xml', sheetNames);
  const parts = await part('xl/_rels/workbook.xml.rels', relations);
  const shared = [...parts.values()].find(({ type }) => type === 'sharedStrings');
  // Some programs name the part even if they have no strings to write.
  const strings =
    shared && byPath.has(shared.path.toLowerCase()) ? await part(shared.path, sharedStrings) : [];
  return [...names].flatMap(([id, name]): Sheet[] => {
    const sheet = parts.get(id);
    if (sheet?.type !== 'worksheet') return [];
    return [{ name, read: (take) => part(sheet.path, (xml) => sheetRows(xml, strings, take)) }];
  });
}

/** Puts each sheet of an xlsx file into `facts`, up to a fault or a limit. */
export async function readWorkbook(source: ByteSource, ration: Ration, facts: ContentFacts): Promise<void> {
  const sheets = await sheetsOf(source, ration);
  const tables: TableFacts[] = (facts.tables = []);
  for (const sheet of sheets) {
    const { name } = sheet;
    ration.takeTable();
    const scan = new TableScan(true);
    try {
      await sheet.read((cells, row) => {
        scan.add(cells, row);
      });
    } finally {
      const table = { sheet: asFact(name, 100), ...scan.result() };
      ration.keep('labels', JSON.stringify(table).length);
      if (table.columns > (NOTES.test(name) ? WIDEST_NOTES : 0)) tables.push(table);
    }
  }
}
