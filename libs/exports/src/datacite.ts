import { RESOURCE_TYPES } from '#interchange';
import { identifierUrl, isDoi, type Json, type JsonObject, orcidUrl, rorUrl, valueAt, webUrl } from '#rules';
import { dateParts, doiOf, each, licenceOf, nameOf, present, text, wording } from './record-parts.js';
import type { RecordAddresses } from './schema-org.js';
import {
  contributorType,
  dateType,
  descriptionType,
  identifierType,
  relationType,
  titleType,
} from './datacite-terms.js';
import { kindOf } from './kinds.js';
import { plainText } from './plain-text.js';

/** DataCite's code for a required value that is not to be had. */
const UNAVAILABLE = '(:unav)';
const DATE = /^\d{4}(-\d\d){0,2}(\/\d{4}(-\d\d){0,2})?$/;

/** A record by DataCite's schema 4.5. Without a publisher of its own, the repository's host is that. */
export function dataciteOf(record: JsonObject, { page }: Pick<RecordAddresses, 'page'>): JsonObject {
  const { metadata } = record;
  const type = text(metadata, 'resource_type.id') ?? '';
  const creators = each(metadata, 'creators', agent);
  const [year] = [...dateParts(text(metadata, 'publication_date')), ...dateParts(text(record, 'created'))];
  const doi = doiOf(record);
  const sharedDoi = text(record, 'parent.pids.doi.identifier');
  const texts = (path: string): string[] =>
    each(metadata, path, (item) => (typeof item === 'string' ? item : undefined));
  return present({
    doi: doi && /^10\.\d{4,9}\/\S+$/.test(doi) ? doi : undefined,
    url: page,
    types: present({
      resourceTypeGeneral: kindOf(type).datacite,
      resourceType: RESOURCE_TYPES.get(type) ?? (type || undefined),
    }),
    creators: creators.length > 0 ? creators : [{ name: UNAVAILABLE }],
    titles: distinct([
      { title: text(metadata, 'title') ?? UNAVAILABLE },
      ...each(metadata, 'additional_titles', otherTitle),
    ]),
    publisher: { name: text(metadata, 'publisher') ?? new URL(page).hostname },
    publicationYear: String(year ?? 0).padStart(4, '0'),
    contributors: each(metadata, 'contributors', contributor),
    subjects: distinct(each(metadata, 'subjects', subject)),
    dates: distinct(datesOf(record)),
    language: each(metadata, 'languages', (language) => text(language, 'id'))[0],
    alternateIdentifiers: distinct(each(metadata, 'identifiers', alternate)),
    relatedIdentifiers: [
      ...each(metadata, 'related_identifiers', related),
      ...(sharedDoi ? [relatedDoi('IsVersionOf', sharedDoi)] : []),
    ],
    sizes: distinct(texts('sizes')),
    formats: distinct(texts('formats')),
    version: text(metadata, 'version'),
    rightsList: distinct(each(metadata, 'rights', right)),
    descriptions: distinct(descriptionsOf(metadata)),
    geoLocations: distinct(each(metadata, 'locations.features', location)),
    fundingReferences: distinct(each(metadata, 'funding', funding)),
    schemaVersion: 'http://datacite.org/schema/kernel-4',
  });
}

export function relatedDoi(relationType: 'IsVersionOf' | 'HasVersion', doi: string): JsonObject {
  return { relatedIdentifier: doi, relatedIdentifierType: 'DOI', relationType };
}

