import { parseContent, tidied, withValue } from './content';
import { placeOf } from './places';

test.each([
  [{ metadata: { a: { b: 1 } } }, 'metadata.a.b', undefined, { metadata: {} }],
  [{ metadata: { a: [{ b: 1 }, 2] } }, 'metadata.a.0.b', undefined, { metadata: { a: [{}, 2] } }],
  [{ metadata: { a: 'odd', c: 1 } }, 'metadata.a.b', 2, { metadata: { a: { b: 2 }, c: 1 } }],
])('%j with %s set to %s', (content, path, value, expected) => {
  expect(withValue(content, path, value)).toStrictEqual(expected);
});

test('rows that were never filled in are not saved', () => {
  const creators = [{ person_or_org: { name: 'A', identifiers: [{}] }, affiliations: [{}, { name: 'B' }] }];
  expect(tidied({ metadata: { rights: [{}], creators } })).toStrictEqual({
    metadata: { creators: [{ person_or_org: { name: 'A' }, affiliations: [{ name: 'B' }] }] },
  });
});

test.each([
  ['{', /not valid JSON/],
  ['[]', /must be an object/],
  ['{"metadata": 1}', /"metadata" must be an object/],
  ['{"metadata": {"title": "A"}}', /input of its own/],
])('%s is refused as other fields', (text, reason) => {
  expect(parseContent(text, ['metadata.title'])).toMatch(reason);
});

test.each([
  ['metadata.creators.12.person_or_org', { input: 'metadata.creators', row: '12' }],
  ['files.entries.a.tar.gz', { input: 'files', row: 'a.tar.gz' }],
  ['files.enabled', { input: 'files', row: undefined }],
  ['custom_fields.journal:journal.place', { section: 'journal', label: 'Journal' }],
  ['metadata.titles', { input: 'other', label: 'Titles' }],
  ['metadata', { input: 'other', label: 'The whole record' }],
])('a finding on %s has a place', (field, place) => {
  expect(placeOf(field)).toMatchObject(place);
});
