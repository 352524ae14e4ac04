import fc from 'fast-check';
import { landingPage } from './landing-page.js';
import { schemaOrgOf } from './schema-org.js';

const at = { page: 'https://example.org/records/r', files: 'https://example.org/api/records/r/files' };

it('maps a full record', () => {
  const identifiers = [{ scheme: 'orcid', identifier: 'orcid.org/0000000218250097' }];
  const metadata = {
    title: 'Tides',
    resource_type: { id: 'dataset' },
    publication_date: '2024-05',
    creators: [
      {
        person_or_org: { type: 'personal', given_name: 'Ada', family_name: 'Example', identifiers },
        affiliations: [{ name: 'Harbour Lab' }],
      },
      { person_or_org: { type: 'organizational', name: 'Port' } },
    ],
    subjects: [{ subject: 'sea level' }],
    rights: [{ id: 'cc-by-4.0' }, { id: 'mit' }, { link: 'https://example.org/terms' }, { id: 'own' }],
    funding: [{ funder: { id: '00k4n6c32' }, award: { number: '7', title: { en: 'Coasts' } } }],
    related_identifiers: [{ identifier: '10.1234/a#b', relation_type: { id: 'cites' } }],
  };
  const record = {
    metadata,
    pids: { doi: { identifier: '10.1234/tides' } },
    access: { status: 'embargoed' },
    files: { entries: { 'a b.csv': { size: 3, mimetype: 'text/csv' } } },
  };
  expect(schemaOrgOf(record, at)).toEqual({
    '@context': 'https://schema.org',
    '@type': 'Dataset',
    '@id': 'https://doi.org/10.1234/tides',
    identifier: 'https://doi.org/10.1234/tides',
    url: at.page,
    name: 'Tides',
    datePublished: '2024-05',
    creator: [
      {
        '@type': 'Person',
        '@id': 'https://orcid.org/0000-0002-1825-0097',
        name: 'Example, Ada',
        givenName: 'Ada',
        familyName: 'Example',
        affiliation: [{ '@type': 'Organization', name: 'Harbour Lab' }],
      },
      { '@type': 'Organization', name: 'Port' },
    ],
    keywords: ['sea level'],
    license: [
      'https://creativecommons.org/licenses/by/4.0/',
      'https://spdx.org/licenses/MIT',
      'https://example.org/terms',
      { '@type': 'CreativeWork', name: 'own' },
    ],
    funding: [
      {
        '@type': 'Grant',
        identifier: '7',
        name: 'Coasts',
        funder: { '@type': 'Organization', '@id': 'https://ror.org/00k4n6c32' },
      },
    ],
    citation: ['https://doi.org/10.1234/a%23b'],
    isAccessibleForFree: false,
    conditionsOfAccess: 'info:eu-repo/semantics/embargoedAccess',
    distribution: [
      {
        '@type': 'DataDownload',
        name: 'a b.csv',
        contentUrl: `${at.files}/a%20b.csv/content`,
        contentSize: '3',
        encodingFormat: 'text/csv',
      },
    ],
  });
});

it.each([
  ['software', 'SoftwareSourceCode'],
  ['publication-book', 'Book'],
  ['publication-preprint', 'ScholarlyArticle'],
  ['constructor', 'CreativeWork'],
])('makes %s a %s', (id, type) => {
  expect(schemaOrgOf({ metadata: { resource_type: { id } } }, at)['@type']).toBe(type);
});

it.each(['software', 'publication', 'image', 'other'])(
  'lists the files of %s where F-UJI looks too',
  (id) => {
    const files = { entries: { 'a.zip': { size: 3 } } };
    const { distribution } = schemaOrgOf({ metadata: { resource_type: { id: 'dataset' } }, files }, at);
    expect(distribution).toHaveLength(1);
    expect(schemaOrgOf({ metadata: { resource_type: { id } }, files }, at)).toMatchObject({
      distribution,
      associatedMedia: distribution,
    });
  },
);

