import {
  doiUrl,
  identifierUrl,
  isObject,
  type Json,
  type JsonObject,
  orcidUrl,
  rorUrl,
  valueAt,
} from '#rules';
import { each, keywordsOf, licenceOf, present, text, wording } from './record-parts.js';

/** Where a record's page and its files are. */
export interface RecordAddresses {
  page: string;
  files: string;
}

/** By the whole resource type id, or else by its part before the hyphen. */
const TYPES = new Map([
  ['dataset', 'Dataset'],
  ['software', 'SoftwareSourceCode'],
  ['publication', 'ScholarlyArticle'],
  ['publication-book', 'Book'],
  ['publication-section', 'Chapter'],
  ['publication-report', 'Report'],
  ['publication-thesis', 'Thesis'],
  ['image', 'ImageObject'],
  ['video', 'VideoObject'],
  ['audio', 'AudioObject'],
  ['poster', 'Poster'],
  ['presentation', 'PresentationDigitalDocument'],
  ['lesson', 'LearningResource'],
]);

/** Any other relation is a `citation`: schema.org's word for a reference to another work. */
const RELATIONS = new Map([
  ['ispartof', 'isPartOf'],
  ['haspart', 'hasPart'],
  ['isderivedfrom', 'isBasedOn'],
  ['isidenticalto', 'sameAs'],
  ['ispublishedin', 'isPartOf'],
  ['issupplementto', 'subjectOf'],
  ['iscitedby', 'subjectOf'],
  ['isreferencedby', 'subjectOf'],
  ['isdescribedby', 'subjectOf'],
  ['isdocumentedby', 'subjectOf'],
  ['isreviewedby', 'subjectOf'],
  ['hasreview', 'subjectOf'],
]);

const ACCESS_RIGHTS = new Map([
  ['open', 'openAccess'],
  ['embargoed', 'embargoedAccess'],
  ['restricted', 'restrictedAccess'],
  ['metadata-only', 'closedAccess'],
]);

/** A record's `metadata`, `pids`, `access` and `files` as schema.org. A draft may have any shape: what does not fit is left out. */
export function schemaOrgOf(record: JsonObject, addresses: RecordAddresses): JsonObject {
  const { metadata } = record;
  const type = text(metadata, 'resource_type.id') ?? '';
  const doi = doiUrl(text(record, 'pids.doi.identifier'));
  const status = text(record, 'access.status') ?? '';
  const rights = ACCESS_RIGHTS.get(status);
  const schemaType = TYPES.get(type) ?? TYPES.get(type.replace(/-.*/s, '')) ?? 'CreativeWork';
  const publisher = text(metadata, 'publisher');
  const files = downloads(record, addresses.files);
  return present({
    '@context': 'https://schema.org',
    '@type': schemaType,
    '@id': doi ?? addresses.page,
    identifier: doi ?? addresses.page,
    url: addresses.page,
    name: text(metadata, 'title'),
    description: text(metadata, 'description'),
    creator: each(metadata, 'creators', agent),
    contributor: each(metadata, 'contributors', agent),
    publisher: publisher && { '@type': 'Organization', name: publisher },
    datePublished: text(metadata, 'publication_date'),
    version: text(metadata, 'version'),
    inLanguage: each(metadata, 'languages', (language) => text(language, 'id')),
    keywords: keywordsOf(metadata),
    license: each(metadata, 'rights', licence),
    funding: each(metadata, 'funding', grant),
    isAccessibleForFree: status === 'open',
    conditionsOfAccess: rights && `info:eu-repo/semantics/${rights}`,
    ...related(metadata),
    // schema.org means `distribution` for datasets only, but F-UJI does not look in `associatedMedia`.
    distribution: files,
    associatedMedia: schemaType === 'Dataset' ? undefined : files,
  });
}

function agent(entry: Json): JsonObject | undefined {
  const who = valueAt(entry, 'person_or_org');
  const [givenName, familyName] = [text(who, 'given_name'), text(who, 'family_name')];
  const name = text(who, 'name') ?? [familyName, givenName].filter(Boolean).join(', ');
  if (name === '') return undefined;
  const [id] = each(who, 'identifiers', (identifier) => {
    const [scheme, value] = [text(identifier, 'scheme')?.toLowerCase(), text(identifier, 'identifier')];
    if (scheme === 'orcid') return orcidUrl(value);
    return scheme === 'ror' ? rorUrl(value) : undefined;
  });
  if (text(who, 'type') === 'organizational') return present({ '@type': 'Organization', '@id': id, name });
  const affiliation = each(entry, 'affiliations', organisation);
  return present({ '@type': 'Person', '@id': id, name, givenName, familyName, affiliation });
}

function organisation(entry: Json | undefined): JsonObject | undefined {
  const [id, name] = [rorUrl(text(entry, 'id')), text(entry, 'name')];
  return (id ?? name) ? present({ '@type': 'Organization', '@id': id, name }) : undefined;
}

function grant(entry: Json): JsonObject | undefined {
  const details = present({
    funder: organisation(valueAt(entry, 'funder')),
    identifier: text(entry, 'award.number') ?? text(entry, 'award.id'),
    name: wording(entry, 'award.title'),
  });
  return Object.keys(details).length > 0 ? { '@type': 'Grant', ...details } : undefined;
}

function licence(entry: Json): Json | undefined {
  const { url, name } = licenceOf(entry);
  return url ?? (name && { '@type': 'CreativeWork', name });
}

function related(metadata: Json | undefined): Record<string, string[]> {
  const byProperty: Record<string, string[]> = {};
  for (const entry of each(metadata, 'related_identifiers', (item) => item)) {
    const relation = text(entry, 'relation_type.id')?.toLowerCase();
    const property = relation && (RELATIONS.get(relation) ?? 'citation');
    const url = identifierUrl(text(entry, 'identifier'), text(entry, 'scheme'));
    if (property && url) (byProperty[property] ??= []).push(url);
  }
  return byProperty;
}

function downloads(record: JsonObject, filesUrl: string): JsonObject[] {
  const entries = valueAt(record, 'files.entries');
  return Object.entries(isObject(entries) ? entries : {}).map(([key, file]) => {
    const size = valueAt(file, 'size');
    return present({
      '@type': 'DataDownload',
      name: key,
      contentUrl: `${filesUrl}/${encodeURIComponent(key)}/content`,
      contentSize: typeof size === 'number' ? String(size) : undefined,
      encodingFormat: text(file, 'mimetype'),
    });
  });
}
