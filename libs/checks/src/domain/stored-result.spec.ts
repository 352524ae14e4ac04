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
