import { existsSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2019.js';
import fc from 'fast-check';
import { RECORD_PATHS } from '#rules';
import { EXPORT_FORMATS } from './formats.js';

const ADDRESSES = {
  page: 'https://repo.example/records/abc-12',
  files: 'https://repo.example/api/records/abc-12/files',
};
const write = (name: string, record) =>
  EXPORT_FORMATS.find((format) => format.name === name).write(record, ADDRESSES);

const person = (family_name: string, given_name?: string) => ({
  person_or_org: { type: 'personal', family_name, given_name },
});
const ARTICLE = {
  id: 'abc-12',
  pids: { doi: { identifier: 'https://doi.org/10.1234/a_b' } },
  metadata: {
    title: 'CO2 & 50% of {tides}\\',
    description: '<p>One &lt; two.</p><p>H<sub>2</sub>O</p>',
    resource_type: { id: 'publication-article' },
    publication_date: '2024-05-17',
    creators: [
      {
        person_or_org: {
          ...person('Grünwald', 'Zoé Anne-Marie').person_or_org,
          identifiers: [{ scheme: 'orcid', identifier: '0000-0002-1825-0097' }],
        },
        affiliations: [{ id: '01ggx4157', name: 'CERN' }],
      },
      { person_or_org: { type: 'organizational', name: 'Sea and Sky, Inc.' } },
    ],
    contributors: [{ ...person('Tharp'), role: { id: 'datacurator' } }],
    rights: [{ id: 'cc-by-4.0' }],
    related_identifiers: [{ identifier: '10.1234/data', relation_type: { id: 'issupplementedby' } }],
    funding: [{ funder: { id: '00k4n6c32', name: 'European Commission' }, award: { id: '00k4n6c32::101' } }],
  },
  custom_fields: { 'journal:journal': { title: 'Tidal Letters', volume: '3', issue: '1', pages: '4-9' } },
};

test('BibTeX keeps signs as text and names whole', () => {
  expect(write('bibtex', ARTICLE)).toBe(String.raw`@article{grunwald_2024_abc-12,
  author = {Grünwald, Zoé Anne-Marie and {Sea and Sky, Inc.}},
  title = {{CO2 \& 50\% of \textbraceleft{}tides\textbraceright{}\textbackslash{}}},
  journal = {Tidal Letters},
  year = {2024},
  volume = {3},
  number = {1},
  pages = {4--9},
  doi = {10.1234/a_b},
  url = {https://repo.example/records/abc-12},
  month = may,
}
`);
});

test('CSL JSON has the names in parts, and the description as text', () => {
  expect(JSON.parse(write('csl', ARTICLE))).toMatchObject({
    type: 'article-journal',
    author: [{ family: 'Grünwald', given: 'Zoé Anne-Marie' }, { literal: 'Sea and Sky, Inc.' }],
    issued: { 'date-parts': [[2024, 5, 17]] },
    DOI: '10.1234/a_b',
    'container-title': 'Tidal Letters',
    abstract: 'One < two.\nH2O',
  });
});

test("DataCite JSON has DataCite's terms, and the repository as the publisher that the record lacks", () => {
  expect(JSON.parse(write('datacite-json', ARTICLE))).toMatchObject({
    doi: '10.1234/a_b',
    types: { resourceTypeGeneral: 'JournalArticle' },
    publisher: { name: 'repo.example' },
    publicationYear: '2024',
    creators: [
      {
        name: 'Grünwald, Zoé Anne-Marie',
        nameIdentifiers: [
          { nameIdentifier: 'https://orcid.org/0000-0002-1825-0097', nameIdentifierScheme: 'ORCID' },
        ],
        affiliation: [{ name: 'CERN', affiliationIdentifier: 'https://ror.org/01ggx4157' }],
      },
      { nameType: 'Organizational' },
    ],
    contributors: [{ name: 'Tharp', contributorType: 'DataCurator' }],
    relatedIdentifiers: [{ relatedIdentifierType: 'DOI', relationType: 'IsSupplementedBy' }],
    rightsList: [
      { rightsIdentifier: 'cc-by-4.0', rightsUri: 'https://creativecommons.org/licenses/by/4.0/' },
    ],
    fundingReferences: [{ funderName: 'European Commission', awardNumber: '101' }],
  });
});

test.each([
  [
    ARTICLE,
    'Grünwald, Z. A.-M., & Sea and Sky, Inc. (2024). CO2 & 50% of {tides}\\. Tidal Letters, 3(1), 4-9. https://doi.org/10.1234/a_b',
  ],
  [
    {
      metadata: {
        title: 'Tides',
        version: '2',
        publisher: 'Harbour',
        resource_type: { id: 'dataset' },
        creators: [person('He', 'Xiulan')],
      },
    },
    `He, X. (n.d.). Tides (Version 2) [Data set]. Harbour. ${ADDRESSES.page}`,
  ],
  [{ metadata: { title: 'Why?', publication_date: '2020/2024' } }, `Why? (2020). ${ADDRESSES.page}`],
])('citation %# follows the APA', (record, citation) => {
  expect(write('citation', record)).toBe(citation);
});

test('an abstract keeps cells apart and leaves scripts out, and a DOI is no path', () => {
  const metadata = { description: '<table><tr><td>a</td><td>b</td></tr></table><script>evil()</script>' };
  const pids = { doi: { identifier: '10.1234/a/../b' } };
  expect(JSON.parse(write('csl', { metadata, pids }))).toMatchObject({
    abstract: 'a b',
    DOI: '10.1234/a/../b',
  });
});

test('a citation names the first nineteen of many authors, and the last', () => {
  const creators = Array.from({ length: 10_000 }, (_, index) => person(`N${index + 1}`));
  expect(write('citation', { metadata: { creators } })).toContain('N18, N19, … N10000. (n.d.)');
});

const junk = fc
  .array(
    fc.tuple(
      fc.constantFrom(...RECORD_PATHS, 'pids.doi.identifier'),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom('10.1/{%', '}{', '2024-13', 'cites', 'doi')),
    ),
    { maxLength: 40 },
  )
  .map((values) => {
    const record = structuredClone(ARTICLE);
    for (const [path, value] of values) {
      const keys = path.replace('*', 'en').split('.');
      const holder = keys
        .slice(0, -1)
        .reduce(
          (at, key, index) =>
            (at[key] = Object(at[key]) === at[key] ? at[key] : keys[index + 1] === '0' ? [] : {}),
          record,
        );
      holder[keys.at(-1)] = value;
    }
    return record;
  });

