import { gzipSync } from 'node:zlib';
import { stringify } from 'yaml';
import { BAD, GOOD, RULES, toJsonLines, WARNED, workspace } from './command.js';

const { write, verdicts } = workspace();
const RECORDS = [GOOD, WARNED, BAD];
const rules = write('rules.json', RULES);
const records = write('records.jsonl', toJsonLines(RECORDS));

const WINDOWS_1252 = { '€': '\x80', '“': '\x93', '”': '\x94' };
const WAYS: [string, (text: string) => Buffer | string][] = [
  ['UTF-8', (text) => text],
  ['UTF-8 with a mark', (text) => `\ufeff${text}`],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16LE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-16BE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  [
    'Windows-1252',
    (text) =>
      Buffer.from(
        text.replace(/[€“”]/g, (letter) => WINDOWS_1252[letter]),
        'latin1',
      ),
  ],
  ['CRLF and blank lines', (text) => `\n${text}\n`.replaceAll('\n', '\r\n\r\n')],
  ['gzipped UTF-16', (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
];

const withoutSource = (lines) => lines.map((line) => ({ ...line, source: undefined }));
let clean;

beforeAll(async () => {
  clean = withoutSource((await verdicts(rules, [records])).lines);
  expect(clean.map(({ outcome }) => outcome)).toEqual(['passed', 'failed', 'failed']);
});

it('record files of every shape, saved in every way, give the result of a clean one', async () => {
  const shapes = [RECORDS, { hits: { hits: RECORDS } }]
    .flatMap((value) => [JSON.stringify(value), JSON.stringify(value, null, 2)])
    .concat(toJsonLines(RECORDS));
  const files = WAYS.flatMap(([way, save]) =>
    shapes.map((text, shape) => write(`${way} ${shape}`, save(text))),
  );
  const { code, lines, stderr } = await verdicts(rules, files);
  expect([code, stderr]).toEqual([1, '']);
  expect(withoutSource(lines)).toEqual(files.flatMap(() => clean));
});

describe.each([
  ['json', `// Policy\n${JSON.stringify(RULES, null, 2).replace(/\n( *[\]}])/g, ', /* end */\n$1')}`],
  ['yaml', `# Policy\n${stringify(RULES)}`],
])('a commented %s rule file gives the result of a clean one', (extension, text) => {
  it.each(WAYS)('in %s', async (way, save) => {
    const { code, lines, stderr } = await verdicts(write(`${way}.${extension}`, save(text)), [records]);
    expect([code, stderr, withoutSource(lines)]).toEqual([1, '', clean]);
  });
});
