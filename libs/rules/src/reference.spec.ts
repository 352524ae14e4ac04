import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { compileRules, reviewRules } from './index.js';

const shared = resolve(__dirname, '../../../../shared');
const read = (path) => readFileSync(resolve(shared, path), 'utf8');
const lines = (path) =>
  read(path)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

(existsSync(shared) ? describe : describe.skip)('the verdicts of invenio-checks', () => {
  it('accepts every expression case and agrees on it', () => {
    const cases = lines('rules/expressions.jsonl');
    const disagreeing = cases.filter(({ expression, document, passes }) => {
      const params = { rules: [{ id: 'case', checks: [expression] }] };
      if (reviewRules(params).faults.length > 0) return true;
      const rules = compileRules(params);
      const verdicts = [rules.failing(document).length === 0, rules.run(document).diagnostics.length === 0];
      return verdicts.some((verdict) => verdict !== passes);
    });
    expect(cases).toHaveLength(1910);
    expect(disagreeing).toEqual([]);
  });

  it.each([
    ['funder-policy', []],
    ['invenio-example', ['params.rules.5.checks.0.left.path']],
    ['invenio-multilingual', []],
  ])('accepts %s and agrees on every record', (name, warned) => {
    const params = JSON.parse(read(`rules/${name}.json`));
    const { faults, warnings } = reviewRules(params);
    expect(faults).toEqual([]);
    expect(warnings.map(({ path }) => path)).toEqual(warned);
    const rules = compileRules(params);
    const failing = lines('records/inveniordm.jsonl').map((record) => [
      ...new Set(rules.run(record).diagnostics.map(({ rule_id }) => rule_id)),
    ]);
    expect(failing).toEqual(lines('records/verdicts.jsonl').map((verdict) => verdict[name]));
  });
});
