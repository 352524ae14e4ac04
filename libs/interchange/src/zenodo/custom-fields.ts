import { isObject, type JsonObject } from '#rules';
import { type Fields, filled } from './fields.js';

/** A served record groups these in an object, and a deposit gives each a prefix. */
function group(metadata: Fields, nested: Fields, prefix: string, keys: string[]): JsonObject {
  return filled(
    Object.fromEntries(keys.map((key) => [key, nested.text(key) ?? metadata.text(`${prefix}_${key}`)])),
  );
}

function customOf(metadata: Fields): JsonObject {
  const custom = metadata.raw('custom');
  if (isObject(custom)) return custom;
  if (metadata.has('custom')) metadata.reject('custom');
  return {};
}

export function customFieldsOf(metadata: Fields, imprint: Fields, thesis: Fields): JsonObject {
  const meeting = ['title', 'acronym', 'dates', 'place', 'url', 'session', 'session_part'];
  const journal = ['title', 'volume', 'issue', 'pages', 'issn'];
  return filled({
    ...customOf(metadata),
    'journal:journal': group(metadata, metadata.object('journal'), 'journal', journal),
    'meeting:meeting': group(metadata, metadata.object('meeting'), 'conference', meeting),
    'imprint:imprint': {
      ...group(metadata, metadata.object('part_of'), 'partof', ['title', 'pages']),
      ...group(metadata, imprint, 'imprint', ['isbn', 'place']),
    },
    'thesis:thesis': group(metadata, thesis, 'thesis', ['university', 'department', 'type']),
    // Zenodo has this older field too, and rules are written for either.
    'thesis:university': thesis.text('university') ?? metadata.text('thesis_university'),
    'legacy:communities': metadata.objects('communities', 'identifier').flatMap((community) => {
      // By its `id`, a served record names a community that holds it, which is no part of its content.
      community.ignore('id');
      return community.text('identifier') ?? [];
    }),
    'legacy:subjects': metadata.objects('subjects', 'term').map((subject) =>
      filled({
        term: subject.text('term'),
        identifier: subject.text('identifier'),
        scheme: subject.text('scheme'),
      }),
    ),
  });
}
