import { doiUrl, identifierUrl, type Json, webUrl } from '#rules';
import type { Schema } from '../api/client';
import { creatorName, listAt, textAt } from '../shared/record-fields';
import {
  DATE_TYPES,
  FUNDERS,
  labelIn,
  LANGUAGES,
  LICENCE_LINKS,
  LICENCES,
  RELATIONS,
  RESOURCE_TYPES,
  ROLES,
} from '../shared/vocabularies';

const SCHEMES = { orcid: 'ORCID', gnd: 'GND', isni: 'ISNI', ror: 'ROR', doi: 'DOI', url: 'URL' };

function joined(parts: string[], separator = ', '): string {
  return parts.filter(Boolean).join(separator);
}

function nameOf(entry: Json): string {
  return textAt(entry, 'name') || textAt(entry, 'title') || textAt(entry, 'id');
}

function identifierWords(entry: Json): string {
  return joined([labelIn(SCHEMES, textAt(entry, 'scheme')), textAt(entry, 'identifier')], ' ');
}

function linked(text: string, href: string | undefined, before?: string): Line {
  return href && text ? { before, text, href } : joined([before ?? '', text], ' ');
}

function identifierLine(entry: Json): Line {
  const [identifier, scheme] = [textAt(entry, 'identifier'), textAt(entry, 'scheme')];
  const relation = labelIn(RELATIONS, textAt(entry, 'relation_type.id'));
  return linked(
    identifier,
    identifierUrl(identifier, scheme || undefined),
    relation || labelIn(SCHEMES, scheme),
  );
}

function licenceLine(entry: Json, rarer: Schema<'VocabularyEntry'>[]): Line {
  const id = textAt(entry, 'id');
  const known = rarer.find((licence) => licence.id === id);
  const own = webUrl(textAt(entry, 'link') || textAt(entry, 'props.url'));
  const usual = Object.hasOwn(LICENCE_LINKS, id) ? LICENCE_LINKS[id] : webUrl(known?.props.url);
  return linked(
    textAt(entry, 'title') ||
      (Object.hasOwn(LICENCES, id) || !known ? labelIn(LICENCES, id) : known.title.en),
    usual ?? own,
  );
}

function dateWords(entry: Json): string {
  const note = textAt(entry, 'description');
  return joined(
    [labelIn(DATE_TYPES, textAt(entry, 'type.id')), textAt(entry, 'date'), note && `(${note})`],
    ' ',
  );
}

function personWords(person: Json): string {
  const details = joined([
    labelIn(ROLES, textAt(person, 'role.id')),
    ...listAt(person, 'affiliations').map(nameOf),
    ...listAt(person, 'person_or_org.identifiers').map(identifierWords),
  ]);
  return details ? `${creatorName(person)} (${details})` : creatorName(person);
}

export function fundingWords(entry: Json): string {
  const funder = textAt(entry, 'funder.name') || labelIn(FUNDERS, textAt(entry, 'funder.id'));
  const number = textAt(entry, 'award.number') || textAt(entry, 'award.id').replace(/^.*::/, '');
  return joined([funder, textAt(entry, 'award.title'), number && `grant ${number}`]);
}

function journalWords(record: unknown): string {
  const part = (key: string, word = ''): string => {
    const text = textAt(record, `custom_fields.journal:journal.${key}`);
    return text && word + text;
  };
  return joined([
    part('title'),
    part('volume', 'volume '),
    part('issue', 'issue '),
    part('pages', 'pages '),
    part('issn', 'ISSN '),
  ]);
}

function accessWords(record: unknown): string {
  const status = textAt(record, 'access.status');
  if (status === 'embargoed')
    return joined(['Under embargo', textAt(record, 'access.embargo.until')], ' until ');
  if (textAt(record, 'access.record') !== 'public') return 'Restricted';
  return status === 'restricted' ? 'Public, with restricted files' : 'Public';
}

export type Line = string | { before?: string; text: string; href: string };
export type Fact = [label: string, lines: Line[]];

/** What a record or a draft says about itself, in words. Whatever it does not say is left out. */
export function factsOf(record: unknown, licences: Schema<'VocabularyEntry'>[] = []): Fact[] {
  const text = (path: string): string => textAt(record, `metadata.${path}`);
  const list = (path: string): Json[] => listAt(record, `metadata.${path}`);
  const doi = textAt(record, 'pids.doi.identifier');
  const facts: Fact[] = [
    ['Creators', list('creators').map(personWords)],
    ['Contributors', list('contributors').map(personWords)],
    ['Type', [text('resource_type.title') || labelIn(RESOURCE_TYPES, text('resource_type.id'))]],
    ['Publication date', [text('publication_date')]],
    ['Dates', list('dates').map(dateWords)],
    ['Publisher', [text('publisher')]],
    ['Version', [text('version')]],
    ['Licence', list('rights').map((entry) => licenceLine(entry, licences))],
    ['Funding', list('funding').map(fundingWords)],
    ['Journal', [journalWords(record)]],
    ['Keywords', [joined(list('subjects').map((each) => textAt(each, 'subject') || nameOf(each)))]],
    ['Languages', [joined(list('languages').map((each) => labelIn(LANGUAGES, nameOf(each))))]],
    ['DOI', [linked(doi, doiUrl(doi))]],
    ['Identifiers', list('identifiers').map(identifierLine)],
    ['Related works', list('related_identifiers').map(identifierLine)],
    ['Access', [accessWords(record)]],
  ];
  return facts
    .map(([label, lines]): Fact => [label, lines.filter(Boolean)])
    .filter(([, lines]) => lines.length > 0);
}
