import { extensionOf } from '#inspection';
import { counted, type Json, type JsonObject, quote, spend, spendOnAllOf, valueAt } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { listOf } from '../deposit/wording.js';
import { FILE_FORMATS } from '../formats/formats.js';
import { type Finding, type GroupParams, groupSchema, ruleGroup } from '../parts/rule-group.js';
import { listAt, offending, textAt } from '../parts/single-rule.js';

const RULES = {
  'title-short': 'A title of at least four words',
  'title-filename': 'A title that is no file name',
  'title-capitals': 'A title that is not all in capitals',
  'keywords-joined': 'One keyword to an entry',
  'creator-repeated': 'No creator twice',
  'doi-only-in-description': 'DOIs are among the related works',
};
type Found = Finding<keyof typeof RULES>[];

const [TITLE, SUBJECTS, CREATORS, DESCRIPTION] = [
  'metadata.title',
  'metadata.subjects',
  'metadata.creators',
  'metadata.description',
];
/** Where a DOI may be listed. */
const LISTS = [
  'metadata.related_identifiers',
  'metadata.identifiers',
  'metadata.references',
  'pids',
  'metadata.funding',
];
const READS = [TITLE, SUBJECTS, CREATORS, DESCRIPTION, ...LISTS];
const FEWEST_WORDS = 4;
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]{1,2}|\p{Script=Thai}{1,4}/gu;

export const descriptiveMetadata: Check<GroupParams> = {
  id: 'descriptive-metadata',
  name: 'Descriptive metadata',
  description:
    'The title describes the work, keywords and creators are listed one by one, and DOIs are linked.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(RULES),

  compile(params, severity): CompiledCheck {
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: READS,
      find(document) {
        for (const path of READS) spendOnAllOf(valueAt(document, path));
        return { findings: [ofTitle, ofKeywords, ofCreators, ofDois].flatMap((find) => find(document)) };
      },
    });
  },
};

function ofTitle(document: JsonObject): Found {
  const title = textAt(document, TITLE).slice(0, 1000);
  const found = (rule: keyof typeof RULES, message: string): Found => [
    { rule, message, field: TITLE, values: [offending(document, TITLE)] },
  ];
  const words = title
    .replace(UNSPACED, ' x ')
    .split(/[\s/]+/)
    .filter((word) => /[\p{L}\p{N}]/u.test(word));
  // Programs are called "Plots.jl" and "D3.js".
  const kind = FILE_FORMATS.get(extensionOf(title))?.kind;
  const endsAsFile = kind !== undefined && kind !== 'code' && words.length < FEWEST_WORDS;
  const isFileName = endsAsFile || /^[^\s_]+(_+[^\s_]+){2,}$/.test(title);
  // Acronyms are short, or have digits.
  const shouted = words.filter((word) => /^\p{Lu}{5,}\P{L}*$/u.test(word)).length;
  const isCapitals = !/[\p{Ll}\p{Lo}]/u.test(title) && words.length >= 3 && shouted >= 2;
  const isShort = words.length > 0 && words.length < FEWEST_WORDS;
  return [
    ...(isFileName
      ? found('title-filename', 'The title looks like a file name. Say in words what the work is about.')
      : []),
    ...(isShort
      ? found(
          'title-short',
          `The title has only ${counted(words.length, 'word')}. Say in at least four what the work is about.`,
        )
      : []),
    ...(isCapitals
      ? found('title-capitals', 'The title is all in capitals. Write it as you would in a sentence.')
      : []),
  ];
}

