import { findingsOn, resultOn, saying } from '../../../test/support/inspecting.js';
import { zipOf } from '../../../test/support/packing.js';

const lacking = (pattern, files) => findingsOn(files, 'required-files', { patterns: [pattern] });

test.each([
  ['LICENSE*', 'license.md', true],
  ['LICENSE*', 'set/LICENSE', true],
  ['LICENSE*', 'MY_LICENSE', false],
  ['LICENSE*', '__MACOSX/LICENSE', false],
  ['LICEN[CS]E', 'LICENCE', true],
  ['{LICENSE,COPYING}*', 'COPYING.txt', true],
  ['run[0-9]?.csv', 'run1a.csv', true],
  ['*.csv', 'a.csv.gz', true],
  ['*.csv', 'a.csvx', false],
  ['docs/*.md', 'set/docs/a.md', true],
  ['docs/', 'mydocs/a.md', false],
  ['**/a.md', 'a.md', true],
  [`${'*a'.repeat(50)}*b*`, 'a'.repeat(200), false],
])('%s and %s: %s', async (pattern, name, matches) => {
  const expected = matches ? [] : saying('file-missing: There is no file named like');
  expect(await lacking(pattern, { [name]: 'x' })).toEqual(expected);
  expect(await lacking(pattern, { 'a.zip': await zipOf({ [name]: 'x' }) })).toEqual(expected);
});

test('does not pass for what a damaged archive may hold', async () => {
  const { rules } = await resultOn({ 'a.zip': 'PK\x03\x04' }, 'required-files', { patterns: ['LICENSE*'] });
  expect(rules[0]).toMatchObject({ outcome: 'skipped', severity: 'error' });
});