it.each([
  ['issupplementto', 'subjectOf'],
  ['IsSupplementTo', 'subjectOf'],
  ['isdescribedby', 'subjectOf'],
  ['ispublishedin', 'isPartOf'],
  ['haspart', 'hasPart'],
  ['references', 'citation'],
  ['issupplementedby', 'citation'],
  ['constructor', 'citation'],
])('keeps a work related by %s, as %s', (id, property) => {
  const related_identifiers = [{ identifier: '10.1234/paper', relation_type: { id } }];
  expect(schemaOrgOf({ metadata: { related_identifiers } }, at)[property]).toEqual([
    'https://doi.org/10.1234/paper',
  ]);
});

it.each([
  ['arxiv', 'arXiv:2101.00001v2', 'https://arxiv.org/abs/2101.00001v2'],
  ['arxiv', 'hep-th/9901001', 'https://arxiv.org/abs/hep-th/9901001'],
  [undefined, 'arXiv:0704.0001', 'https://arxiv.org/abs/0704.0001'],
  ['handle', '20.500.12345/a#b', 'https://hdl.handle.net/20.500.12345/a%23b'],
  [undefined, 'hdl:10013/epic.1', 'https://hdl.handle.net/10013/epic.1'],
  ['handle', 'https://hdl.handle.net/10013/1', 'https://hdl.handle.net/10013/1'],
  ['ark', 'ark:/13030/tf5p30086k', 'https://n2t.net/ark:/13030/tf5p30086k'],
  ['pmid', '12345', 'https://pubmed.ncbi.nlm.nih.gov/12345'],
  ['ads', '2011ApJS..192...18K', 'https://ui.adsabs.harvard.edu/abs/2011ApJS..192...18K'],
  ['arxiv', 'to follow', undefined],
  [undefined, '12345', undefined],
])('gives the related %s identifier %s the address %s', (scheme, identifier, url) => {
  const related_identifiers = [{ scheme, identifier, relation_type: { id: 'issupplementto' } }];
  expect(schemaOrgOf({ metadata: { related_identifiers } }, at).subjectOf).toEqual(url && [url]);
});

it('names a subject by its id if it has nothing else', () => {
  const subjects = [
    { id: 'https://example.org/tides' },
    { id: 'x:1', subject: 'Seas' },
    { id: 'x:2', subject: ' ' },
    {},
  ];
  expect(schemaOrgOf({ metadata: { subjects } }, at).keywords).toEqual([
    'https://example.org/tides',
    'Seas',
    'x:2',
  ]);
});

it.each([
  ['application/ld+json', 'application/ld+json'],
  ['text/html;q=0.5, Application/LD+JSON;profile="x"', 'application/ld+json'],
  ['text/html, application/ld+json;q=0.9', 'text/html'],
  ['application/ld+json;q=0', 'text/html'],
  ['*/*', 'text/html'],
])('answers Accept: %s with %s', (accept, type) => {
  expect(landingPage({}, accept).headers['content-type']).toBe(`${type}; charset=utf-8`);
});

it('keeps markup harmless, whatever the shape of the draft', () => {
  const markup = '</script></title><!--"><img src=x onerror=alert(1)>';
  const word = fc.constantFrom(
    markup,
    `https://example.org/${markup}`,
    'javascript:alert(1)',
    '',
    null,
    7,
    [],
    {},
  );
  const item = fc.record({
    id: word,
    link: word,
    subject: word,
    funder: word,
    person_or_org: fc.oneof(word, fc.record({ name: word, identifiers: word })),
  });
  const list = fc.oneof(word, fc.array(fc.oneof(word, item), { maxLength: 2 }));
  const metadata = fc.record({
    title: word,
    description: word,
    publication_date: word,
    creators: list,
    rights: list,
    subjects: list,
    funding: list,
  });
  const property = fc.property(fc.oneof(metadata, word), word, (given, file) => {
    const pids = { doi: { identifier: 'https://doi.org/10.1234/"><img>' } };
    const jsonLd = schemaOrgOf({ metadata: given, pids, files: { entries: { [markup]: file } } }, at);
    const [before, data, after, ...rest] = landingPage(jsonLd).body.split(/<\/?script[^>]*>/);
    expect(rest).toEqual([]);
    expect(JSON.parse(data)).toEqual(jsonLd);
    expect(before + data + after).not.toMatch(/<img|<!--|href="(?!https:)/);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
