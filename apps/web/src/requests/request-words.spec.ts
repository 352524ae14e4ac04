import { headline, obstacleToAccepting } from './request-words';

const passed = { name: 'Files', status: 'done', outcome: 'passed', required: true };
const failed = { name: 'Licence', status: 'done', outcome: 'failed', required: true, blocking: true };
const running = { name: 'FAIR score', status: 'running', required: true, blocking: true };
const checksOf = (hits, details = {}) => ({
  hits,
  summary: { blocking: hits.some((run) => run.blocking) },
  ...details,
});

test.each([
  ['No checks apply', checksOf([])],
  ['All required checks passed', checksOf([passed, { ...failed, required: false, blocking: false }])],
  ['All required checks passed or were waived', checksOf([{ ...failed, blocking: false, waiver: {} }])],
  ['Nothing blocks, but some files could not be read', checksOf([passed], { summary: { incomplete: 1 } })],
  ['None of the checks is required', checksOf([{ ...passed, required: false }])],
  ['Some required checks did not pass', checksOf([running, failed])],
  ['Some required checks have not finished', checksOf([running, passed])],
  ['The checks have changed, and have to run again', checksOf([passed], { outdated: true })],
])('the overview says "%s"', (title, checks) => {
  expect(headline(checks).title).toBe(title);
});

test('what failed is named before what is still running, and nothing holds a request for a waiver', () => {
  const review = { type: 'community-submission' };
  expect(obstacleToAccepting(review, checksOf([running, failed]))).toMatch(/is waived: “Licence”\.$/);
  expect(obstacleToAccepting(review, checksOf([running]))).toMatch(/waits for “FAIR score”/);
  expect(obstacleToAccepting(review, checksOf([passed]))).toBeUndefined();
  expect(obstacleToAccepting({ type: 'check-waiver' }, checksOf([failed]))).toBeUndefined();
});
