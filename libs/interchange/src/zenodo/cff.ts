import type { JsonObject } from '#rules';
import { accessOf } from './access.js';
import { descriptionsOf } from './content.js';
import { type Conversion, conversionOf, noteIgnoredInRelease } from './conversion.js';
import { Fields, filled } from './fields.js';
import { rightsOf } from './licences.js';
import { creatorWith, personNamed } from './people.js';

function joined(author: Fields, ...keys: string[]): string | undefined {
  return keys.flatMap((key) => author.text(key) ?? []).join(' ') || undefined;
}

function namesOf(author: Fields): JsonObject {
  const name = author.text('name');
  // In CFF only an entity has a `name`, but people write their own there too.
  if (name !== undefined)
    return author.has('orcid') ? personNamed(name, undefined) : { type: 'organizational', name };
  const family = joined(author, 'name-particle', 'family-names', 'name-suffix');
  const given = author.text('given-names');
  return family === undefined
    ? personNamed(given ?? author.text('alias'), undefined)
    : personNamed(family, given);
}

function creatorOf(author: Fields): JsonObject {
  // A record has no place for these, so no rule can miss them.
  author.ignore('email', 'website', 'address', 'city', 'region', 'post-code', 'country', 'tel', 'fax');
  return creatorWith(namesOf(author), author);
}

/** A parsed `CITATION.cff`. Its version, date and repository stand in for those that Zenodo takes from the release. */
export function fromCff(citation: JsonObject): Conversion {
  const document = new Fields(citation);
  document.ignore('cff-version');
  const type = document.text('type')?.toLowerCase() ?? 'software';
  if (type === 'dataset') noteIgnoredInRelease(document, ['type']);
  else if (type !== 'software') document.reject('type');
  const metadata = filled({
    resource_type: { id: type === 'dataset' ? type : 'software' },
    title: document.text('title'),
    creators: document.objects('authors').map(creatorOf),
    publication_date: document.text('date-released')?.replace(/^(\d{4}-\d\d-\d\d)[T ].*/, '$1'),
    publisher: 'Zenodo',
    description: document.text('abstract'),
    additional_descriptions: descriptionsOf(document, 'message', 'notes'),
    version: document.text('version'),
    subjects: document.texts('keywords').map((subject) => ({ subject })),
    rights: rightsOf(document, false),
    related_identifiers: document.texts('repository-code').map((identifier) => ({
      identifier,
      scheme: 'url',
      relation_type: { id: 'issupplementto' },
      resource_type: { id: 'software' },
    })),
  });
  return conversionOf('Citation File Format (CFF)', { metadata, access: accessOf(new Fields({})) }, document);
}
