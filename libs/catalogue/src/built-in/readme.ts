import { baseName, extensionOf, isBundle, isReadme, uncompressedName } from '#inspection';
import { counted } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { filesOf, isEmpty, type Item, itemsOf, placeOf, shortName } from '../deposit/deposit.js';
import { columnsCalled } from '../deposit/labels.js';
import { Mentions } from '../deposit/mentions.js';
import { mayHoldTables, SPREADSHEETS, tablesIn, unkeptLabels, unreadTables } from '../deposit/tables.js';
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
const MOST_COUNTED = 2000;

export const readme: Check<Params> = {
  id: 'readme',
  name: 'README',
  description: 'There is a README, it says enough, and if wanted it names each file and column.',
  targets: ['record'],
  rules: RULES,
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

  inWords: ({ skip = [], min_words = 50, mentions = [] }) =>
    [
      !skip.includes('readme-missing') && 'There is a README.',
      !skip.includes('readme-thin') &&
        min_words > 0 &&
        `The README has at least ${counted(min_words, 'word')}.`,
      !skip.includes('readme-incomplete') &&
        mentions.length > 0 &&
        `The README names all ${mentions.join(' and ')}.`,
    ]
      .filter(Boolean)
      .join(' '),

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
        const items = itemsOf(filesOf(document, facts), mentions.includes('files') ? 'all' : 'notable');
        const readmes = items.filter(
          ({ name, facts: own }) => isReadme(uncompressedName(name)) && !('members' in own),
        );
        // Where no rule would call it thin, an empty one must not pass for a README.
        if (readmes.every((item) => fewest === 0 && isEmpty(item)))
          return params.skip?.includes('readme-missing')
            ? { findings: [] }
            : withoutReadme(
                items.filter((item) => !readmes.includes(item)),
                readmes[0],
              );
        return readsText ? judge(readmes, items, fewest, mentions) : { findings: [] };
      },
    });
  },
};

function withoutReadme(items: Item[], empty: Item | undefined): Found<Rule> {
  const [first, second] = items.filter(({ name }) => !NEEDS_NO_MENTION.test(name));
  if (!first || (!second && DOCUMENT.test(extensionOf(first.name)))) return { findings: [] };
  // One in an archive inside an archive is where nobody would look for it.
  const unread = unlisted(items.filter(({ isMember }) => !isMember));
  if (unread.length > 0) {
    const archives = listOf(unread.map(({ key }) => shortName(key)));
    const reason = `No README was found, and ${archives} could not be searched for one. Upload the README as a file of its own.`;
    return { findings: [], unread, undecided: [['readme-missing', reason]] };
  }
  const lack = empty ? `${placeOf(empty)} is empty. Write` : 'There is no README. Add';
  const message = `${lack} one that says what the files hold, how they were made and how to use them.`;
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
    say(
      'readme-incomplete',
      `does not name ${columnsCalled(labels, LISTED)} of ${placeOf(item)}. Say what each column means, and give its unit.`,
    );
  }
  return {
    findings,
    unread: mentions.includes('columns')
      ? [...unreadTables(items, SPREADSHEETS), ...unkeptLabels(items)]
      : unlisted(items),
  };
}

/** An archive that has been listed is covered by its members. It stops counting where that tells no more. */
function unnamedFiles(items: Item[], named: Mentions): string[] {
  const unnamed: string[] = [];
  for (const item of items) {
    const { name, facts, isMember, file } = item;
    if (isMember ? !isBundle(file.key) : isBundle(name) && 'members' in facts) continue;
    if (isReadme(name) || NEEDS_NO_MENTION.test(name) || named.coversFile(name)) continue;
    if (unnamed.push(placeOf(isMember ? { ...item, name: baseName(name) } : item)) > MOST_COUNTED)
      return [...unnamed.slice(0, LISTED), 'very many more'];
  }
  return unnamed;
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
