import { applyAction } from '#rules';
import { compileCheck } from '../../../test/support/run-check.js';

const check = compileCheck('descriptive-metadata');
const rulesOn = (metadata) => check.run({ metadata }).diagnostics.map(({ rule_id }) => rule_id);

test.each([
  ['Tide gauge readings from Kiel', []],
  ['长江流域水质监测报告', []],
  ['NOAA CMIP6 SST 1850-2014', []],
  ['Plots.jl: plotting for Julia', []],
  ['Readings that we keep in tides.csv', []],
  ['', []],
  ['Tide readings', ['title-short']],
  ['Plots.jl', ['title-short']],
  ['final data.XLSX', ['title-filename', 'title-short']],
  ['tides_kiel_v2', ['title-filename', 'title-short']],
  ['TIDE GAUGE READINGS FROM KIEL', ['title-capitals']],
  ['ДАННЫЕ О ПРИЛИВАХ В КИЛЕ', ['title-capitals']],
])('the title %j', (title, rules) => {
  expect(rulesOn({ title })).toEqual(rules);
});

test.each([
  'Diabetes Mellitus, Type 2',
  '1,2,3-triazole',
  'Ecology, Evolution, and Behavior',
  'Cod (Gadus morhua; adult)',
  'R&amp;D policy',
])('%s is one keyword', (subject) => {
  expect(rulesOn({ subjects: [{ subject }] })).toEqual([]);
});

test('joined keywords are found, and the fix splits them', () => {
  const record = {
    metadata: {
      subjects: [
        { subject: 'tides; sea level' },
        { id: 'x', subject: 'a, b, c' },
        { subject: 'salt,wind, rain' },
      ],
    },
  };
  const { diagnostics, actions } = check.run(record);
  expect(diagnostics).toMatchObject([{ rule_id: 'keywords-joined', error_path: ['metadata.subjects'] }]);
  expect(applyAction(record, actions[0]).metadata.subjects.map(({ subject }) => subject)).toEqual([
    'tides',
    'sea level',
    'a, b, c',
    'salt',
    'wind',
    'rain',
  ]);
});

const person = (name, orcid?, place?) => ({
  person_or_org: { name, identifiers: orcid ? [{ identifier: orcid }] : [] },
  affiliations: place ? [{ name: place }] : [],
});

test.each([
  [[person('Doe, Jo'), { person_or_org: { family_name: 'DOE', given_name: 'Jo' } }], true],
  [[person('Doe, Jo', '0000-1'), person('Doe, J.', 'https://orcid.org/0000-1')], true],
  [[person('Doe, Jo'), person('Doe, Jo', '0000-1')], true],
  [[person('Wang, Wei', '0000-1'), person('Wang, Wei', '0000-2')], false],
  [[person('Wang, Wei', null, 'Kiel'), person('Wang, Wei', null, 'Wuhan')], false],
  [[{}, {}], false],
])('creators %#', (creators, repeated) => {
  expect(rulesOn({ creators })).toEqual(repeated ? ['creator-repeated'] : []);
});

test('a DOI in the description is to be listed somewhere', () => {
  const description = '<p>See <a href="https://doi.org/10.1234/A(1)b">this</a> (doi:10.1234/a(1)b).</p>';
  expect(check.run({ metadata: { description } }).diagnostics).toMatchObject([
    { message: expect.stringContaining('cites 10.1234/a(1)b, which') },
  ]);
  expect(
    rulesOn({ description, related_identifiers: [{ identifier: 'https://doi.org/10.1234/a(1)B' }] }),
  ).toEqual([]);
  expect(
    check.run({ metadata: { description }, pids: { doi: { identifier: '10.1234/a(1)b' } } }).diagnostics,
  ).toEqual([]);
});
