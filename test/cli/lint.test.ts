import { RULES, workspace } from './command.js';

const { write, run } = workspace();
const lint = (name, content, ...flags) => run(['lint', ...flags, write(name, content)]);

const JSON_RULES = `{
  // Licences
  "rules": [{
    "id": "licence",
    "checks": [
      {"type": "field",
       "path": "metadata.right"},
      {"type": "comparison", "left": {"type": "field", "path": "id"},
       "operator": "OPERATOR", "right": "a"},
    ],
  }],
}`;

const YAML_CONFIGS = `- check_id: file_formats
- check_id: metadata
  params:
    rules:
      - id: licence
        checks:
          - type: comparison
            left: {type: field, path: id}
            operator: equals
            right: a
- check_id: spelling
`;

it('passes a good file', async () => {
  expect(await lint('good.json', RULES)).toEqual({ code: 0, stdout: 'good.json: no problems\n', stderr: '' });
});

it('gives the line of a fault in JSON', async () => {
  const { code, stdout } = await lint('fault.json', JSON_RULES);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^fault.json:9: error: rules.0.checks.1.operator: .*not in/m);
});

it('gives the lines of faults in a YAML list of configs', async () => {
  const { code, stdout } = await lint('configs.yml', YAML_CONFIGS);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^configs.yml:9: error: 1.params.rules.0.checks.0.operator: /m);
  expect(stdout).toMatch(/^configs.yml:11: error: 2.check_id: /m);
});

it('fails on a warning only when asked to', async () => {
  const suspect = JSON_RULES.replace('OPERATOR', '==');
  const { code, stdout } = await lint('suspect.json', suspect);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^suspect.json:7: warning: rules.0.checks.0.path: .*metadata.rights/m);
  expect((await lint('suspect.json', suspect, '--fail-on', 'warning')).code).toBe(1);
  expect((await lint('suspect.json', suspect, '--fail-on', 'warn')).code).toBe(1);
  expect((await lint('suspect.json', suspect, '--fail-on', 'info')).code).toBe(2);
});

it('points rules about a community to target_type', async () => {
  const params = { rules: [{ id: 'site', checks: [{ type: 'field', path: 'metadata.website' }] }] };
  expect((await lint('site.json', params)).stdout).toContain('its config needs target_type: community');
  const config = { check_id: 'metadata', target_type: 'community', params };
  expect((await lint('site.json', config)).stdout).toBe('site.json: no problems\n');
});

it.each([
  ['comma.json', '{"rules": [\n{}\n{}]}', ':3: error: not valid JSON: expected a comma'],
  ['twice.json', '{"rules": [],\n"rules": []}', ':2: error: the key "rules" is given twice'],
  ['quotes.json', '{\n“rules”: []}', 'straight double quotes'],
  ['empty.json', '\n', 'empty'],
  ['bare.json', JSON.stringify(RULES.rules), '{"rules": [...]}'],
  ['tag.yaml', 'rules:\n  - operator: !=\n', 'put the operator in quotes'],
  ['pasted.yaml', 'rules:\n  - id:\u00a0a\n    level: error\n', 'no-break space'],
  ['fenced.json', '```json\n{\n"rules": []\n}\n```', 'Markdown fence'],
  ['tabs.yaml', 'rules:\n\t- id: a\n', ':2: error: not valid YAML'],
  ['circle.yaml', 'rules: &a [*a]', 'not valid YAML'],
])('explains %s', async (name, content, message) => {
  expect(await lint(name, content)).toEqual({
    code: 1,
    stdout: expect.stringContaining(message),
    stderr: '',
  });
});

const negated = (depth) =>
  depth === 0
    ? { type: 'field', path: 'metadata.title' }
    : { type: 'logical', operator: 'not', expressions: [negated(depth - 1)] };

it.each([
  ['many.json', { rules: Array.from({ length: 501 }, (_, id) => ({ id: `r${id}` })) }, '500 rules'],
  ['large.json', { ...RULES, title: 'x'.repeat(1024 * 1024) }, '1 MiB'],
  ['nested.json', { rules: [{ id: 'r', checks: [negated(33)] }] }, '32 deep'],
  ['deep.json', '['.repeat(100_000), '100 levels'],
  ['deep.yaml', `rules: ${'['.repeat(150)}${']'.repeat(150)}`, '100 deep'],
  ['deeper.yaml', `rules: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, '100 levels'],
])('exits 2 for %s, which is past a limit', async (name, content, limit) => {
  expect(await lint(name, content)).toEqual({ code: 2, stdout: expect.stringContaining(limit), stderr: '' });
});

it('exits 2 when it cannot read the file', async () => {
  expect(await run(['lint', 'absent.json'])).toEqual({
    code: 2,
    stdout: '',
    stderr: 'imprimatur: absent.json cannot be read: there is no such file or folder\n',
  });
});
