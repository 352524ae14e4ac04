import { BAD, GOOD, RULES, toJsonLines, WARNED, workspace } from './command.js';

const { write, run, verdicts } = workspace();
const rules = write('rules.json', RULES);
const records = write('records.jsonl', toJsonLines([GOOD, WARNED, BAD]));
const report = async (format, source, env = {}) =>
  run(['check', '--rules', rules, '--format', format, source], { env });

it('jsonl has a line for each record, in order', async () => {
  const { lines } = await verdicts(rules, [records]);
  expect(lines[0]).toEqual({ id: 'good', source: 'records.jsonl:1', outcome: 'passed', diagnostics: [] });
  expect(lines.slice(1)).toMatchObject([
    { id: 'warned', outcome: 'failed', diagnostics: [{ rule_id: 'title', severity: 'warning' }] },
    {
      id: 'bad',
      outcome: 'failed',
      diagnostics: [
        {
          rule_id: 'publisher',
          message: 'Name “Café €” as publisher.',
          severity: 'error',
          error_path: ['metadata.publisher'],
          values: [{ path: 'metadata.publisher', value: 'Müller' }],
        },
      ],
    },
  ]);
});

it('text groups by record and totals by rule', async () => {
  const { stdout } = await report('text', records);
  expect(stdout).toMatch(
    /records.jsonl:3 +bad +Wave heights\n +error +Name .*\n +metadata.publisher = "Müller"/,
  );
  expect(stdout).toMatch(/ 1 +2 +0 +error +publisher\n/);
  expect(stdout).toContain('Checked 3 records: 1 with errors, 1 with warnings at worst, 1 with no findings.');
  expect(stdout).not.toContain('\u001b');
});

it('text follows the colour and language settings', async () => {
  const { stdout } = await report('text', records, { FORCE_COLOR: '1', LANG: 'de_CH.UTF-8' });
  expect(stdout).toContain('\u001b[31merror');
  expect(stdout).toContain('Verlag nennen.');
});

it.each(['text', 'html'])("%s lists a fix's choices", async (format) => {
  const configs = [
    { check_id: 'metadata', params: RULES },
    { check_id: 'license-type', params: { types: ['mit', 'cc0-1.0'] } },
  ];
  const args = ['--rules', write('choices.json', configs), '--format', format, write('bad.json', BAD)];
  const { stdout } = await run(['check', ...args]);
  expect(stdout).toMatch(/Fix: Choose a licence(\n +|<br>)Choices: mit, cc0-1.0[\n<]/);
  expect(stdout.match(/Choices:/g)).toHaveLength(1);
});

it('csv has a row for each finding', async () => {
  expect((await report('csv', records)).stdout.split('\n')).toEqual([
    'id,source,title,rule_id,severity,field,message,values',
    'warned,records.jsonl:2,Tide,title,warning,metadata.title,Give a longer title.,"metadata.title = ""Tide"""',
    expect.stringMatching(/^bad,records.jsonl:3,/),
    '',
  ]);
});

it('csv holds no formula', async () => {
  const formulas = ['=1+1', '+1', '-1', '@A1', ' =1', '\t=1'].map((id) => ({ ...BAD, id }));
  const rows = (await report('csv', write('formulas.json', formulas))).stdout.split('\n').slice(1, -1);
  expect(rows.map((row) => row.split(',')[0])).toEqual(["'=1+1", "'+1", "'-1", "'@A1", "'=1", "'=1"]);
});

it('html is one file with a chart, and lists what was not checked', async () => {
  const title = '<script>alert(1)</script>';
  const source = write(
    'page.jsonl',
    `${toJsonLines([GOOD, WARNED, { id: '"><img>', metadata: { title } }])}{`,
  );
  const { stdout } = await report('html', source);
  expect(stdout).toContain('<svg role="img" aria-label="1 failed, 2 passed"');
  expect(stdout).toContain('&lt;script&gt;alert(1)');
  expect(stdout).toMatch(/1 input could not be checked.*page.jsonl:4/);
  expect(stdout).not.toMatch(/<script|<img|<link|src=|url\(/);
});

it.each(['text', 'csv', 'html', 'jsonl'])('%s passes no control code on', async (format) => {
  const codes = '\u001b[2J\u009b2J\u0007\r\u202e';
  const source = write(
    '\u001b[2J.jsonl',
    `${toJsonLines([{ id: codes, metadata: { title: codes, publisher: codes } }])}${codes}`,
  );
  const { stdout, stderr } = await report(format, source);
  expect(stdout).toContain('\\u009b2J');
  expect(stderr).toContain('\\u001b[2J.jsonl:2');
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});
