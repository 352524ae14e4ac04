import type { JsonObject } from '#rules';

/** All of these people, communities and records are made up. */
export const PEOPLE = {
  submitter: { name: 'Sam Submitter', does: 'deposits records' },
  curator: { name: 'Cleo Curator', does: 'reviews submissions' },
  manager: { name: 'Mara Manager', does: 'sets the checks' },
  owner: { name: 'Otto Owner', does: 'owns the communities' },
  reader: { name: 'Remy Reader', does: 'reads restricted records' },
  admin: { name: 'Ada Administrator', does: 'may do everything' },
};
export type Persona = keyof typeof PEOPLE;

export const emailOf = (persona: Persona): string => `${persona}@demo.example`;

const equals = (path: string, right: string): JsonObject => ({
  type: 'comparison',
  left: { type: 'field', path },
  operator: '==',
  right,
});

const OCEAN_RULES: JsonObject[] = [
  {
    id: 'open-licence',
    title: 'Open licence',
    message: 'Datasets need the licence CC BY 4.0 or CC0.',
    description:
      'Others may reuse data only if a licence says so. See <a href="https://creativecommons.org/share-your-work/">Creative Commons</a>.',
    level: 'error',
    condition: equals('metadata.resource_type.id', 'dataset'),
    checks: [
      {
        type: 'list',
        operator: 'any',
        path: 'metadata.rights',
        predicate: {
          type: 'comparison',
          left: { type: 'field', path: 'id' },
          operator: 'in',
          right: ['cc-by-4.0', 'cc0-1.0'],
        },
      },
    ],
  },
  {
    id: 'description',
    title: 'Description',
    message: 'Describe the work in at least 80 characters.',
    level: 'warning',
    checks: [
      {
        type: 'comparison',
        left: { type: 'field', path: 'metadata.description' },
        operator: 'min',
        right: 80,
      },
    ],
  },
  {
    id: 'keywords',
    title: 'Keywords',
    message: 'Keywords help people to find this.',
    level: 'info',
    checks: [{ type: 'list', operator: 'exists', path: 'metadata.subjects', predicate: {} }],
  },
];

export const OCEAN_CONFIGS: JsonObject[] = [
  {
    check_id: 'metadata',
    severity: 'error',
    order: 1,
    params: { title: 'Licence and description', rules: OCEAN_RULES },
  },
  { check_id: 'author-pids', severity: 'warning', order: 2, params: { types: ['orcid'] } },
  { check_id: 'file_formats', severity: 'warning', order: 3 },
  { check_id: 'funding-info', severity: 'error', enforce_at: 'accept', order: 4, params: { funder: 'ec' } },
];

export const SOFTWARE_CONFIGS: JsonObject[] = [
  { check_id: 'license-type', severity: 'error', params: { types: ['osi'] } },
];

export const COMMUNITIES = {
  ocean: {
    metadata: {
      title: 'Ocean observations',
      description: 'Measurements of the seas, from projects that the European Commission funds.',
    },
    children: { allow: true },
  },
  'coastal-watch': {
    metadata: { title: 'Coastal Watch', description: 'A project that monitors estuaries and tidal flats.' },
  },
  'field-data': {
    metadata: { title: 'Field data', description: 'Surveys and counts. Its checks look inside the files.' },
  },
  software: {
    metadata: {
      title: 'Research software',
      description: 'Open-source tools. Whatever passes the checks is accepted automatically.',
    },
    access: { auto_accept: true },
  },
};

// The ORCID iD is the one that ORCID publishes for its own fictitious researcher.
const IDENTIFIED = {
  type: 'personal',
  given_name: 'Sam',
  family_name: 'Submitter',
  identifiers: [{ scheme: 'orcid', identifier: '0000-0002-1825-0097' }],
};
export const UNIDENTIFIED_CREATORS = [
  { person_or_org: IDENTIFIED },
  { person_or_org: { type: 'personal', given_name: 'Noor', family_name: 'Example' } },
];

/** A record that passes the ocean community's checks, until `metadata` changes it. Null takes a field away. */
export function dataset(title: string, metadata: JsonObject = {}): JsonObject {
  const complete: JsonObject = {
    title,
    resource_type: { id: 'dataset' },
    publication_date: '2025-03-14',
    creators: [
      { person_or_org: IDENTIFIED, affiliations: [{ name: 'Example Institute of Marine Research' }] },
    ],
    description: `${title}. Readings were taken every hour, calibrated against bottle samples, and flagged for quality.`,
    rights: [{ id: 'cc-by-4.0' }],
    subjects: [{ subject: 'oceanography' }, { subject: 'time series' }],
    funding: [{ funder: { id: '00k4n6c32' }, award: { number: '101000001' } }],
    ...metadata,
  };
  return { metadata: Object.fromEntries(Object.entries(complete).filter(([, value]) => value !== null)) };
}

/** Taken in before there were any checks, so that a preview and an audit have something to find. */
export function backCatalogue(): JsonObject[] {
  const seas = ['Baltic Sea', 'North Sea', 'Adriatic', 'Bay of Biscay', 'Barents Sea', 'Aegean'];
  const measures = ['Salinity', 'Surface temperature', 'Dissolved oxygen', 'Chlorophyll'];
  return seas
    .flatMap((sea) => measures.map((measure) => `${measure} in the ${sea}`))
    .map((title, index) =>
      dataset(title, {
        publication_date: String(2012 + (index % 11)),
        ...(index % 5 === 0 && { rights: [{ id: 'cc-by-nc-4.0' }] }),
        ...(index % 3 === 0 && { creators: UNIDENTIFIED_CREATORS }),
        ...(index % 8 === 1 && { funding: null }),
        ...(index % 2 === 1 && { subjects: null }),
        ...(index % 7 === 2 && { description: 'Cruise data.' }),
        ...(index % 4 !== 0 && { publisher: 'Example Institute of Marine Research' }),
      }),
    );
}
