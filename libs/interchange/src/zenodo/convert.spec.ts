import fc from 'fast-check';
import { withholdsFiles } from '#rules';
import { convert } from './convert.js';

const ORCID = '0000-0002-1825-0097';
const MD5 = 'd41d8cd98f00b204e9800998ecf8427e';
const deposit = (metadata) => convert('legacy', { metadata: { publication_date: '2024', ...metadata } });
const served = (metadata, more = {}) =>
  convert('legacy', {
    id: 7,
    conceptrecid: '6',
    metadata: { publication_date: '2024', ...metadata },
    ...more,
  });

it('converts a legacy record', () => {
  const links = { self_html: 'https://zenodo.example/records/7' };
  const funder = { name: 'European Commission', doi: '10.13039/501100000780', acronym: 'EC' };
  const { record, lasting, leftOut, format } = served(
    {
      title: 'Tides',
      access_right: 'open',
      resource_type: { type: 'publication', subtype: 'article', title: 'Journal article' },
      creators: [{ name: 'Doe, Jo', affiliation: null, orcid: ORCID }],
      contributors: [{ name: 'Roe, Al', affiliation: 'Sea Lab', type: 'DataCurator' }],
      license: { id: 'mit-license' },
      grants: [
        {
          code: '101',
          internal_id: '10.13039/501100000780::101',
          funder,
          title: 'Seas',
          url: 'https://a.example',
        },
      ],
      related_identifiers: [
        { identifier: '123', scheme: 'other', relation: 'isPartOf', resource_type: 'dataset' },
      ],
      alternate_identifiers: [{ identifier: 'urn:nbn:de:1' }],
      journal: { title: 'Sea', volume: '2' },
      meeting: { acronym: 'SEA' },
      thesis: { university: 'U' },
      custom: { 'code:codeRepository': 'https://code.example' },
      communities: [{ id: 'sea' }],
      relations: { version: [{ index: 0 }] },
    },
    {
      links,
      doi: '10.5281/zenodo.7',
      stats: { views: 1 },
      files: [{ key: 'a.CSV', size: 3, checksum: `md5:${MD5}` }],
    },
  );
  expect([format, leftOut, lasting]).toEqual(["Zenodo's legacy format", [], record]);
  expect(record).toEqual({
    id: '7',
    links,
    parent: { id: '6' },
    pids: { doi: { identifier: '10.5281/zenodo.7', provider: 'datacite' } },
    access: { record: 'public', files: 'public', embargo: { active: false }, status: 'open' },
    metadata: {
      title: 'Tides',
      publication_date: '2024',
      publisher: 'Zenodo',
      resource_type: { id: 'publication-article', title: { en: 'Journal article' } },
      creators: [
        {
          person_or_org: {
            type: 'personal',
            name: 'Doe, Jo',
            family_name: 'Doe',
            given_name: 'Jo',
            identifiers: [{ scheme: 'orcid', identifier: ORCID }],
          },
        },
      ],
      contributors: [
        {
          person_or_org: { type: 'personal', name: 'Roe, Al', family_name: 'Roe', given_name: 'Al' },
          affiliations: [{ name: 'Sea Lab' }],
          role: { id: 'datacurator' },
        },
      ],
      rights: [{ id: 'mit' }],
      funding: [
        {
          funder: { id: '00k4n6c32', name: 'European Commission' },
          award: {
            id: '00k4n6c32::101',
            number: '101',
            title: { en: 'Seas' },
            identifiers: [{ scheme: 'url', identifier: 'https://a.example' }],
          },
        },
      ],
      identifiers: [{ identifier: 'urn:nbn:de:1', scheme: 'urn' }],
      related_identifiers: [
        {
          identifier: '123',
          scheme: 'other',
          relation_type: { id: 'ispartof' },
          resource_type: { id: 'dataset' },
        },
      ],
    },
    custom_fields: {
      'code:codeRepository': 'https://code.example',
      'journal:journal': { title: 'Sea', volume: '2' },
      'meeting:meeting': { acronym: 'SEA' },
      'thesis:thesis': { university: 'U' },
      'thesis:university': 'U',
    },
    files: {
      enabled: true,
      count: 1,
      total_bytes: 3,
      entries: { 'a.CSV': { key: 'a.CSV', ext: 'csv', size: 3, checksum: `md5:${MD5}` } },
    },
  });
});

