import type { TableFacts, TableFault } from '#inspection';
import { counted, figure } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { filesOf, itemsOf, placeOf } from '../deposit/deposit.js';
import { columnOf } from '../deposit/labels.js';
import { mayHoldTables, SPREADSHEETS, tablesIn, unreadTables } from '../deposit/tables.js';
import { andMore } from '../deposit/wording.js';
import { type Finding, type GroupParams, groupSchema, onFile, ruleGroup } from '../parts/rule-group.js';

const RULES = {
  'blank-label': 'Every column has a label',
  'duplicate-label': 'No label twice',
  'blank-row': 'No blank rows',
  'missing-cell': 'No row is too short',
  'extra-cell': 'No row is too long',
  'unclosed-quote': 'Quotation marks are closed',
  'not-utf8': 'Tables are in UTF-8',
};

export const tables: Check<GroupParams> = {
  id: 'tables',
  name: 'Tables',
  description: 'CSV, TSV and xlsx tables have a label for each column, and rows of one length.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(RULES),

  compile(params, severity): CompiledCheck {
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      inspects: { needs: { tables: true, syntax: false }, wants: mayHoldTables },
      find(document, facts) {
        const items = itemsOf(filesOf(document, facts), 'notable');
        const findings = tablesIn(items).flatMap(({ item, table }): Finding<keyof typeof RULES>[] => {
          const [place, { key }, { foreignLine }] = [placeOf(item, table.sheet), item.file, item.facts];
          const faults = table.faults.map((fault) =>
            onFile(fault.kind, key, `${place} ${describe(fault, table)}`),
          );
          if (foreignLine === undefined) return faults;
          const foreign = `${place} is not in UTF-8, first in line ${figure(foreignLine)}, so others may see wrong letters. Save it as UTF-8.`;
          return [...faults, onFile('not-utf8', key, foreign)];
        });
        return { findings, unread: unreadTables(items, SPREADSHEETS) };
      },
    });
  },
};

function describe(
  { kind, row, column = 1, count }: TableFault,
  { labels, columns, rows, sheet }: TableFacts,
): string {
  const [inRow, inColumn] = [`row ${figure(row)}`, columnOf(column, labels)];
  const [moreRows, moreColumns] = [andMore(count, 'row'), andMore(count, 'column')];
  const cells = counted(columns, 'cell');
  switch (kind) {
    case 'blank-label':
      return `has no label in ${inRow} for ${inColumn}${moreColumns}. Give each column a label, or delete it if it is empty.`;
    case 'duplicate-label':
      return `repeats an earlier label in ${inRow}, for ${inColumn}${moreColumns}. Give each column a label of its own.`;
    case 'blank-row':
      return `is blank in ${inRow}${moreRows}. Delete blank rows.`;
    case 'missing-cell':
      return `has too few cells in ${inRow}, which ends before ${inColumn}${moreRows && `,${moreRows}`}. Give each row ${cells}, empty ones included.`;
    case 'extra-cell':
      if (count === rows && rows > 1 && sheet === undefined)
        return `has too many cells in ${inRow}${moreRows}, which is every row: they go on in ${inColumn}. Add the label that the header lacks, such as one for the rows' names.`;
      return `has too many cells in ${inRow}, which goes on in ${inColumn}${moreRows && `,${moreRows}`}. ${
        sheet === undefined
          ? `Give each row ${cells}, and put quotes around a value that holds the separator.`
          : 'Give that column a label, or clear it.'
      }`;
    case 'unclosed-quote':
      return `has a quotation mark in ${inRow}, ${inColumn}, that is never closed${moreRows && `, as in${moreRows.slice(4)}`}. Close it, and double any inside a value.`;
  }
}
