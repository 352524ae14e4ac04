import { type JsonObject, quote } from '#rules';
import { accessOf } from './access.js';
import { customFieldsOf } from './custom-fields.js';
import { type Fields, filled, term } from './fields.js';
import { fundingOf } from './funding.js';
import { identifiersOf, pidsOf } from './identifiers.js';
import { languagesOf } from './languages.js';
import { rightsOf } from './licences.js';
import { contributorsOf, creatorsOf } from './people.js';

export interface Content {
  metadata: JsonObject;
  access: JsonObject;
  custom_fields: JsonObject;
  pids: JsonObject | undefined;
}

// prettier-ignore
const UPLOAD_TYPES = [
  'dataset', 'event', 'image', 'lesson', 'model', 'other', 'physicalobject', 'poster', 'presentation', 'publication',
  'software', 'video', 'workflow',
];

function resourceTypeOf(metadata: Fields, isServed: boolean): JsonObject {
  const [nested] = metadata.objects('resource_type', 'type');
  const type = (metadata.text('upload_type') ?? nested?.text('type') ?? nested?.text('id'))?.toLowerCase();
  if (type === undefined) return {};
  if (!isServed && !UPLOAD_TYPES.includes(type.replace(/-.*/s, '')))
    metadata.caveats.add(`The type ${quote(type)} is not known to be one of Zenodo's`);
  const subtype = metadata.text(`${type}_type`) ?? nested?.text('subtype');
  return filled({
    ...term(subtype ? `${type}-${subtype}` : type),
    title: filled({ en: nested?.text('title') }),
  });
}

function dateOf(entry: Fields): JsonObject {
  const ends = new Set([entry.text('start'), entry.text('end')].filter(Boolean));
  if (ends.size === 0) entry.caveats.add('An entry of dates has neither a start nor an end, and so no date');
  return filled({
    date: [...ends].join('/'),
    type: term(entry.text('type')),
    description: entry.text('description'),
  });
}

function featureOf(location: Fields): JsonObject {
  const [lon, lat] = [location.number('lon'), location.number('lat')];
  if ((lon === undefined) !== (lat === undefined)) location.reject(lon === undefined ? 'lat' : 'lon');
  return filled({
    place: location.text('place'),
    description: location.text('description'),
    geometry: lon === undefined || lat === undefined ? undefined : { type: 'Point', coordinates: [lon, lat] },
  });
}

export function descriptionsOf(fields: Fields, key: string, type: string): JsonObject[] {
  return fields.texts(key).map((description) => ({ description, type: { id: type } }));
}

/** Reads Zenodo's metadata in both its spellings: as a depositor writes it, and as Zenodo serves it. */
export function contentOf(metadata: Fields, isServed: boolean): Content {
  const [imprint, thesis] = [metadata.object('imprint'), metadata.object('thesis')];
  metadata.ignore('relations', 'prereserve_doi', '$schema');
  return {
    metadata: filled({
      resource_type: resourceTypeOf(metadata, isServed),
      title: metadata.text('title'),
      creators: creatorsOf(metadata),
      contributors: contributorsOf(metadata, thesis),
      publication_date: metadata.text('publication_date'),
      publisher: metadata.text('imprint_publisher') ?? imprint.text('publisher') ?? 'Zenodo',
      description: metadata.text('description'),
      additional_descriptions: [
        ...descriptionsOf(metadata, 'notes', 'notes'),
        ...descriptionsOf(metadata, 'method', 'methods'),
      ],
      version: metadata.text('version'),
      subjects: metadata.texts('keywords').map((subject) => ({ subject })),
      languages: languagesOf(metadata),
      rights: rightsOf(metadata, isServed),
      funding: fundingOf(metadata),
      ...identifiersOf(metadata, isServed),
      dates: metadata.objects('dates').map(dateOf),
      locations: filled({ features: metadata.objects('locations', 'place').map(featureOf) }),
      references: metadata.texts('references').map((reference) => ({ reference })),
    }),
    access: accessOf(metadata),
    custom_fields: customFieldsOf(metadata, imprint, thesis),
    pids: pidsOf(metadata.text('doi')),
  };
}
