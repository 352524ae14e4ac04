import type { JsonObject } from '#rules';
import { type Fields, filled, term } from './fields.js';

/** Zenodo splits a name only at a single comma. */
function namesIn(name: string | undefined): JsonObject {
  const [family, given, ...more] = name?.split(',').map((part) => part.trim()) ?? [];
  return family && more.length === 0 ? personNamed(family, given) : personNamed(name, undefined);
}

export function personNamed(family: string | undefined, given: string | undefined): JsonObject {
  const name = [family, given].filter(Boolean).join(', ');
  return filled({ type: 'personal', name, family_name: family, given_name: given });
}

function identifiersOf(person: Fields): JsonObject[] {
  const orcid = person.text('orcid')?.replace(/^((https?:\/\/)?(www\.)?orcid\.org\/|orcid:)/i, '');
  const gnd = person.text('gnd')?.replace(/^((https?:\/\/)?d-nb\.info\/gnd\/|gnd:)/i, '');
  return Object.entries({
    orcid: orcid?.replace(/^(\d{4})(\d{4})(\d{4})(\d{3}[\dX])$/, '$1-$2-$3-$4'),
    gnd: gnd && `gnd:${gnd}`,
  }).flatMap(([scheme, identifier]) => (identifier ? [{ scheme, identifier }] : []));
}

/** Identifiers and affiliations have the same keys in Zenodo's formats and in CFF. */
export function creatorWith(names: JsonObject, person: Fields): JsonObject {
  return filled({
    person_or_org: filled({ ...names, identifiers: identifiersOf(person) }),
    affiliations: person.texts('affiliation').map((name) => ({ name })),
  });
}

function creatorOf(person: Fields): JsonObject {
  const name = person.text('name');
  if (name?.includes(',') === false && !person.has('orcid'))
    person.caveats.add('Every name is taken for a person, since the format does not mark organisations');
  return creatorWith(namesIn(name), person);
}

export function creatorsOf(metadata: Fields): JsonObject[] {
  return metadata.objects('creators', 'name').map(creatorOf);
}

export function contributorsOf(metadata: Fields, thesis: Fields): JsonObject[] {
  const supervisors = [
    ...metadata.objects('thesis_supervisors', 'name'),
    ...thesis.objects('supervisors', 'name'),
  ];
  return [
    ...supervisors.map((person) => ({ ...creatorOf(person), role: { id: 'supervisor' } })),
    ...metadata
      .objects('contributors', 'name')
      .map((person) => filled({ ...creatorOf(person), role: term(person.text('type')) })),
  ];
}
