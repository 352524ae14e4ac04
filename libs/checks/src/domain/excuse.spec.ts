import { excuseFor } from './excuse.js';
import type { StoredResult } from './stored-result.js';

const result = { diagnostics: [{}, { offences: ['a', 'b'] }, { offences: ['c'] }] } as StoredResult;

test.each([
  ['', null],
  ['a', null],
  ['ac', { complete: false, diagnostics: [2] }],
  ['abc', { complete: true, diagnostics: [1, 2] }],
])('forgiving "%s" excuses the errors made up wholly of those', (forgiven, excuse) => {
  expect(excuseFor(result, new Set(forgiven))).toEqual(excuse);
});

test('errors beyond the limit must be forgiven too', () => {
  const long = { ...result, unlistedOffences: ['d'] };
  expect(excuseFor(long, new Set('abc')).complete).toBe(false);
  expect(excuseFor(long, new Set('abcd')).complete).toBe(true);
});

test('a run without a result has no excuse', () => {
  expect(excuseFor(null, new Set('a'))).toBeNull();
});
