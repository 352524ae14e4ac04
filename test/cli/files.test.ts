import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { LONG_TEXT } from '../support/inspecting.js';
import { recordBody } from '../support/steps.js';
import { comparison, fromJsonLines, workspace } from './command.js';

const { folder, write, run } = workspace();

async function verdict(...args: string[]) {
  const { code, stdout, stderr } = await run(['check', '--format', 'jsonl', ...args]);
  const [line] = fromJsonLines(stdout);
  return { code, stderr, ...line, rules: line?.diagnostics.map(({ rule_id }) => rule_id) };
}

describe('ready policies', () => {
  test.each([
    [['check'], 'give --policy NAME'],
    [['check', 'records.json'], 'give --policy NAME'],
    [['check', '--policy', 'datset', 'records.json'], 'the nearest is dataset'],
    [['check', '--policy', '../policy', 'records.json'], 'give a file as --rules'],
    [['init'], 'name the policy'],
  ])('%j lists them', async (args, advice) => {
    const { code, stderr } = await run(args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(advice)]);
    for (const id of ['dataset', 'software', 'publication', 'eu-funded', 'findable'])
      expect(stderr).toMatch(new RegExp(`^  ${id} +\\w`, 'm'));
  });

  test('init writes one, with its comments, that judges as the original does, and overwrites nothing', async () => {
    write('inited/a.csv', 'a,a\n1,2');
    expect((await run(['init', 'dataset'])).code).toBe(0);
    expect(await run(['lint', '--fail-on', 'warning', 'policy.yaml'])).toMatchObject({ code: 0 });
    const own = await verdict('--rules', 'policy.yaml', '--files', 'inited');
    expect(own).toMatchObject({ code: 1, rules: ['readme-missing', 'duplicate-label'] });
    expect(await verdict('--policy', 'dataset', '--files', 'inited')).toEqual(own);
    expect(await run(['init', 'software'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('there already'),
    });
    expect(readFileSync(join(folder, 'policy.yaml'), 'utf8')).toMatch(/^# [^]*title: Datasets/);
  });

  test('a mistyped key of a policy file is named with its line', async () => {
    const { code, stdout } = await run([
      'lint',
      write('typo.yaml', 'titel: x\nconfigs:\n  - check_id: tables\n    params: {skip: [blank]}'),
    ]);
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/:1: error: titel[^]*:4: error: configs.0.params.skip.0/),
    ]);
  });

  test('the help has examples', async () => {
    for (const args of [['--help'], ['check', '--help']])
      expect((await run(args)).stdout).toContain('--policy dataset --files');
  });
});

describe('--files', () => {
  const titled = write('titled.json', {
    rules: [{ id: 'title', level: 'error', checks: [comparison('metadata.title', '==', 'Wanted')] }],
  });

  test('takes the record that is named, else .zenodo.json, else CITATION.cff', async () => {
    write('described/CITATION.cff', 'cff-version: 1.2.0\ntitle: Cited\n');
    const title = async (...record) =>
      (await verdict('--rules', titled, '--files', 'described', ...record)).diagnostics[0].values[0].value;
    expect(await title()).toBe('Cited');
    write('described/.zenodo.json', { title: 'Zenodo' });
    expect(await title()).toBe('Zenodo');
    expect(await title(write('record.json', recordBody({ title: 'Named' })))).toBe('Named');
  });

  test('with none, skips what judges metadata and judges the files whatever their type, without exit 2', async () => {
    write('bare/README.md', LONG_TEXT);
    write('bare/LICENSE', 'x');
    const clean = await verdict('--policy', 'software', '--files', 'bare', '--fail-on', 'info');
    expect(clean).toMatchObject({ code: 0, rules: [] });
    expect(clean.skipped).toContainEqual({
      rule_id: 'software-licence',
      severity: 'error',
      reason: expect.stringContaining('No metadata'),
    });
    write('no-readme/main.py', 'x');
    expect(await verdict('--policy', 'software', '--files', 'no-readme')).toMatchObject({
      code: 1,
      rules: ['readme-missing', 'file-missing'],
    });
    const mixed = write('mixed.json', {
      rules: [
        { id: 'few', level: 'error', checks: [comparison('files.count', '>', 5)] },
        { id: 'title', checks: [comparison('metadata.title', 'min', 1)] },
      ],
    });
    expect(await verdict('--rules', mixed, '--files', 'bare')).toMatchObject({
      code: 1,
      rules: ['few'],
      skipped: [{ rule_id: 'title' }],
    });
  });

  test('goes through folders and links, and leaves out its own rules', async () => {
    const rules = write('deep/rules.json', [{ check_id: 'archives' }, { check_id: 'file-integrity' }]);
    for (const name of ['a/one.bin', 'b/two.bin', '.git/objects/x', '.git/objects/y'])
      write(`deep/${name}`, 'same');
    symlinkSync('..', join(folder, 'deep/a/up'));
    const { diagnostics, stderr } = await verdict('--rules', rules, '--files', 'deep');
    expect(diagnostics.map(({ rule_id, error_path }) => `${rule_id} ${error_path}`)).toEqual([
      'junk-file files.entries..git',
      'duplicate-file files.entries.b/two.bin',
    ]);
    expect(stderr).toMatch(/a\/up: left out[^]*rules.json: left out/);
  });

  test.each([
    [['--files', 'nowhere'], 'nowhere cannot be read'],
    [['--files', 'titled.json'], 'takes a folder'],
    [['--files', 'broken'], '.zenodo.json'],
    [['--files', 'broken', 'two.jsonl'], 'holds several'],
    [['--files', 'broken', 'a', 'b'], 'takes one record'],
    [['--download', 'two.jsonl'], "is for a repository's address"],
    [[], 'name a source of records'],
  ])('refuses %j', async (args, cause) => {
    write('broken/.zenodo.json', '{"title": ');
    write('two.jsonl', `${JSON.stringify(recordBody())}\n`.repeat(2));
    expect(await run(['check', '--rules', titled, ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

test('a record that only names its files is incomplete, and says how to have them read', async () => {
  const record = write(
    'named.json',
    recordBody({}, { files: { enabled: true, entries: { 't.csv': { size: 5 } } } }),
  );
  expect(
    await verdict('--rules', write('tables.json', { check_id: 'tables', severity: 'error' }), record),
  ).toMatchObject({
    code: 0,
    outcome: 'incomplete',
    diagnostics: [{ rule_id: 'not-read', severity: 'info', message: expect.stringContaining('--download') }],
  });
});
