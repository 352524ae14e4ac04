import { gzipSync } from 'node:zlib';
import { findingsOn, LONG_TEXT, resultOn, saying } from '../../../test/support/inspecting.js';
import { tarOf, workbookOf, zipOf } from '../../../test/support/packing.js';

const SEVEN_ZIP = Buffer.from('377abcaf271c0004', 'hex');

test.each([
  'README',
  'readme.MD',
  'Read Me.txt',
  '00_README_data.txt',
  'TidesReadme.txt',
  'docs/LIESMICH.txt',
])('%s is one', async (name) => {
  expect(await findingsOn({ [name]: LONG_TEXT, 'a.csv': '1' }, 'readme')).toEqual([]);
});

test.each([
  'read_means.csv',
  'spreadmeasure.txt',
  'readme_logo.png',
  'make_readme.py',
  '._README',
  'node_modules/x/README.md',
])('%s is none', async (name) => {
  const { diagnostics } = await resultOn({ [name]: LONG_TEXT, 'a.csv': '1' }, 'readme');
  expect(diagnostics).toMatchObject([
    { rule_id: 'readme-missing', severity: 'error', error_path: ['files.entries'] },
  ]);
});

test('none is needed with no files or with one document, but with one table it is', async () => {
  for (const files of [
    {},
    { 'paper.PDF': 'x', '.zenodo.json': '{}', LICENSE: 'x' },
    { 'slides.pptx': 'x', '.DS_Store': 'x' },
  ])
    expect(await findingsOn(files, 'readme')).toEqual([]);
  for (const files of [{ 'a.csv': '1' }, { 'a.pdf': 'x', 'b.pdf': 'y' }, { 'a.csv.gz': gzipSync('1') }])
    expect(await findingsOn(files, 'readme')).toEqual(saying('readme-missing'));
});

test('one inside an archive counts, and the longest is judged', async () => {
  expect(
    await findingsOn(
      { 'a.zip': await zipOf({ 'set/README.md': LONG_TEXT }), README: 'See the zip' },
      'readme',
    ),
  ).toEqual([]);
  expect(await findingsOn({ 'README.gz': gzipSync(LONG_TEXT), 'a.csv': '1' }, 'readme')).toEqual([]);
  expect(await findingsOn({ 'a.tar': tarOf({ README: '# Tides\n\n- - -' }) }, 'readme')).toEqual(
    saying('readme-thin: README in a.tar has only 1 word. Say in at least 50 words'),
  );
});

test('words are counted without markup, and in scripts without spaces', async () => {
  const files = (name, text) => ({ [name]: text, 'a.csv': '1' });
  expect(await findingsOn(files('README', '长江流域水质监测报告'), 'readme', { min_words: 5 })).toEqual([]);
  expect(
    await findingsOn(
      files('README.html', `<html><style>${LONG_TEXT}</style><p class="a b c">Hello`),
      'readme',
      { min_words: 2 },
    ),
  ).toEqual(saying('only 1 word'));
  expect(await findingsOn(files('README', ''), 'readme')).toEqual(saying('README is empty'));
});

test('a PDF is a README whose text was not read', async () => {
  expect((await resultOn({ 'README.pdf': '%PDF-1.4', 'a.csv': '1' }, 'readme')).diagnostics).toMatchObject([
    {
      rule_id: 'not-read',
      severity: 'info',
      error_path: ['files.entries.README.pdf'],
      message: 'README.pdf was not read, because the text of a PDF is not read.',
    },
  ]);
});

test('an archive that cannot be searched neither fails nor passes it', async () => {
  const { diagnostics, rules } = await resultOn({ 'a.7z': SEVEN_ZIP }, 'readme');
  expect(diagnostics).toMatchObject([{ rule_id: 'not-read', severity: 'info' }]);
  expect(rules[0]).toMatchObject({
    id: 'readme-missing',
    outcome: 'skipped',
    severity: 'error',
    reason: expect.stringContaining('a.7z could not be searched'),
  });
  expect(await findingsOn({ 'a.7z': SEVEN_ZIP, README: LONG_TEXT }, 'readme')).toEqual([]);
});

describe('mentions', () => {
  const lacking = (text, files, mentions = ['files']) =>
    findingsOn({ 'README.md': text, ...files }, 'readme', { min_words: 0, mentions });

  test.each([
    'See **Site\\_01.CSV**.',
    'site_01 has the counts',
    'Each `site_*.csv` is a site',
    'site_<id>.csv',
    'site_XX.csv',
    'site_{01,02}.csv',
    'All *.csv files',
    'raw/ has the readings',
    'raw/*.csv',
    'site_00.csv to site_09.csv',
    'set\n├── raw\n└── done',
    'the raw folder',
    '文件site_01.csv包含',
  ])('%s covers raw/site_01.csv', async (text) => {
    expect(
      await lacking(text, { 'a.zip': await zipOf({ 'set/raw/site_01.csv': '1' }), LICENSE: 'x' }),
    ).toEqual([]);
  });

  test.each(['the raw data', 'raw/other.csv', 'old_site_01.csv', '* a list\n* *.txt', 'a.zip'])(
    '%s does not',
    async (text) => {
      expect(await lacking(text, { 'a.zip': await zipOf({ 'set/raw/site_01.csv': '1' }) })).toEqual(
        saying('README.md does not name site_01.csv in a.zip.'),
      );
    },
  );

  test('many are grouped', async () => {
    const files = Object.fromEntries(Array.from({ length: 222 }, (_, at) => [`f${at}.bin`, 'x']));
    expect(await lacking('Nothing', files)).toEqual(saying('and 212 more.'));
  });

  test('each column is asked for once, with or without its unit', async () => {
    const table = 'site,Depth (m),temp_c,n,q_1\na,1,2,3,4\n';
    const files = {
      'a.csv': table,
      'b.csv': table,
      'w.xlsx': await workbookOf({
        S: [
          ['salt', 'site'],
          [1, 2],
        ],
      }),
    };
    expect(await lacking('Site and depth, and q_* for each question', files, ['columns'])).toEqual(
      saying('the columns "temp_c" and "n" of a.csv.', 'the column "salt" of w.xlsx.'),
    );
  });
});

test('takes resource types with their subtypes, and leaves out what is skipped', async () => {
  const on = (id) =>
    findingsOn({ 'a.csv': '1' }, 'readme', { resource_types: ['image'] }, { resource_type: { id } });
  expect([await on('image-photo'), await on('imagery')]).toEqual([saying('readme-missing'), []]);
  const { diagnostics, rules } = await resultOn({ 'a.csv': '1' }, 'readme', { skip: ['readme-missing'] });
  expect([diagnostics, rules.map(({ id }) => id)]).toEqual([[], ['readme-thin', 'readme-incomplete']]);
});

test('an empty one is missing where it cannot be thin', async () => {
  expect(await findingsOn({ README: '', 'a.csv': '1' }, 'readme', { skip: ['readme-thin'] })).toEqual(
    saying('readme-missing: README is empty'),
  );
});

test('a page of endless tags is read', async () => {
  const page = `${'<div>'.repeat(700_000)}Hello${'<!--'.repeat(50_000)}`;
  expect(await findingsOn({ 'README.html': page, 'a.csv': '1' }, 'readme')).toEqual(saying('only 1 word'));
});
