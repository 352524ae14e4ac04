import { findingsOn, resultOn, saying } from '../../../test/support/inspecting.js';
import { workbookOf, zipOf } from '../../../test/support/packing.js';

const on = (files) => findingsOn(files, 'personal-data');
const column = (...values) => ({ 't.csv': `n,x\n${values.map((value) => `1,"${value}"`).join('\n')}` });

test.each([
  'E-Mail',
  'participantEmail',
  'phone_number',
  'Last name',
  'DOB',
  'date_of_birth',
  'Geburtsdatum',
  'Prénom',
  'IBAN',
  'IPAddress',
])('the label %s is telling', async (label) => {
  expect(await on({ 't.csv': `n,${label}\n1,x` })).toEqual(
    saying(`in column 2 ("${label}"). If that is personal data`),
  );
});

test.each([
  'name',
  'species_name',
  'tax_id',
  'NHS',
  'family',
  'email_sent',
  'microphone',
  'birth_weight',
  'file name',
  'mobile',
])('the label %s is not', async (label) => {
  expect(await on({ 't.csv': `n,${label}\n1,x` })).toEqual([]);
});

test.each([
  ['an e-mail address', ['write to jo.doe@uni-kiel.de.']],
  ['(IBAN)', ['paid to DE89 3704 0044 0532 0130 00 TODAY']],
  ['(IBAN)', ['GB82WEST12345698765432']],
  ['a payment card', ['4111 1111 1111 1111']],
  ['a payment card', ['4111111111111111', '5555555555554444', '378282246310005']],
  ['a national identity', ['756.9217.0769.85']],
  ['a national identity', ['529.982.247-25']],
  ['a national identity', ['11010519491231002X']],
])('finds %s in %j, and keeps no value', async (kind, values) => {
  const files = { 't.csv': column(...Array(5000).fill('none of that, and long enough'), ...values)['t.csv'] };
  const result = await resultOn(files, 'personal-data');
  expect(result.diagnostics.map(({ message }) => message)).toEqual(saying(kind));
  expect(result.diagnostics[0].message).toContain('in column 2 ("x"), in row 5,002');
  for (const value of values) expect(JSON.stringify(result)).not.toContain(value.slice(-9));
});

test.each([
  ['a wrong checksum', ['DE89370400440532013001', '4111 1111 1111 1112']],
  ['one long number that passes by chance', ['4111111111111111']],
  ['a column of long ids', Array.from({ length: 100 }, (_, at) => 4000000000000000 + at * 7919)],
  [
    'other uses of @',
    [
      'C[C@H](N)O',
      'logo@2x.png',
      'lodash@4.17.21',
      'git@github.com:a/b',
      'Au@SiO2',
      'https://a@b.org/x',
      '@jo@mastodon.de',
    ],
  ],
])('%s is no finding', async (_, values) => {
  expect(await on(column(...values))).toEqual([]);
});

test('no check quotes the first row of a table that has no header', async () => {
  const files = { 't.csv': 'Jo Doe,jo@example.org,jo@example.org\nAl,al@example.org\n', README: 'Hello' };
  const said = [
    ...(await on(files)),
    ...(await findingsOn(files, 'tables')),
    ...(await findingsOn(files, 'readme', { mentions: ['columns'] })),
  ];
  expect(said[0]).toContain('in column 2, in row 1 and 1 more row');
  expect(said.join()).not.toMatch(/Doe|@/);
});

test("an author's address is no finding, and a list of addresses is", async () => {
  const list = 'a@example.org\nb@example.org\nc@example.org';
  const authors = {
    'README.txt': list,
    'AUTHORS.txt': list,
    'notes.txt': 'Ask jo@example.org',
    't.csv': '# by jo@example.org\na,b\n1,2',
  };
  expect(await on(authors)).toEqual([]);
  expect(await on({ 'people.txt': list })).toEqual(saying('in line 1 and 2 more places'));
  expect(await on({ 'newsletter.txt': list.replaceAll('\n', ' ') })).toEqual(
    saying('in line 1 and 2 more places'),
  );
});

test('looks into sheets and archives', async () => {
  const zip = await zipOf({
    'w.xlsx': await workbookOf({
      People: [
        ['n', 'x'],
        [1, 'jo@example.org'],
      ],
    }),
    's.sav': 'x',
  });
  expect(await on({ 'a.zip': zip })).toEqual(
    saying('The sheet "People" of w.xlsx in a.zip has', 'not-read: s.sav in a.zip'),
  );
});

test('says so where a table has more labels than are kept', async () => {
  const labels = Array.from({ length: 1001 }, (_, at) => `c${at}`);
  expect(await on({ 't.csv': `${labels}\n${labels.map(() => 1)}` })).toEqual(
    saying('not-read: t.csv was not read to the end'),
  );
});