test('a record of any shape has every format, and BibTeX whose braces pair up', () => {
  fc.assert(
    fc.property(junk, (record) => {
      for (const { name } of EXPORT_FORMATS) expect(write(name, record)).not.toBe('');
      for (const line of write('bibtex', record).split('\n').slice(1, -2))
        expect(line.split('{').length).toBe(line.split('}').length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

(existsSync('../shared/specs') ? describe : describe.skip)("DataCite's schema", () => {
  function faultsOf(record) {
    const { id, $schema, ...schema } = JSON.parse(
      readFileSync('../shared/specs/datacite-4.5.schema.json', 'utf8'),
    );
    validate ??= new Ajv({
      strict: false,
      logger: false,
      formats: { uri: (text) => URL.canParse(text) },
    }).compile(schema);
    return validate(JSON.parse(write('datacite-json', record))) ? [] : validate.errors;
  }
  let validate;

  test('takes all 111 real records', () => {
    const records = readFileSync('../shared/records/inveniordm.jsonl', 'utf8').trim().split('\n');
    expect(records.map((line) => faultsOf(JSON.parse(line)))).toEqual(Array(111).fill([]));
  });

  test('takes a record of any shape', () => {
    fc.assert(
      fc.property(junk, (record) => void expect(faultsOf(record)).toEqual([])),
      { seed: 1, numRuns: 300 },
    );
  });
});