describe('a deposit', () => {
  const grant = (id) => ({ funding: [{ funder: { id }, award: { id: `${id}::9`, number: '9' } }] });
  const person = (person_or_org) => ({ creators: [{ person_or_org }] });

  it.each([
    [{ upload_type: 'image', image_type: 'photo' }, { resource_type: { id: 'image-photo' } }],
    [{ creators: [{ name: 'Jo Doe' }] }, person({ family_name: 'Jo Doe' })],
    [{ creators: [{ name: 'Doe, Jo, Jr.' }] }, person({ family_name: 'Doe, Jo, Jr.' })],
    [
      { creators: [{ orcid: `https://orcid.org/${ORCID}`, gnd: '118540238' }] },
      person({ identifiers: [{ identifier: ORCID }, { scheme: 'gnd', identifier: 'gnd:118540238' }] }),
    ],
    [{ thesis_supervisors: [{ name: 'Roe, Al' }] }, { contributors: [{ role: { id: 'supervisor' } }] }],
    [{ keywords: ['sea', ' ', 2024] }, { subjects: [{ subject: 'sea' }, { subject: '2024' }] }],
    [{ grants: [{ id: '9' }] }, grant('00k4n6c32')],
    [{ grants: [{ id: '10.13039/100000001::9' }] }, grant('021nxhr62')],
    [{ grants: [{ id: '018mejw64::9' }] }, grant('018mejw64')],
    [{ language: 'de' }, { languages: [{ id: 'deu' }] }],
    [{ language: 'ger' }, { languages: [{ id: 'deu' }] }],
    [{ language: 'en-GB' }, { languages: [{ id: 'eng' }] }],
    [{ language: 'gsw' }, { languages: [{ id: 'gsw' }] }],
    [{ imprint_publisher: 'Sea Press' }, { publisher: 'Sea Press' }],
    [
      { notes: 'N', method: 'M' },
      { additional_descriptions: [{ type: { id: 'notes' } }, { type: { id: 'methods' } }] },
    ],
    [
      {
        dates: [
          { start: '2020', end: '2021', type: 'Collected' },
          { start: '2020', end: '2020' },
          { end: '2022' },
        ],
      },
      { dates: [{ date: '2020/2021', type: { id: 'collected' } }, { date: '2020' }, { date: '2022' }] },
    ],
    [
      { locations: [{ place: 'P', lat: 51.5, lon: 0 }] },
      { locations: { features: [{ geometry: { coordinates: [0, 51.5] } }] } },
    ],
    [
      {
        related_identifiers: [
          { identifier: 'PMC1', relation: 'isAlternateIdentifier' },
          { identifier: 'PMC2', relation: 'isOrignialFormOf' },
        ],
      },
      {
        identifiers: [{ identifier: 'PMC1' }],
        related_identifiers: [{ relation_type: { id: 'isoriginalformof' } }],
      },
    ],
  ])('%j', (metadata, expected) => {
    expect(deposit(metadata)).toMatchObject({ record: { metadata: expected }, leftOut: [] });
  });

  it.each([
    ['https://doi.org/10.1234/a', 'doi', '10.1234/a'],
    ['2004.03688v2', 'arxiv', 'arXiv:2004.03688v2'],
    ['https://arxiv.org/abs/2004.03688', 'url', 'https://arxiv.org/abs/2004.03688'],
    ['https://hdl.handle.net/20.500/1', 'handle', '20.500/1'],
    ['978-3-16-148410-0', 'isbn', '978-3-16-148410-0'],
    ['ark:/13030/tf5p', 'ark', 'ark:/13030/tf5p'],
    ['see the paper', 'other', 'see the paper'],
  ])('detects the scheme of %s', (written, scheme, identifier) => {
    const { record } = deposit({ related_identifiers: [{ identifier: written }] });
    expect(record.metadata.related_identifiers).toEqual([{ identifier, scheme }]);
  });

  it('gathers the custom fields, the embargo and the DOI', () => {
    const { record, leftOut } = deposit({
      journal_title: 'J',
      conference_session_part: '1',
      partof_title: 'B',
      imprint_isbn: 'I',
      communities: [{ identifier: 'sea' }],
      access_right: 'embargoed',
      embargo_date: '2099-01-01',
      doi: '10.1234/a',
    });
    expect(leftOut).toEqual([]);
    expect(record).toMatchObject({
      custom_fields: {
        'journal:journal': { title: 'J' },
        'meeting:meeting': { session_part: '1' },
        'imprint:imprint': { title: 'B', isbn: 'I' },
        'legacy:communities': ['sea'],
      },
      access: { record: 'public', files: 'restricted', embargo: { active: true, until: '2099-01-01' } },
      pids: { doi: { provider: 'external' } },
    });
  });

  it.each([
    [{ upload_type: 'code' }, 'type "code"'],
    [{ publication_date: '31.01.2024' }, 'date "31.01.2024"'],
  ])('doubts %j', (metadata, caveat) => {
    expect(deposit(metadata).caveats).toEqual([expect.stringContaining(caveat)]);
  });

  it('names what it leaves out or doubts', () => {
    const { leftOut, caveats, record } = deposit({
      licence: 'MIT',
      title: { en: 'T' },
      language: 'English',
      creators: [{ name: 'Sea Lab', ror: 'x' }, []],
      license: 'Mine',
      grants: [{ id: '10.13039/1::9' }],
      access_right: 'public',
      empty: null,
    });
    expect(leftOut.sort()).toEqual([
      'metadata.creators.ror',
      'metadata.language',
      'metadata.licence',
      'metadata.title',
    ]);
    expect(caveats.join()).toMatch(/person.*"Mine".*"10.13039\/1".*"public"/);
    expect(record.metadata.rights).toEqual([{ title: { en: 'Mine' } }]);
  });
});

