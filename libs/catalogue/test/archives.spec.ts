import { findingsOn, resultOn, saying } from '../../../test/support/inspecting.js';
import { patched, tarOf, workbookOf, zipOf } from '../../../test/support/packing.js';

const on = (files, params?) => findingsOn(files, 'archives', params);

test('an ordinary archive has no finding', async () => {
  const zip = await zipOf({
    '.gitignore': 'x',
    '.github/a.yml': 'x',
    'my.git.txt': 'x',
    'a.csv': '1',
    'pkg/__init__.py': '',
  });
  expect(await on({ 'a.zip': zip, 'w.xlsx': await workbookOf({}) })).toEqual([]);
});

test('junk is named once, inside an archive or loose', async () => {
  const tar = tarOf({
    '__MACOSX/._a': 'x',
    '__MACOSX/._b.xlsx': 'x',
    'd/.DS_Store': 'x',
    'd/thumbs.db': 'x',
    '~$a.docx': 'x',
    '.git/HEAD': 'x',
  });
  expect(await on({ 'a.tar': tar, 'Thumbs.db': 'x', 'src/.git/a': 'x', 'src/.git/b': 'x' })).toEqual(
    saying(
      'junk-file: Thumbs.db is a leftover',
      'junk-file: src/.git is',
      ': __MACOSX, .DS_Store, thumbs.db, ~$a.docx and .git.',
    ),
  );
});

test('proprietary members are grouped by their format', async () => {
  const sheets = Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`d/s${at}.XLS`, 'x']));
  const { diagnostics } = await resultOn(
    { 'a.zip': await zipOf({ ...sheets, 'x.unheard': 'x' }) },
    'archives',
  );
  expect(diagnostics).toMatchObject([{ rule_id: 'member-format', error_path: ['files.entries.a.zip'] }]);
  expect(diagnostics[0].message).toBe(
    'a.zip holds d/s0.XLS, d/s1.XLS, d/s2.XLS and 6 more, in the proprietary format .xls. Use .csv or .ods instead.',
  );
});

test('one that is damaged or encrypted fails, and one that is not opened says so', async () => {
  const zip = await zipOf({ 'a.bin': 'x' });
  expect(await on({ 'a.zip': zip.subarray(0, 50) })).toEqual(
    saying('archive-unreadable: a.zip cannot be unpacked'),
  );
  expect(await on({ 'a.zip': zip.subarray(0, 50) }, { skip: ['archive-unreadable'] })).toEqual(
    saying('not-read: a.zip was not read, because it is damaged.'),
  );
  expect(await on({ 'a.zip': patched(zip, 8, 1) })).toEqual(
    saying('archive-encrypted: a.zip needs a password for a.bin.'),
  );
  expect(await on({ 'a.rar': 'Rar!\x1a\x07\x01\x00' })).toEqual(
    saying('not-read: a.rar was not read, because only zip'),
  );
  expect(await on({ 'a.zip': await zipOf({ 'b.zip': zip }) })).toEqual(
    saying('not-read: b.zip in a.zip was not read'),
  );
});

test('a damaged table in it is found whichever checks are asked', async () => {
  const zip = await zipOf({ README: 'Some words' }, { compress: false });
  zip.write('Same', zip.indexOf('Some'));
  expect(await on({ 'a.zip': zip })).toEqual(saying('archive-unreadable'));
});
