import { LICENCES } from '../shared/vocabularies';
import { factsOf } from './record-facts';

// As the server gives it.
LICENCES['cc-by-4.0'] = 'CC BY 4.0';

// Node 20 has no navigator.
beforeAll(() => Object.defineProperty(globalThis, 'navigator', { value: { languages: ['en'] } }));

test('a record is told in words', () => {
  const person_or_org = { name: 'Ada', identifiers: [{ scheme: 'gnd', identifier: '118540238' }] };
  const metadata = {
    creators: [{ person_or_org, affiliations: [{ name: 'Harbour Lab' }] }],
    rights: [{ id: 'cc-by-4.0' }, { title: { en: 'Our own' } }],
    funding: [{ funder: { id: '00k4n6c32' }, award: { id: '00k4n6c32::101' } }],
  };
  const access = { record: 'public', status: 'embargoed', embargo: { until: '2031-01-01' } };
  expect(Object.fromEntries(factsOf({ metadata, access }))).toEqual({
    Creators: ['Ada (Harbour Lab, GND 118540238)'],
    Licence: ['CC BY 4.0', 'Our own'],
    Funding: ['European Commission, grant 101'],
    Access: ['Under embargo until 2031-01-01'],
  });
});

test('what a draft holds in the wrong shape is left out', () => {
  const metadata = { creators: 'Ada', rights: [null, 3], funding: [[]], publisher: [], subjects: {} };
  expect(factsOf({ metadata, access: { record: 'public' } })).toEqual([['Access', ['Public']]]);
});
