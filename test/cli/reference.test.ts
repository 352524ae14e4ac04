import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fromJsonLines, toJsonLines, workspace } from './command.js';

const { write, verdicts } = workspace();
const shared = (path) => resolve('../shared', path);
const linesOf = (path) => fromJsonLines(readFileSync(shared(path), 'utf8'));
const failedRules = ({ diagnostics }) => [...new Set(diagnostics.map(({ rule_id }) => rule_id))].sort();

(existsSync(shared('rules')) ? describe : describe.skip)('agreement with invenio-checks', () => {
  it('on all 1,910 expression cases', async () => {
    const cases = linesOf('rules/expressions.jsonl');
    const expressions = [...new Set(cases.map(({ expression }) => JSON.stringify(expression)))];
    const rules = expressions.map((text, index) => ({ id: `e${index}`, checks: [JSON.parse(text)] }));
    const documents = write('documents.jsonl', toJsonLines(cases.map(({ document }) => document)));
    const { code, lines } = await verdicts(write('expressions.json', { rules }), [documents]);

    expect([code, lines.length]).toEqual([0, 1910]);
    const disagreements = cases.filter(({ expression, passes }, index) => {
      const id = `e${expressions.indexOf(JSON.stringify(expression))}`;
      return failedRules(lines[index]).includes(id) === passes;
    });
    expect(disagreements).toEqual([]);
  });

  it.each(['funder-policy', 'invenio-example', 'invenio-multilingual'])(
    'on 111 records under %s',
    async (name) => {
      const { lines } = await verdicts(shared(`rules/${name}.json`), [shared('records/inveniordm.jsonl')]);
      expect(lines).toHaveLength(111);
      expect(lines.map(failedRules)).toEqual(
        linesOf('records/verdicts.jsonl').map((line) => line[name].sort()),
      );
    },
  );

  it.each([
    ['codemeta.json', 'CodeMeta'],
    ['ro-crate-metadata.json', 'RO-Crate'],
    ['npm-package.json', 'npm package'],
    ['datacite.xml', 'DataCite XML'],
  ])('names %s by its content', async (file, name) => {
    const input = readFileSync(shared(`inputs/${file}`));
    const result = await verdicts(shared('rules/funder-policy.json'), ['-'], { input });
    expect(result).toMatchObject({ code: 2, lines: [], stderr: expect.stringContaining(name) });
  });

  it('names real DataCite records and does not judge them', async () => {
    const { code, lines, stderr } = await verdicts(shared('rules/funder-policy.json'), [
      shared('records/datacite.jsonl'),
    ]);
    expect([code, lines, stderr.match(/DataCite JSON/g)?.length]).toEqual([2, [], 3]);
  });

  it.each([
    ['inputs/dot-zenodo.json', '.zenodo.json', [[]]],
    ['inputs/CITATION.cff', 'Citation File Format', [['creator-ids', 'ec-funded', 'licence-given']]],
    [
      'records/zenodo-legacy.jsonl',
      "Zenodo's legacy format",
      [
        ['creator-ids', 'ec-funded'],
        ['creator-ids', 'ec-funded', 'other-cc'],
        ['contributor-ids', 'ec-funded'],
      ],
    ],
  ])('converts %s by its content, and leaves nothing out', async (file, name, failed) => {
    const input = readFileSync(shared(file));
    const { lines, stderr } = await verdicts(shared('rules/funder-policy.json'), ['-'], { input });
    expect(lines.map(failedRules)).toEqual(failed);
    expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(name)]);
    expect(stderr).not.toContain('Left out');
  });
});
