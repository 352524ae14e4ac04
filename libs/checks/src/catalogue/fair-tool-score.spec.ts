import { judgeAssessment } from './fair-tool-score.js';

const judge = (FAIR, threshold, results?) =>
  judgeAssessment({ summary: { score_percent: { FAIR } }, results }, threshold, 'error');

it('passes every score at exactly its threshold, and none a hundredth of a percent below', () => {
  const wrong = [];
  for (let step = 1; step <= 10_000; step++) {
    const threshold = step / 10_000;
    const [at, below] = [judge(step / 100, threshold), judge((step - 1) / 100, threshold)];
    if (at.score !== threshold || at.diagnostics.length > 0 || below.diagnostics.length === 0)
      wrong.push(step);
  }
  expect(wrong).toEqual([]);
});

it('names the metrics that are not met, without their markup', () => {
  const results = [
    { test_status: 'fail', metric_name: 'Licence<script>alert(1)</script>' },
    { test_status: 'pass', metric_name: 'Identifier' },
    null,
  ];
  expect(judge(0, 0.5, results).diagnostics[0].description).toBe('<p>Not met:</p><ul><li>Licence</li></ul>');
});

it.each([-1, 100.5, '80', null, undefined])('takes %p for no score', (percent) => {
  expect(() => judge(percent, 0)).toThrow('no score');
});