/** "Diabetes Mellitus, Type 2" and "1,3-butadiene" are one keyword each. */
function keywordsIn(subject: Json): string[] {
  const text = valueAt(subject, 'id') === undefined ? textAt(subject, 'subject') : '';
  spend(text.length);
  const by = (separator: RegExp): string[] =>
    text
      .split(separator)
      .map((part) => part.trim())
      .filter(Boolean);
  if (/\([^)]*[,;]/.test(text.slice(0, 1000))) return [];
  const [bySemicolon, byComma] = [by(/(?<!&#?\w{2,6})[;；]/), by(/,(?!\d)|，|、/)];
  if (bySemicolon.length > 1) return bySemicolon;
  return byComma.length > 2 && !/\b(and|or)\b|&/.test(byComma.at(-1) ?? '') ? byComma : [];
}

function ofKeywords(document: JsonObject): Found {
  const subjects = listAt(document, SUBJECTS);
  const split = subjects.map(keywordsIn);
  const joined = split.flatMap((keywords, index) =>
    keywords.length > 0 ? `${SUBJECTS}.${String(index)}.subject` : [],
  );
  if (joined.length === 0) return [];
  const mended = subjects.flatMap((subject, index) =>
    split[index]?.length ? split[index].map((each) => ({ subject: each })) : [subject],
  );
  const values = joined.map((path) => offending(document, path));
  return [
    {
      rule: 'keywords-joined',
      message: `${listOf(values.map(({ value }) => quote(value)))} ${joined.length > 1 ? 'each hold' : 'holds'} several keywords. Enter them one by one.`,
      field: SUBJECTS,
      values,
      remedy: { title: 'Split the keywords', command: 'set_field', arguments: [SUBJECTS, mended] },
    },
  ];
}

/** Namesakes are told apart by their identifiers or their affiliations. */
function ofCreators(document: JsonObject): Found {
  const plain = (text: string): string =>
    text
      .normalize()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim();
  const [byId, byName, unidentified] = [
    new Map<string, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
  ];
  return listAt(document, CREATORS).flatMap((creator, index) => {
    const person = valueAt(creator, 'person_or_org') ?? null;
    const name =
      [textAt(person, 'family_name'), textAt(person, 'given_name')].filter(Boolean).join(', ') ||
      textAt(person, 'name');
    const ids = listAt(person, 'identifiers')
      .map((entry) => plain(textAt(entry, 'identifier').replace(/.*\//, '')))
      .filter(Boolean);
    const places = listAt(creator, 'affiliations').map((place) =>
      plain(textAt(place, 'id') || textAt(place, 'name')),
    );
    spend(100 + name.length);
    const namesake = JSON.stringify([plain(name), places.sort()]);
    const first =
      ids.length > 0
        ? (ids.map((id) => byId.get(id)).find((at) => at !== undefined) ?? unidentified.get(namesake))
        : byName.get(namesake);
    for (const id of ids) byId.set(id, byId.get(id) ?? index);
    for (const known of ids.length > 0 ? [byName] : [byName, unidentified])
      known.set(namesake, known.get(namesake) ?? index);
    if (first === undefined || (ids.length === 0 && plain(name) === '')) return [];
    const field = `${CREATORS}.${String(index)}`;
    const message = `${name || 'A creator'} is listed twice, as creator ${String(first + 1)} and ${String(index + 1)}. Remove one, or tell two people apart by their ORCID iDs.`;
    return {
      rule: 'creator-repeated' as const,
      message,
      field,
      values: [offending(document, `${field}.person_or_org`)],
    };
  });
}

function doisIn(text: string): string[] {
  spend(text.length);
  const found = text.replace(/%2F/gi, '/').match(/\b10\.\d{4,9}\/[^\s"'<>&?#\\]{1,200}/g) ?? [];
  return [...new Set(found.map((doi) => doi.toLowerCase().replace(/[^\p{L}\p{N}]+$/u, '')))];
}

function ofDois(document: JsonObject): Found {
  const cited = doisIn(textAt(document, DESCRIPTION)).filter((doi) => /\/./.test(doi));
  if (cited.length === 0) return [];
  const listed = new Set(doisIn(JSON.stringify(LISTS.map((path) => valueAt(document, path)))));
  // A publisher's address may go on after the DOI, and funders have DOIs too.
  const unlisted = cited.filter(
    (doi) =>
      !listed.has(doi) &&
      !listed.has(doi.replace(/\/[a-z]+$|v\d+(\.full)?$/, '')) &&
      !doi.startsWith('10.13039/'),
  );
  if (unlisted.length === 0) return [];
  const message = `The description cites ${listOf(unlisted)}, which the record does not link to. Add ${unlisted.length > 1 ? 'them' : 'it'} to the related works.`;
  return [
    {
      rule: 'doi-only-in-description',
      message,
      field: 'metadata.related_identifiers',
      values: unlisted.map((value) => ({ path: DESCRIPTION, value })),
    },
  ];
}
