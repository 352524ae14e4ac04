import { fieldWords, fixWords, valueWords } from './field-words';

test.each([
  ['metadata.rights.0.id', 'Licences, no. 1'],
  ['metadata.creators.2.person_or_org.identifiers', 'Creators, no. 3, identifiers'],
  ['metadata.resource_type.id', 'Resource type'],
  ['files.entries.run_2.id', 'File run_2.id'],
  ['metadata', 'Metadata'],
])('%s reads "%s"', (path, words) => {
  expect(fieldWords(path)).toBe(words);
});

test.each([
  [{ value: null, missing: true }, 'not given'],
  [{ value: null, omitted: true }, 'too long to show'],
  [{ value: [] }, 'empty'],
  [{ value: { type: 'personal', name: 'Noor' } }, '“Noor”'],
  [{ value: [{ id: 'mit' }, 0, false] }, '“mit”, 0, no'],
])('%j reads "%s"', (value, words) => {
  expect(valueWords(value)).toBe(words);
});

test.each([
  ['Choose a value for metadata.rights.0.id', 'Choose a value for “Licences, no. 1”'],
  ['Set metadata.publisher to "metadata.org"', 'Set “Publisher” to "metadata.org"'],
  ['Upload metadata.xml', 'Upload metadata.xml'],
])('the fix %s reads %s', (title, words) => {
  expect(fixWords(title)).toBe(words);
});
