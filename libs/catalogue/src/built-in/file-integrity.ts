import {
  baseName,
  extensionOf,
  isBundle,
  isReadme,
  isTable,
  junkIn,
  syntaxOf,
  uncompressedName,
} from '#inspection';
import type { Check, CompiledCheck } from '../check.js';
import {
  type DepositFile,
  filesOf,
  isEmpty,
  type Item,
  itemsOf,
  type ListedFile,
  placeOf,
  shortName,
} from '../deposit/deposit.js';
import { hasTrueType, unexpectedType } from '../deposit/true-types.js';
import { unlisted, type Unread, unreadItem } from '../deposit/unread.js';
import { listOf } from '../deposit/wording.js';
import { FILE_FORMATS } from '../formats/formats.js';
import { type Finding, type GroupParams, groupSchema, onFile, ruleGroup } from '../parts/rule-group.js';

const RULES = {
  'empty-file': 'No empty files',
  'duplicate-file': 'No file twice',
  'wrong-extension': 'Extensions match the content',
  malformed: 'Well-formed JSON and XML',
  'missing-companion': 'Complete shapefiles',
};
type Rule = keyof typeof RULES;

/** These do their job by being there. */
const MARKER = /^(\..*|__init__\.pyi?|__main__\.py|py\.typed|_SUCCESS|.*\.(done|lock|keep))$/i;
/** These are meant to be the same for several files. */
const SIDECAR = /^(.*\.(prj|cpg|qpj|qmd|sh[px]|sb[nx]|tfw|jgw|pgw|bval|bvec)|licen[cs]e.*|copying.*)$/i;
/** Source code and logs have empty files for good reasons. */
const KINDS_NEVER_EMPTY = ['tabular', 'image', 'audio', 'video', 'archive', 'geospatial', 'presentation'];

const hasSyntax = (name: string): boolean =>
  syntaxOf(name) !== undefined || (isTable(name) && /\.xls.$/i.test(name));

export const fileIntegrity: Check<GroupParams> = {
  id: 'file-integrity',
  name: 'File integrity',
  description: 'No file is empty, there twice, misnamed or malformed, and shapefiles have all their parts.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(RULES),

  compile(params, severity): CompiledCheck {
    const judges = (rule: Rule): boolean => !params.skip?.includes(rule);
    const syntax = judges('malformed');
    const lists = judges('empty-file') || judges('missing-companion');
    const wants = ({ key, size }: ListedFile): boolean =>
      !junkIn(key) &&
      (size === 0 ||
        (judges('wrong-extension') && hasTrueType(key)) ||
        (syntax && hasSyntax(uncompressedName(key))) ||
        (lists && isBundle(key)));

    function unreadOf(item: Item): Unread[] {
      const { name, facts, isMember, file } = item;
      if (!wants(file) || (isMember && isBundle(file.key)) || (lists && isBundle(name))) return [];
      if (
        facts.malformed !== undefined ||
        facts.type === 'empty' ||
        unexpectedType(name, facts.type ?? 'empty')
      )
        return [];
      return facts.type === undefined || (syntax && hasSyntax(uncompressedName(name)))
        ? unreadItem(item)
        : [];
    }

    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      inspects: { needs: { tables: false, syntax }, wants },
      find(document, facts) {
        const files = filesOf(document, facts).filter(({ key }) => !junkIn(key));
        const items = itemsOf(files, 'all');
        return {
          findings: [...items.flatMap(judge), ...duplicates(files), ...incompleteShapefiles(items)],
          unread: [...items.flatMap(unreadOf), ...(lists ? unlisted(items) : [])],
        };
      },
    });
  },
};

function isWronglyEmpty(item: Item): boolean {
  const { name, isMember, facts } = item;
  if (!isMember) return (facts.type === 'empty' || isEmpty(item)) && !MARKER.test(baseName(name));
  return (
    isEmpty(item) &&
    (isReadme(name) || KINDS_NEVER_EMPTY.includes(FILE_FORMATS.get(extensionOf(name))?.kind ?? ''))
  );
}

function judge(item: Item): Finding<Rule>[] {
  const { name, facts, file, isMember } = item;
  const found = (rule: Rule, what: string): Finding<Rule>[] => [
    onFile(rule, file.key, `${placeOf(item)} ${what}`),
  ];
  if (isWronglyEmpty(item))
    return found('empty-file', 'is empty. Upload it with its content, or leave it out.');
  // What is known of a bundle's members depends on the other checks.
  if (isMember && isBundle(file.key)) return [];
  // The last part of a split zip starts anywhere.
  const isPart =
    facts.type === 'binary' && file.facts.members !== undefined && file.facts.damage === undefined;
  const type = isMember || isPart || facts.type === undefined ? undefined : unexpectedType(name, facts.type);
  if (type)
    return found(
      'wrong-extension',
      `is named as a .${extensionOf(name)} file, but is ${type}. Rename it, or save it in the format that its name says.`,
    );
  if (facts.malformed === undefined) return [];
  const syntax = syntaxOf(name);
  const what = syntax
    ? `is not well-formed ${syntax === 'xml' ? 'XML' : 'JSON'}`
    : 'cannot be opened as a workbook';
  return found('malformed', `${what}: ${facts.malformed}. Correct it, or export it again.`);
}

function duplicates(files: DepositFile[]): Finding<Rule>[] {
  const firsts = new Map<string, string>();
  return files.flatMap(({ key, size, checksum }) => {
    if (!size || checksum === '' || SIDECAR.test(baseName(key)) || MARKER.test(baseName(key))) return [];
    const content = JSON.stringify([size, checksum]);
    const first = firsts.get(content);
    if (first === undefined) firsts.set(content, key);
    return first === undefined
      ? []
      : onFile(
          'duplicate-file',
          key,
          `${shortName(key)} has the same content as ${shortName(first)}. Leave one out, or upload the file that was meant.`,
        );
  });
}

/** The parts must lie side by side. A `.dbf` alone is a table. */
function incompleteShapefiles(items: Item[]): Finding<Rule>[] {
  const sets = new Map<string, { item: Item; parts: string[] }>();
  for (const item of items) {
    const { name, isMember, file } = item;
    const [, stem, part] = /^(.*)\.(shp|shx|dbf)$/is.exec(name.slice(-1000)) ?? [];
    if (!stem || !part || (isMember && (!isBundle(file.key) || file.facts.unread || file.facts.damage)))
      continue;
    const key = JSON.stringify([isMember && file.key, stem.toLowerCase()]);
    const set = sets.get(key) ?? { item, parts: [] };
    set.parts.push(part.toLowerCase());
    sets.set(key, /^shp$/i.test(part) || extensionOf(set.item.name) === 'dbf' ? { ...set, item } : set);
  }
  return [...sets.values()].flatMap(({ item, parts }) => {
    const missing = ['shp', 'shx', 'dbf'].filter((part) => !parts.includes(part));
    if (missing.length === 0 || parts.every((part) => part === 'dbf')) return [];
    const names = missing.map((part) => shortName(`${baseName(item.name).slice(0, -3)}${part}`));
    return onFile(
      'missing-companion',
      item.file.key,
      `${placeOf(item)} is part of a shapefile that lacks ${listOf(names)}. Put all its parts side by side.`,
    );
  });
}
