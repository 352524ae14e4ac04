import fc from 'fast-check';
import { parseParams, reordering } from './settings';
import { previewSentence } from './wording';

test('reordering gives the wanted order, whatever the old numbers, without touching a locked config', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 6 }), fc.nat(6), (orders, locked) => {
      const wanted = orders.map((order) => ({ order }));
      for (const { item, order } of reordering(wanted, (item) => item === wanted[locked])) item.order = order;
      expect(wanted[locked]?.order).toBe(orders[locked]);
      expect(wanted.slice(1).every(({ order }, index) => order > wanted[index].order)).toBe(true);
    }),
    { seed: 5 },
  );
});

test.each(['{', '[]', `{"a":${'['.repeat(200)}${']'.repeat(200)}}`])(
  'unusable JSON is a fault (%#)',
  (text) => {
    expect(parseParams(text)).toEqual({ fault: expect.any(String) });
  },
);

test.each([
  [37, 412, 412, 'This rule would fail 37 of your 412 records.'],
  [0, 2, 2, 'This rule would fail none of your 2 records.'],
  [1, 1, 1, 'This rule would fail your only record.'],
  [5, 1000, 4120, 'This rule would fail 5 of the first 1,000 of your 4,120 records.'],
])('the preview of %i failing in %i of %i', (failed, checked, total, sentence) => {
  expect(previewSentence('This rule', failed, { checked, total })).toBe(sentence);
});
