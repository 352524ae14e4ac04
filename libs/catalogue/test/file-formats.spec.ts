import { compileCheck, parseCheck, withFiles } from '../../../test/support/run-check.js';
import { FORMAT_TABLE } from '../src/formats/format-table.js';
import { FILE_FORMATS } from '../src/formats/formats.js';

const findings = (params, document) => compileCheck('file_formats', params).run(document).diagnostics;

describe('file_formats', () => {
  it.each([
    ['Report.PDF', {}],
    ['all.tar.gz', {}],
    ['table.CSV.gz', {}],
    ['dump.v2.gz', {}],
    ['README', {}],
    ['.gitignore', {}],
    ['release 1.2', {}],
    ['v1.x/notes', {}],
    ['table.xlsx', { allow: ['.XLSX'] }],
    ['table.xlsx.gz', { allow: ['xlsx'] }],
    ['table.xlsx.gz', { allow: ['xlsx.gz'] }],
    ['table.csv.gz', { deny: ['tar.gz'] }],
  ])('passes %s with %j', (key, params) => {
    expect(findings(params, withFiles(key))).toEqual([]);
  });

  it.each([
    ['table.XLSX', {}, '.xlsx is a proprietary format. Use .csv or .ods instead.'],
    ['table.xlsx ', {}, 'proprietary'],
    ['table.xlsx.gz', { allow: ['gz'] }, 'proprietary'],
    ['table.xlsx', { deny: ['csv'] }, 'Use .ods instead.'],
    ['thing.qqq', {}, 'not a known open'],
    ['thing.constructor', {}, 'not a known open'],
    ['all.tar.gz', { deny: ['tar.gz'] }, 'not accepted'],
    ['table.csv.gz', { deny: ['csv'] }, 'not accepted'],
    ['table.csv.gz', { deny: ['gz'] }, 'not accepted'],
    ['a.pdf', { allow: ['pdf'], deny: ['pdf'] }, 'not accepted'],
    ['a.$&', { closed_format_message: 'No {ext}, never {ext}.' }, 'No $&, never $&.'],
  ])('refuses %s with %j', (key, params, text) => {
    const path = `files.entries.${key}`;
    expect(findings(params, withFiles(key, 'fine.txt'))).toMatchObject([
      { message: expect.stringContaining(text), error_path: [path], values: [{ path, value: key }] },
    ]);
  });

  it('reads entries as a list too', () => {
    expect(findings({}, { files: { entries: [{ key: 'a.doc' }, null] } })).toEqual(
      findings({}, withFiles('a.doc')),
    );
  });

  it('uses the stated title and the sanitised description', () => {
    const params = { title: 'Formats', closed_format_description: '<b>Why</b><script>x()</script>' };
    expect(compileCheck('file_formats', params).run(withFiles('a.doc'))).toMatchObject({
      diagnostics: [
        { description: '<b>Why</b>', action: { message: 'Upload a.doc as .odt or .pdf instead.' } },
      ],
      rules: [{ title: 'Formats', outcome: 'failed' }],
    });
  });

  it('refuses a pattern in place of an extension, and warns of one that is allowed and denied', () => {
    expect(parseCheck('file_formats', { deny: ['*.doc'] }).faults).toMatchObject([{ path: 'params.deny.0' }]);
    const { warnings } = parseCheck('file_formats', { allow: ['.doc'], deny: ['DOC'] });
    expect(warnings).toMatchObject([{ path: 'params.allow.0' }]);
  });
});

describe('the format table', () => {
  it('lists at least 200 extensions, each once', () => {
    const listed = Object.values(FORMAT_TABLE).flatMap(({ open, proprietary }) =>
      [open, ...Object.values(proprietary)].join(' ').split(' '),
    );
    expect(listed).toEqual([...FILE_FORMATS.keys()]);
    expect(listed.length).toBeGreaterThanOrEqual(200);
  });

  it('suggests only alternatives that pass', () => {
    const suggested = [...FILE_FORMATS.values()].flatMap(({ alternatives }) => alternatives);
    expect(findings({}, withFiles(...suggested.map((extension) => `a.${extension}`)))).toEqual([]);
  });
});
