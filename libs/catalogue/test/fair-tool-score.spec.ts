import { fairToolScore, judgeAssessment } from '../src/built-in/fair-tool-score.js';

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

it('names every metric that lost points, whatever its status', () => {
  const results = [
    ['Whole', 'pass', 2, 2],
    ['Half', 'pass', 0.5, 2],
    ['Failed in part', 'fail', 1, 4],
    ['Undecided', 'indeterminate', 0, 1],
  ].map(([metric_name, test_status, earned, total]) => ({
    metric_name,
    test_status,
    score: { earned, total },
  }));
  expect(judge(0, 0.5, results).diagnostics[0].description).toBe(
    '<p>Not met:</p><ul><li>Undecided</li></ul>' +
      '<p>Partly met:</p><ul><li>Half (0.5 of 2 points)</li><li>Failed in part (1 of 4 points)</li></ul>',
  );
  expect(judge(0, 0.5, results.slice(0, 1)).diagnostics[0].description).toBeUndefined();
});

it('lets a waiver lapse with other metrics, and not when the default ones are named', () => {
  const logic = (params) => fairToolScore.compile({ threshold: 0.5, ...params }, 'error').logicOf('');
  expect(logic({})).toEqual(['fuji', 0.5]);
  expect(logic({ metric_version: 'metrics_v0.5' })).toEqual(logic({}));
  expect(logic({ metric_version: 'metrics_v0.8' })).not.toEqual(logic({}));
});

it.each([-1, 100.5, '80', null, undefined])('takes %p for no score', (percent) => {
  expect(() => judge(percent, 0)).toThrow('no score');
});
