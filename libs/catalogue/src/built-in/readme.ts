import { baseName, extensionOf, isBundle, isReadme, uncompressedName } from '#inspection';
import { counted } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { filesOf, type Item, itemsOf, placeOf, shortName } from '../deposit/deposit.js';
import { Mentions } from '../deposit/mentions.js';
import { mayHoldTables, SPREADSHEETS, tablesIn, unreadTables } from '../deposit/tables.js';
import { unlisted, unreadItem } from '../deposit/unread.js';
import { listOf } from '../deposit/wording.js';
import {
  type Finding,
  type Found,
  type GroupParams,
  groupSchema,
  onFile,
  ruleGroup,
} from '../parts/rule-group.js';

const RULES = {
  'readme-missing': 'A README',
  'readme-thin': 'A README that says enough',
  'readme-incomplete': 'A README that covers the deposit',
};
type Rule = keyof typeof RULES;
type Mentioned = 'files' | 'columns';

interface Params extends GroupParams {
  min_words?: number;
  mentions?: Mentioned[];
}

const DOCUMENT = /^(pdf|docx?|odt|rtf|txt|md|html?|tex|epub|pptx?|odp)$/;
/** What explains itself, is hidden, or goes with a shapefile. */
const NEEDS_NO_MENTION =
  /(^|\/)(\.|(licen[cs]e|copying|notice|citation|changelog|authors|codemeta|__init__)([._-][^/]*)?$)|\.(shx|dbf|prj|cpg|sb[nx]|qix)$/i;
const LISTED = 10;

export const readme: Check<Params> = {
  id: 'readme',
  name: 'README',
  description: 'There is a README, it says enough, and if wanted it names each file and column.',
  targets: ['record'],
  schema: groupSchema(RULES, {
    min_words: {
      title: 'Fewest words',
      description: 'A whole number; 50 by default.',
      type: 'integer',
      minimum: 0,
      maximum: 10_000,
    },
    mentions: {
      title: 'What it must name',
      description: 'A list of what the README has to name.',
      type: 'array',
      maxItems: 2,
      items: { enum: ['files', 'columns'] },
    },
  }),

  compile(params, severity): CompiledCheck {
    const fewest = params.skip?.includes('readme-thin') ? 0 : (params.min_words ?? 50);
    const mentions = params.skip?.includes('readme-incomplete') ? [] : (params.mentions ?? []);
    const [readsText, readsTables] = [fewest > 0 || mentions.length > 0, mentions.includes('columns')];
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      logic: { 'readme-thin': fewest },
      inspects: {
        needs: { tables: readsTables, syntax: false },
        wants: (file) =>
          isBundle(file.key) ||
          (isReadme(uncompressedName(file.key)) && readsText) ||
          (readsTables && mayHoldTables(file)),
      },
      find(document, facts) {
        const items = itemsOf(filesOf(document, facts));
        const readmes = items.filter(
          ({ name, facts: own }) => isReadme(uncompressedName(name)) && !('members' in own),
        );
        if (readmes.length === 0)
          return params.skip?.includes('readme-missing') ? { findings: [] } : withoutReadme(items);
        return readsText ? judge(readmes, items, fewest, mentions) : { findings: [] };
      },
    });
  },
};

function withoutReadme(items: Item[]): Found<Rule> {
  const [first, second] = items;
  if (!first || (!second && DOCUMENT.test(extensionOf(first.name)))) return { findings: [] };
  // One in an archive inside an archive is where nobody would look for it.
  const unread = unlisted(items.filter(({ isMember }) => !isMember));
  if (unread.length > 0) {
    const archives = listOf(unread.map(({ key }) => shortName(key)));
    const reason = `No README was found, and ${archives} could not be searched for one. Upload the README as a file of its own.`;
    return { findings: [], unread, undecided: [['readme-missing', reason]] };
  }
  const message =
    'There is no README. Add one that says what the files hold, how they were made and how to use them.';
  return { findings: [{ rule: 'readme-missing', message, field: 'files.entries' }] };
}

function judge(readmes: Item[], items: Item[], fewest: number, mentions: Mentioned[]): Found<Rule> {
  const unread = readmes.flatMap((item) =>
    unreadItem(item, item.facts.readme ? undefined : 'it could not be reached'),
  );
  const wordsIn = ({ facts }: Item): number => facts.readme?.words ?? 0;
  const longest = readmes.reduce((best, item) => (wordsIn(item) > wordsIn(best) ? item : best));
  const isThin = wordsIn(longest) < fewest;
  // What is lacking may be in the text that was not read.
  if (unread.length > 0) return { findings: [], unread: isThin || mentions.length > 0 ? unread : [] };

  const findings: Finding<Rule>[] = [];
  const say = (rule: Rule, what: string): number =>
    findings.push(onFile(rule, longest.file.key, `${placeOf(longest)} ${what}`));
  if (isThin) {
    const has = wordsIn(longest) === 0 ? 'is empty' : `has only ${counted(wordsIn(longest), 'word')}`;
    say(
      'readme-thin',
      `${has}. Say in at least ${counted(fewest, 'word')} what the files hold, how they were made and how to use them.`,
    );
  }
  if (mentions.length === 0) return { findings };

  const named = new Mentions(readmes.map(({ facts }) => facts.readme?.text ?? ''));
  const files = mentions.includes('files') ? unnamedFiles(items, named) : [];
  const columns = mentions.includes('columns') ? unnamedColumns(items, named) : [];
  if (files.length > 0)
    say(
      'readme-incomplete',
      `does not name ${listOf(files, LISTED)}. Say what each file holds; a folder or a pattern such as *.csv may stand for its files.`,
    );
  for (const { item, labels } of columns) {
    const which = `${labels.length > 1 ? 'columns' : 'column'} ${listOf(
      labels.map((label) => `"${label}"`),
      LISTED,
    )}`;
    say(
      'readme-incomplete',
      `does not name the ${which} of ${placeOf(item)}. Say what each column means, and give its unit.`,
    );
  }
  return {
    findings,
    unread: mentions.includes('columns') ? unreadTables(items, SPREADSHEETS) : unlisted(items),
  };
}

/** An archive that has been listed is covered by its members. */
function unnamedFiles(items: Item[], named: Mentions): string[] {
  return items
    .filter(
      ({ name, facts }) =>
        !isReadme(name) && !NEEDS_NO_MENTION.test(name) && !(isBundle(name) && 'members' in facts),
    )
    .filter(({ name, isMember, file }) => (!isMember || isBundle(file.key)) && !named.coversFile(name))
    .map((item) => (item.isMember ? placeOf({ ...item, name: baseName(item.name) }) : placeOf(item)));
}

/** Each label once, with the first table that has it. */
function unnamedColumns(items: Item[], named: Mentions): { item: Item; labels: string[] }[] {
  const seen = new Set(['']);
  return tablesIn(items).flatMap(({ item, table }) => {
    const fresh = [...new Set(table.labels)].filter((label) => !seen.has(label));
    for (const label of fresh) seen.add(label);
    const labels = fresh.filter((label) => !/^[\d.,]+$/.test(label) && !named.coversColumn(label));
    return labels.length > 0 ? [{ item, labels }] : [];
  });
}
