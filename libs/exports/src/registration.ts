import type { JsonObject } from '#rules';
import { dataciteOf, relatedDoi } from './datacite.js';
import { each } from './record-parts.js';

/** DataCite keeps an attribute that an update leaves out, so what a record no longer has must be sent empty. */
const NOTHING: JsonObject = {
  contributors: [],
  subjects: [],
  dates: [],
  language: '',
  sizes: [],
  formats: [],
  version: '',
  rightsList: [],
  descriptions: [],
  geoLocations: [],
  fundingReferences: [],
};

interface Registered {
  doi: string;
  page: string;
  /** For the DOI that all versions share, theirs. */
  versions: string[];
}

/** The attributes that make a DOI findable, with this record's metadata and no other. */
export function registrationOf(record: JsonObject, { doi, page, versions }: Registered): JsonObject {
  const described = dataciteOf(record, { page });
  return {
    ...NOTHING,
    // They are stored under this name, and an empty list of the other is ignored.
    ...(!described.alternateIdentifiers && { identifiers: [] }),
    ...described,
    relatedIdentifiers: [
      ...each(described, 'relatedIdentifiers', (entry) => entry),
      ...versions.map((version) => relatedDoi('HasVersion', version)),
    ],
    doi,
    event: 'publish',
  };
}
