import { gzipSync } from 'node:zlib';
import { findingsOn, saying } from '../../../test/support/inspecting.js';
import { workbookOf, zipOf } from '../../../test/support/packing.js';

const on = (files) => findingsOn(files, 'file-integrity');
const bytes = (text) => Buffer.from(text, 'latin1');

test.each([
  [{ '__init__.py': '', '.gitkeep': '' }],
  [{ 'a.csv': 'BMI,age\n1,2', 'b.csv': Buffer.from('\ufeffa,b', 'utf16le'), 'c.txt': bytes('caf\xe9') }],
  [
    {
      'a.json': '\ufeff{"a": 1}\r\n',
      'lines.json': '{"a":1}\n{"a":2}\n',
      'b.jsonl': '1\n\n2',
      'tsconfig.json': '{/* x */}',
    },
  ],
  [
    {
      'a.xml': bytes(
        '<?xml version="1.0" encoding="latin1"?><!DOCTYPE a SYSTEM "a.dtd"><a x:y="z">&nbsp;\xe9</a>',
      ),
    },
  ],
  [{ 'a.shp': 'x', 'a.SHX': 'y', 'a.dbf': 'z', 'a.prj': 'same', 'b.prj': 'same', 'table.dbf': 'w' }],
  [{ 'log.txt': '1/9\b\b\b2/9\b\b\b', 'wide.txt': bytes('\xff\xfe\0\0a\0\0\0') }],
  [{ 'a.xml': bytes('<?xml version="1.0" encoding="Shift_JIS"?><\x95\x5c/>') }],
  [{ 'a.nc': bytes('\x89HDF\r\n\x1a\n'), 'a.dat': '%PDF-1.4' }],
])('%j is in order', async (files) => {
  expect(await on(files)).toEqual([]);
});

test.each([
  [{ 'a.csv': '', 'b.json': '' }, ['empty-file: a.csv is empty', 'empty-file: b.json is empty']],
  [{ 'b.bin': 'x', 'a.bin': 'x', 'c.bin': 'y' }, ['duplicate-file: b.bin has the same content as a.bin']],
  [
    { 'a.pdf': '<!DOCTYPE html><p>Sign in' },
    ['wrong-extension: a.pdf is named as a .pdf file, but is a web page'],
  ],
  [{ 'a.png': bytes('\xff\xd8\xff\xe0\0\x10JFIF\0') }, ['but is in the format JPG']],
  [{ 'a.xlsx': 'a,b\n1,2' }, ['but is plain text']],
  [
    { 'a.json': '{\n"a": 1\n"b": 2}' },
    ['malformed: a.json is not well-formed JSON: in line 3, a comma is missing'],
  ],
  [{ 'a.json': '[NaN]' }, ['in line 1, there is a NaN']],
  [{ 'a.xml': bytes('<a>\n\xe9</a>') }, ['line 2 is not UTF-8']],
  [{ 'a.jsonl': '{}\n{\n{}' }, ['in line 2']],
  [{ 'a.json.gz': gzipSync('{') }, ['malformed: a.json in a.json.gz']],
  [
    { 'a.xml': '<a>\n<secret></a>' },
    ['malformed: a.xml is not well-formed XML: in line 2, unexpected close tag.'],
  ],
  [{ 'a.json': '['.repeat(100_000) }, ['not-read: a.json was not read, because it is nested too deep']],
  [
    { 'a.dbf': 'x', 'a.shp': 'y', 'd/a.shx': 'z' },
    [
      'a.shp is part of a shapefile that lacks a.shx.',
      'd/a.shx is part of a shapefile that lacks a.shp and a.dbf',
    ],
  ],
])('case %# has its findings', async (files, findings) => {
  expect(await on(files)).toEqual(saying(...findings));
});

test('a workbook named .csv is misnamed, and one that is cut is malformed', async () => {
  const workbook = await workbookOf({ S: [['a']] });
  expect(await on({ 'a.csv': workbook })).toEqual(saying('such as an Excel workbook'));
  expect(await on({ 'a.xlsx': workbook.subarray(0, 200) })).toEqual(
    saying('malformed: a.xlsx cannot be opened as a workbook'),
  );
});

test('in an archive, empty data and shapefiles are judged, and source code is left alone', async () => {
  const zip = await zipOf({
    'a.csv': '',
    '__init__.py': '',
    'err.log': '',
    'bad.json': '{',
    'm/a.shp': 'x',
    'm/a.dbf': 'x',
  });
  expect(await on({ 'a.zip': zip })).toEqual(
    saying('empty-file: a.csv in a.zip', 'missing-companion: m/a.shp in a.zip'),
  );
});
