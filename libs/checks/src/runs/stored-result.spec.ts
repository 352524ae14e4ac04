import { chargesOf } from './file-offences.js';
import { storable } from './stored-result.js';

const diagnostic = (severity, more = {}) => ({
  rule_id: 'r',
  message: 'm',
  severity,
  error_path: ['metadata'],
  values: [],
  ...more,
});

test('an error behind 1,000 notes is kept, with its action and the true counts', () => {
  const notes = Array.from({ length: 1000 }, () => diagnostic('info'));
  const { diagnostics, actions, counts } = storable(
    {
      diagnostics: [...notes, diagnostic('error', { action: { message: 'Fix', index: 1 } })],
      actions: [{ title: 'unused' }, { title: 'wanted' }],
      rules: [],
    },
    { logicOf: () => null },
  );
  expect([diagnostics.length, counts]).toEqual([1000, { info: 1000, warning: 0, error: 1 }]);
  expect(actions[diagnostics.find(({ severity }) => severity === 'error').action.index]).toEqual({
    title: 'wanted',
  });
});

test('a very long value is marked as omitted', () => {
  const values = [
    { path: 'a', value: 'x'.repeat(10_001) },
    { path: 'b', value: 'x' },
  ];
  const { diagnostics } = storable(
    { diagnostics: [diagnostic('info', { values })], actions: [], rules: [] },
    { logicOf: () => null },
  );
  expect(diagnostics[0].values).toEqual([{ path: 'a', value: null, omitted: true }, values[1]]);
});

describe('in little room', () => {
  const offender = (name: string) => diagnostic('error', { values: [{ path: 'a', value: name }] });
  const fit = (names: string[], room: number) =>
    storable(
      { diagnostics: names.map(offender), actions: [], rules: [] },
      { logicOf: () => null },
      undefined,
      room,
    );
  const offences = (result) => chargesOf(result, { digests: new Map() }).all;
  const names = Array.from({ length: 100 }, (_, index) => `Name ${index}`);

  test('fewer are listed, and all offences stay', () => {
    const result = fit(names, 10_000);
    expect(JSON.stringify(result).length).toBeLessThan(10_000);
    expect(result.counts.error).toBe(100);
    expect(offences(result)).toEqual(offences(fit(names, 1e6)));
  });

  test('in less still the offences are lumped, and differ if any offender does', () => {
    expect(offences(fit(names, 100))).toHaveLength(1);
    expect(offences(fit(names.toReversed(), 100))).toEqual(offences(fit(names, 100)));
    expect(offences(fit(names.with(50, 'Other'), 100))).not.toEqual(offences(fit(names, 100)));
  });
});