it.each([
  ['Apache-2.0', 'apache-2.0', 'apache-2.0'],
  ['cc-zero', 'cc0-1.0', 'cc0-1.0'],
  ['GPL-3.0', 'gpl-3.0-only', 'gpl-3.0-only'],
  ['LGPL-2.1+', 'lgpl-2.1-or-later', 'lgpl-2.1-or-later'],
  ['other-pd', 'other-pd', 'other-pd'],
  ['cc-by', 'cc-by-4.0', 'cc-by-1.0'],
])('reads the licence %s as %s in a deposit and %s in a record', (id, deposited, ofRecord) => {
  expect(deposit({ license: id }).record.metadata.rights).toEqual([{ id: deposited }]);
  expect(served({ license: { id } }).record.metadata.rights).toEqual([{ id: ofRecord }]);
});

it.each([
  ['open', [], false],
  ['open', undefined, true],
  ['open', 'a.csv', true],
  ['open', [{ key: 'a' }, { size: 1 }], true],
  ['open', [{ key: '__proto__' }], false],
  ['restricted', [], true],
  ['embargoed', [], true],
  ['closed', undefined, true],
  ['restricted', [{ key: 'a' }], false],
])('a record that is %s with the files %j withholds them: %s', (access_right, files, withholds) => {
  expect(withholdsFiles(served({ access_right }, { files }).record)).toBe(withholds);
});

