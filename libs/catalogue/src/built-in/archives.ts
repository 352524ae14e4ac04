import { baseName, isArchive, isBundle, junkIn } from '#inspection';
import { spend } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import {
  type DepositFile,
  filesOf,
  type Item,
  type Members,
  membersOf,
  shortName,
} from '../deposit/deposit.js';
import { unlisted, unreadFile } from '../deposit/unread.js';
import { listOf } from '../deposit/wording.js';
import { advice, identify, type NamedFile } from '../formats/formats.js';
import { type Finding, type GroupParams, groupSchema, onFile, ruleGroup } from '../parts/rule-group.js';

const RULES = {
  'archive-unreadable': 'Archives open',
  'archive-encrypted': 'Archives need no password',
  'junk-file': 'No leftover system files',
  'member-format': 'Open formats inside archives',
};
type Rule = keyof typeof RULES;

export const archives: Check<GroupParams> = {
  id: 'archives',
  name: 'Archives',
  description: 'Archives open without a password, and hold no junk and no proprietary formats.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(RULES),

  compile(params, severity): CompiledCheck {
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      inspects: {
        needs: { tables: false, syntax: false },
        wants: ({ key }) => isArchive(key) && !junkIn(key),
      },
      find(document, facts) {
        const files = filesOf(document, facts);
        const packed = files
          .filter(({ key }) => isArchive(key) && !junkIn(key))
          .map((file) => ({ file, members: membersOf(file) }));
        const judgesFormats = !params.skip?.includes('member-format');
        const saysDamage = !params.skip?.includes('archive-unreadable');
        return {
          findings: [
            ...looseJunk(files),
            ...packed.flatMap(({ file, members }) => judge(file, members, judgesFormats)),
          ],
          unread: packed.flatMap(({ file, members }) => [
            ...(file.facts.damage !== undefined && saysDamage ? [] : unreadFile(file)),
            ...unlisted(members.notable),
          ]),
        };
      },
    });
  },
};

/** A folder of junk is told once, on its first file. */
function looseJunk(files: DepositFile[]): Finding<Rule>[] {
  const told = new Set<string>();
  return files.flatMap(({ key }) => {
    const junk = junkIn(key);
    const name = junk && key.slice(0, key.indexOf(junk) + junk.length);
    if (!name || told.has(name)) return [];
    told.add(name);
    return onFile(
      'junk-file',
      key,
      `${shortName(name)} is a leftover of an operating system or a program. Leave it out.`,
    );
  });
}

function judge({ key, facts }: DepositFile, { all, junk }: Members, judgesFormats: boolean): Finding<Rule>[] {
  const findings: Finding<Rule>[] = [];
  const say = (rule: Rule, what: string): number =>
    findings.push(onFile(rule, key, `${shortName(key)} ${what}`));
  if (facts.damage !== undefined)
    say('archive-unreadable', `cannot be unpacked: ${facts.damage}. Make it again, and upload it anew.`);

  const locked = (facts.members ?? [])
    .filter(({ encrypted }) => encrypted)
    .map(({ name }) => shortName(name));
  if (locked.length > 0 || facts.unread === 'it is encrypted')
    say(
      'archive-encrypted',
      `needs a password${locked.length > 0 ? ` for ${listOf(locked)}` : ''}. Upload it without one, and restrict the record's files if need be.`,
    );

  if (junk.size > 0)
    say(
      'junk-file',
      `holds leftovers of an operating system or a program: ${listOf([...junk].map(shortName), 5)}. Make it again without them.`,
    );

  // What a compressed file holds is plain from its name, and is for the check on file formats.
  for (const [file, names] of judgesFormats && isBundle(key) ? proprietaryIn(all) : []) {
    const which = `${listOf(names)}, in the proprietary format .${file.extension}.`;
    say(
      'member-format',
      `holds ${which}${advice(file.format?.alternatives ?? []) || ' Add the same in an open format.'}`,
    );
  }
  return findings;
}

/** The members' names by their format. */
function proprietaryIn(members: Item[]): [NamedFile, string[]][] {
  spend(25 * members.length);
  const byEnding = new Map<string, NamedFile | undefined>();
  const found = new Map<string, [NamedFile, string[]]>();
  for (const { name } of members) {
    const ending = /(\.[a-z][^.]{0,12})?\.[^.]*$/i.exec(baseName(name).slice(1).slice(-40))?.[0] ?? '';
    if (!byEnding.has(ending)) {
      spend(100);
      byEnding.set(ending, identify(`a${ending}`));
    }
    const file = byEnding.get(ending);
    if (file?.format?.open !== false) continue;
    if (!found.get(file.extension)?.[1].push(shortName(name)))
      found.set(file.extension, [file, [shortName(name)]]);
  }
  return [...found.values()];
}
