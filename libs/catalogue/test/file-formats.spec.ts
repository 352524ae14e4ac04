import { existsSync, readFileSync } from 'node:fs';
import { compileCheck, parseCheck, withFiles } from '../../../test/support/run-check.js';
import { FORMAT_TABLE } from '../src/formats/format-table.js';
import { FILE_FORMATS, identify } from '../src/formats/formats.js';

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
    ['data.rar.001', { allow: ['rar'] }],
    ['table.xlsx.gz.1', { allow: ['xlsx.gz'] }],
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
    ['data.rar.001', {}, '.rar is a proprietary'],
    ['survey.xlsx.1', {}, '.xlsx is a proprietary'],
    ['data.z01', { deny: ['zip'] }, 'not accepted'],
    ['data.z01', { deny: ['z01'] }, 'not accepted'],
    ['data.7z.001', { deny: ['001'] }, 'not accepted'],
    ['all.tar.gz.001', { deny: ['gz'] }, 'not accepted'],
    ['a.pdf', { allow: ['pdf'], deny: ['pdf'] }, 'not accepted'],
    ['a.$&', { closed_format_message: 'No {ext}, never {ext}.' }, 'No $&, never $&.'],
  ])('refuses %s with %j', (key, params, text) => {
    const path = `files.entries.${key}`;
    expect(findings(params, withFiles(key, 'fine.txt'))).toMatchObject([
      { message: expect.stringContaining(text), error_path: [path], values: [{ path, value: key }] },
    ]);
  });

  it.each(
    `pt pkl dat tfw tbi fai bval vhdr tre nexus top Rproj lock for tsx grb2 sha512 dot key pub msg cpt wps pst kicad_pcb
    lammpstrj conllu mtz`.split(/\s+/),
  )('passes the research file a.%s', (extension) => {
    expect(findings({}, withFiles(`a.${extension}`))).toEqual([]);
  });

  it.each([
    ['info', 'error', ['info', 'error', 'error']],
    ['warning', 'error', ['warning', 'error', 'error']],
    ['error', 'warning', ['warning', 'warning', 'warning']],
    [undefined, 'error', ['error', 'error', 'error']],
  ])('with unknown %s at severity %s reports %j', (unknown, severity, severities) => {
    const check = compileCheck('file_formats', { deny: ['zzz'], ...(unknown && { unknown }) }, severity);
    const { diagnostics } = check.run(withFiles('a.qqq', 'a.xlsx', 'a.zzz'));
    expect(diagnostics.map((each) => each.severity)).toEqual(severities);
    expect(check.logicOf('file_formats')).toEqual({ allow: [], deny: ['zzz'] });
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

describe('the extension of a name', () => {
  // prettier-ignore
  it.each([
    'LICENSE.MIT', 'src/COPYING.LESSER', 'LICENSE.Apache-2.0', 'Dockerfile.gpu', '.env.local', 'data_v1.0_final',
    'tool-1.0.0-rc1', 'tool-1.0b2', 'tool-2.x', 'tool-1.0.dev0', 'tool.linux-x86_64', 'notes.v2', 'notes.final',
    'dump.001', 'dump.part2', "Dr. Lee's notes",
  ])('is none for %s', (name) => {
    expect(identify(name)).toBeUndefined();
  });

  it.each([
    ['README.docx', 'docx', undefined],
    ['run1.3ds', '3ds', undefined],
    ['v1.2.7z', '7z', undefined],
    ['v1.2.qqq', 'qqq', undefined],
    ['data.z01', 'zip', true],
    ['data.zx01', 'zipx', true],
    ['data.r00', 'rar', true],
    ['sample.R01.gz', 'gz', undefined],
    ['data.part1.rar', 'rar', undefined],
    ['data.rar.001', 'rar', true],
    ['data.7z.001', '7z', true],
    ['data.tar.gz.ai', 'tar.gz', true],
    ['data.tar.gz.bk', 'tar.gz', true],
    ['data.tar.xz', 'tar.xz', undefined],
    ['data.zip.partaa', 'zip', true],
    ['data.zip.md', 'md', undefined],
    ['a/b.c/survey.xlsx.1', 'xlsx', true],
    ['survey.xlsx.1.gz', 'xlsx.gz', undefined],
    ['survey.xlsx.bak', 'xlsx', undefined],
    ['survey.xlsx (1)', 'xlsx', undefined],
    ['survey.xlsx~', 'xlsx', undefined],
    ['survey.xlsx_old', 'xlsx', undefined],
    ['calls.vcf.bgz', 'vcf.bgz', undefined],
  ])('of %s is %s', (name, fullExtension, part) => {
    const file = identify(name);
    expect([file.extension, file.fullExtension, file.part]).toEqual([
      fullExtension.split('.')[0],
      fullExtension,
      part,
    ]);
  });
});

const ZENODO = '../shared/inputs/zenodo-extensions.txt';

(existsSync(ZENODO) ? it : it.skip)(
  'knows all that Zenodo accepts, and the manual lists what it refuses',
  () => {
    const extensions = readFileSync(ZENODO, 'utf8').trim().split('\n');
    const refused = extensions.filter((each) => findings({}, withFiles(`a.${each}`)).length > 0);
    expect(refused.filter((each) => !FILE_FORMATS.has(each))).toEqual([]);
    const [, listed] = /```text\n(.*?)```/s.exec(
      readFileSync('docs/built-in-checks.md', 'utf8').split('### Where it differs from Zenodo')[1],
    );
    expect(listed.trim().split(/\s+/)).toEqual(refused);
  },
);

describe('the format table', () => {
  it('lists at least 2,000 extensions, each once', () => {
    const listed = Object.values(FORMAT_TABLE).flatMap(({ open, proprietary }) =>
      [open, ...Object.values(proprietary)].join(' ').split(' '),
    );
    expect(listed).toEqual([...FILE_FORMATS.keys()]);
    expect(listed.length).toBeGreaterThanOrEqual(2000);
  });

  it('suggests only alternatives that pass', () => {
    const suggested = [...FILE_FORMATS.values()].flatMap(({ alternatives }) => alternatives);
    expect(findings({}, withFiles(...suggested.map((extension) => `a.${extension}`)))).toEqual([]);
  });
});