it("reads a deposit's spelling of files", () => {
  const { record } = served({}, { files: [{ filename: 'a', filesize: 3, checksum: MD5 }] });
  expect(record.files.entries).toEqual({ a: { key: 'a', size: 3, checksum: `md5:${MD5}` } });
});

it('takes a .zenodo.json for software of today, with no files', () => {
  const { record, lasting, caveats } = convert('zenodo.json', { title: 'T', doi: '10.1234/a' });
  expect(lasting.metadata).toEqual({ title: 'T', publisher: 'Zenodo', resource_type: { id: 'software' } });
  expect(record.metadata.publication_date).toMatch(/^\d{4}-\d\d-\d\d$/);
  expect(record).not.toHaveProperty('files');
  expect(caveats).toEqual([expect.stringContaining('ignores doi'), expect.stringContaining('today')]);
  expect(convert('zenodo.json', { upload_type: 'dataset' }).record.metadata.resource_type.id).toBe('dataset');
});

it('converts a CFF', () => {
  const { record, leftOut } = convert('cff', {
    'cff-version': '1.2.0',
    title: 'T',
    abstract: 'A',
    message: 'M',
    version: '1.10',
    'date-released': '2024-02-01',
    license: 'MIT',
    keywords: ['sea'],
    doi: '10.1234/a',
    'repository-code': 'https://code.example',
    authors: [
      {
        'name-particle': 'van',
        'family-names': 'Dam',
        'given-names': 'Jo',
        affiliation: 'U',
        email: 'jo@sea.example',
      },
      { name: 'Sea Lab, Inc.' },
      { name: 'Al Roe', orcid: `https://orcid.org/${ORCID}` },
    ],
  });
  expect([leftOut, record.files]).toEqual([['doi'], undefined]);
  expect(record.metadata).toMatchObject({
    resource_type: { id: 'software' },
    title: 'T',
    description: 'A',
    version: '1.10',
    publication_date: '2024-02-01',
    rights: [{ id: 'mit' }],
    subjects: [{ subject: 'sea' }],
    additional_descriptions: [{ description: 'M' }],
    related_identifiers: [{ identifier: 'https://code.example' }],
    creators: [
      { person_or_org: { name: 'van Dam, Jo' }, affiliations: [{ name: 'U' }] },
      { person_or_org: { type: 'organizational', name: 'Sea Lab, Inc.' } },
      { person_or_org: { type: 'personal', identifiers: [{ identifier: ORCID }] } },
    ],
  });
});

it('converts 10,000 creators, and names the limit beyond', () => {
  const creators = Array(10_000).fill({ name: 'Doe, Jo', orcid: ORCID, affiliation: 'U' });
  expect(deposit({ creators }).record.metadata.creators).toHaveLength(10_000);
  expect(deposit({ creators: Array(200_000).fill('A') })).toContain('200,000 values');
});

it('makes plain JSON of any shape', () => {
  const keys =
    `metadata files conceptrecid links id key size checksum creators contributors authors name orcid gnd affiliation type
    family-names license grants funder code internal_id related_identifiers alternate_identifiers identifier scheme relation
    language dates start locations lat lon resource_type upload_type access_right doi thesis journal custom communities
    subjects keywords __proto__ constructor`.split(/\s+/);
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 0, 1.5, '', ',', '::', 'constructor', 'en'),
      fc.string(),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('object'),
    ),
    object: fc.dictionary(fc.constantFrom(...keys), tie('value'), { maxKeys: 12 }),
  }));
  const property = fc.property(object, (document) => {
    for (const { record } of [
      convert('legacy', document),
      convert('legacy', { ...document, metadata: document }),
      convert('zenodo.json', document),
      convert('cff', document),
    ]) {
      expect(record.metadata.publisher).toBe('Zenodo');
      JSON.stringify(record, (key, value) => {
        if (value === undefined || Number.isNaN(value)) throw new Error(`${key} is not JSON`);
        return value;
      });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