/** The schema refuses repeats in most lists. */
function distinct<T extends Json>(items: T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function agent(entry: Json): JsonObject | undefined {
  const name = nameOf(entry);
  if (!name) return undefined;
  return present({
    name: name.whole,
    nameType: name.isOrganisation ? 'Organizational' : 'Personal',
    givenName: name.given,
    familyName: name.family,
    nameIdentifiers: distinct(each(entry, 'person_or_org.identifiers', nameIdentifier)),
    affiliation: distinct(each(entry, 'affiliations', affiliation)),
  });
}

function contributor(entry: Json): JsonObject | undefined {
  const who = agent(entry);
  return who && { ...who, contributorType: contributorType(text(entry, 'role.id')) ?? 'Other' };
}

function nameIdentifier(entry: Json): JsonObject | undefined {
  const [value, scheme] = [text(entry, 'identifier'), text(entry, 'scheme')?.toUpperCase()];
  if (!value || !scheme) return undefined;
  const url = scheme === 'ORCID' ? orcidUrl(value) : scheme === 'ROR' ? rorUrl(value) : undefined;
  return { nameIdentifier: url ?? value, nameIdentifierScheme: scheme };
}

function affiliation(entry: Json): JsonObject | undefined {
  const ror = rorUrl(text(entry, 'id'));
  const name = text(entry, 'name') ?? ror;
  return name
    ? present({ name, affiliationIdentifier: ror, affiliationIdentifierScheme: ror && 'ROR' })
    : undefined;
}

function otherTitle(entry: Json): JsonObject | undefined {
  const title = text(entry, 'title');
  return title
    ? present({
        title,
        titleType: titleType(text(entry, 'type.id')) ?? 'Other',
        lang: text(entry, 'lang.id'),
      })
    : undefined;
}

function subject(entry: Json): JsonObject | undefined {
  const [name, id] = [text(entry, 'subject'), text(entry, 'id')];
  return (name ?? id)
    ? present({ subject: name ?? id, subjectScheme: text(entry, 'scheme'), valueUri: webUrl(id) })
    : undefined;
}

function datesOf(record: JsonObject): JsonObject[] {
  const dated = (date: string | undefined, type: string, dateInformation?: string): JsonObject[] =>
    date && DATE.test(date) ? [present({ date, dateType: type, dateInformation })] : [];
  const isEmbargoed = valueAt(record, 'access.embargo.active') === true;
  return [
    ...dated(text(record, 'metadata.publication_date'), 'Issued'),
    ...(isEmbargoed ? dated(text(record, 'access.embargo.until'), 'Available') : []),
    ...each(record, 'metadata.dates', (entry) =>
      dated(text(entry, 'date'), dateType(text(entry, 'type.id')) ?? 'Other', text(entry, 'description')),
    ).flat(),
  ];
}

function alternate(entry: Json): JsonObject | undefined {
  const [alternateIdentifier, scheme] = [text(entry, 'identifier'), text(entry, 'scheme')];
  if (!alternateIdentifier) return undefined;
  return { alternateIdentifier, alternateIdentifierType: identifierType(scheme) ?? scheme ?? 'Other' };
}

/** The schema has no type for "other", so one of an unknown scheme is kept only if it has an address. */
function related(entry: Json): JsonObject | undefined {
  const [identifier, relation] = [text(entry, 'identifier'), relationType(text(entry, 'relation_type.id'))];
  if (!identifier || !relation) return undefined;
  const type = identifierType(text(entry, 'scheme')) ?? (isDoi(identifier) ? 'DOI' : undefined);
  const relatedIdentifier = type ? identifier : identifierUrl(identifier);
  const kind = text(entry, 'resource_type.id');
  if (!relatedIdentifier) return undefined;
  return present({
    relatedIdentifier,
    relatedIdentifierType: type ?? 'URL',
    relationType: relation,
    resourceTypeGeneral: kind && kindOf(kind).datacite,
  });
}

function right(entry: Json): JsonObject | undefined {
  const { spdxId, name, url } = licenceOf(entry);
  if (!name && !url) return undefined;
  return present({
    rights: name,
    rightsUri: url,
    rightsIdentifier: spdxId?.toLowerCase(),
    rightsIdentifierScheme: spdxId && 'SPDX',
  });
}

function descriptionsOf(metadata: Json | undefined): JsonObject[] {
  const described = (entry: Json | undefined, type: string): JsonObject[] => {
    const description = plainText(text(entry, 'description'));
    return description ? [present({ description, descriptionType: type, lang: text(entry, 'lang.id') })] : [];
  };
  return [
    ...described(metadata, 'Abstract'),
    ...each(metadata, 'additional_descriptions', (entry) =>
      described(entry, descriptionType(text(entry, 'type.id')) ?? 'Other'),
    ).flat(),
  ];
}

function location(feature: Json): JsonObject | undefined {
  const [pointLongitude, pointLatitude] = each(feature, 'geometry.coordinates', (value) => value);
  const isPoint =
    typeof pointLongitude === 'number' &&
    typeof pointLatitude === 'number' &&
    Math.abs(pointLongitude) <= 180 &&
    Math.abs(pointLatitude) <= 90;
  const place = text(feature, 'place');
  if (!isPoint && !place) return undefined;
  return present({
    geoLocationPlace: place,
    geoLocationPoint: isPoint ? { pointLongitude, pointLatitude } : undefined,
  });
}

function funding(entry: Json): JsonObject | undefined {
  const ror = rorUrl(text(entry, 'funder.id'));
  const funderName = text(entry, 'funder.name') ?? ror ?? text(entry, 'funder.id');
  if (!funderName) return undefined;
  return present({
    funderName,
    funderIdentifier: ror,
    funderIdentifierType: ror && 'ROR',
    awardNumber: text(entry, 'award.number') ?? text(entry, 'award.id')?.replace(/^.*::/s, ''),
    awardTitle: wording(entry, 'award.title'),
  });
}
