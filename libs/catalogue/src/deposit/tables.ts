import { extensionOf, isBundle, isTable, junkIn, type TableFacts, uncompressedName } from '#inspection';
import { spend } from '#rules';
import type { Item, ListedFile } from './deposit.js';
import { NESTED, unlisted, type Unread, unreadItem } from './unread.js';

export const SPREADSHEETS = ['xls', 'xlsb', 'ods', 'numbers'];

export function mayHoldTables({ key }: ListedFile): boolean {
  return (isTable(uncompressedName(key)) || isBundle(key)) && junkIn(key) === undefined;
}

export function tablesIn(items: readonly Item[]): { item: Item; table: TableFacts }[] {
  return items.flatMap((item) =>
    (item.facts.tables ?? []).map((table) => {
      spend(50 + 5 * table.labels.length);
      return { item, table };
    }),
  );
}

/** The tables that were not read, with those in `otherFormats`, and the archives that may hide some. */
export function unreadTables(items: readonly Item[], otherFormats: readonly string[]): Unread[] {
  const unread = items.flatMap((item) => {
    const inner = uncompressedName(item.name);
    if (otherFormats.includes(extensionOf(inner))) {
      const reason = 'only CSV, TSV and xlsx tables are read';
      return [{ key: item.file.key, member: item.isMember ? item.name : undefined, reason }];
    }
    // What a link points to is read in its own place.
    if (!isTable(inner) || (item.isMember && item.size === undefined && isBundle(item.file.key))) return [];
    if (inner !== item.name) return unreadItem(item, item.isMember ? NESTED : undefined);
    return unreadItem(item, item.facts.tables ? undefined : 'the archive was not read that far');
  });
  return [...unread, ...unlisted(items)];
}

/** For checks that judge labels. */
export function unkeptLabels(items: readonly Item[]): Unread[] {
  return items
    .filter(({ facts }) =>
      facts.tables?.some(({ labels, columns }) => labels.length > 0 && labels.length < columns),
    )
    .flatMap((item) => unreadItem(item, 'only the first 1,000 labels of a table are kept'));
}
