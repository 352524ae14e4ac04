import { isDataText, type PersonalValues, uncompressedName } from '#inspection';
import { figure, spend } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { filesOf, type Item, itemsOf, placeOf } from '../deposit/deposit.js';
import { columnOf } from '../deposit/labels.js';
import { personalDataBehind } from '../deposit/personal-labels.js';
import { mayHoldTables, SPREADSHEETS, tablesIn, unkeptLabels, unreadTables } from '../deposit/tables.js';
import { unreadItem } from '../deposit/unread.js';
import { andMore, listOf } from '../deposit/wording.js';
import { type Finding, type GroupParams, groupSchema, onFile, ruleGroup } from '../parts/rule-group.js';

const RULES = {
  'personal-column': 'No labels that point to personal data',
  'personal-value': 'No values that look personal',
};
type Rule = keyof typeof RULES;

const KINDS: Record<PersonalValues['kind'], string> = {
  email: 'an e-mail address',
  iban: 'a bank account number (IBAN)',
  'payment-card': 'a payment card number',
  'national-id': 'a national identity number',
};
const OTHER_TABLES = [...SPREADSHEETS, 'tab', 'sav', 'dta', 'sas7bdat', 'parquet', 'feather'];
const HINT = 'If that is personal data, check that it may be published, or remove it.';

export const personalData: Check<GroupParams> = {
  id: 'personal-data',
  name: 'Personal data',
  description: 'Points out columns and values that may be personal data. It never quotes a value.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(RULES),

  compile(params, severity): CompiledCheck {
    const readsTexts = !params.skip?.includes('personal-value');
    const isText = (name: string): boolean => readsTexts && isDataText(uncompressedName(name));
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      inspects: {
        needs: { tables: true, personal: true, syntax: false },
        wants: (file) => mayHoldTables(file) || isText(file.key),
      },
      find(document, facts) {
        const items = itemsOf(filesOf(document, facts), 'notable');
        const texts = items.filter(({ file }) => isText(file.key));
        return {
          findings: [...inTables(items), ...texts.flatMap(inText)],
          unread: [
            ...unreadTables(items, OTHER_TABLES),
            ...unkeptLabels(items),
            ...texts.flatMap((item) => unreadItem(item)),
          ],
        };
      },
    });
  },
};

function inTables(items: Item[]): Finding<Rule>[] {
  const known = new Map<string, string | undefined>();
  const dataBehind = (label: string): string | undefined => {
    if (!known.has(label)) {
      spend(50 + 2 * label.length);
      known.set(label, personalDataBehind(label));
    }
    return known.get(label);
  };
  return tablesIn(items).flatMap(({ item, table: { sheet, labels, personal, rows } }) => {
    const say = (rule: Rule, what: string): Finding<Rule> =>
      onFile(rule, item.file.key, `${placeOf(item, sheet)} ${what}. ${HINT}`);
    const telling = labels.flatMap((label, at) => {
      const data = rows > 0 ? dataBehind(label) : undefined;
      return data ? `${data} in ${columnOf(at + 1, labels)}` : [];
    });
    return [
      ...(telling.length > 0 ? [say('personal-column', `may hold ${listOf(telling, 10)}`)] : []),
      ...personal.map(({ kind, row, column = 1, count }) =>
        say(
          'personal-value',
          `has what looks like ${KINDS[kind]} in ${columnOf(column, labels)}, in row ${figure(row)}${andMore(count, 'row')}`,
        ),
      ),
    ];
  });
}

function inText(item: Item): Finding<Rule>[] {
  return (item.facts.personal ?? []).map(({ kind, row, count }) => {
    const where = `line ${figure(row)}${andMore(count, 'place')}`;
    return onFile(
      'personal-value',
      item.file.key,
      `${placeOf(item)} has what looks like ${KINDS[kind]} in ${where}. ${HINT}`,
    );
  });
}
