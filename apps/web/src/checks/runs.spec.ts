import { ruleName, ruleResults, verdictOf } from './runs';

const finding = (severity: string, details = {}) => ({ rule_id: 'a', severity, ...details });
const found = (diagnostics: object[], rules: object[] = [], total = diagnostics.length) => ({
  result: { diagnostics, diagnostics_total: total, rules },
});
const run = (details: object) => ({ name: 'Service', status: 'done', outcome: 'failed', ...details });

test.each([
  [{ outcome: 'passed' }, 'passed', 'Passed'],
  [{ blocking: true, ...found([finding('warning'), finding('error')]) }, 'error', '1 error'],
  [found([finding('error', { excused: true }), finding('warning')]), 'warning', '1 warning'],
  [{ verdict: 'advice' }, 'info', 'Advice'],
  [{ verdict: 'waived', ...found([finding('error', { excused: true })]) }, 'info', 'Waived'],
  [{ waiver: {}, blocking: true, ...found([finding('error')]) }, 'error', '1 error'],
  [{ blocking: true, ...found([finding('error')], [], 2000) }, 'error', 'Did not pass'],
  [{ blocking: true }, 'error', 'Did not pass'],
  [{ status: 'error', blocking: true }, 'error', 'Could not finish'],
  [{ status: 'cancelled' }, 'warning', 'Cancelled'],
  [{ status: 'running' }, 'pending', 'Running'],
  [{ status: 'pending', check_id: 'required-approvals' }, 'pending', 'Waiting for approval'],
])('%j stands as %s: %s', (details, standing, words) => {
  expect(verdictOf(run(details))).toEqual({ standing, words });
});

test('rules come gravest first, and a finding of an unlisted rule is not lost', () => {
  const rules = [
    { id: 'b', title: 'Skipped', outcome: 'skipped' },
    { id: 'c', title: 'Fine', outcome: 'passed' },
  ];
  expect(ruleResults(run(found([finding('error')], rules)))).toMatchObject([
    { title: 'Service', standing: 'error', findings: [{ rule_id: 'a' }] },
    { title: 'Fine', standing: 'passed' },
    { title: 'Skipped', standing: 'skipped' },
  ]);
});

test.each([
  [{ id: 'open-data', title: 'open-source licence' }, 'open-source licence'],
  [{ id: 'rule-1', title: 'rule-1' }, 'Rule 1'],
  [{ id: 'journal:title/set' }, 'Journal title/set'],
  [{ id: '-', title: '' }, '-'],
])('the rule %j is called %s', (rule, name) => {
  expect(ruleName(rule)).toBe(name);
});
