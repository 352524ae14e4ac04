import fc from 'fast-check';
import { both, merge } from './merge';

const base = { metadata: { title: 'Tides', version: '1', resource_type: { id: 'dataset' } } };
const changed = (metadata) => JSON.parse(JSON.stringify({ metadata: { ...base.metadata, ...metadata } }));

test('takes each field from whoever changed, added or removed it', () => {
  const result = merge(base, changed({ title: 'Mine', version: undefined }), changed({ 'a.b': 1 }));
  expect(result).toEqual({ merged: changed({ title: 'Mine', version: undefined, 'a.b': 1 }), clashes: [] });
});

test('reports a field that both changed, and never blends two vocabulary entries', () => {
  const mine = changed({ title: undefined, resource_type: { id: 'software' } });
  const theirs = changed({ title: 'Theirs', resource_type: { id: 'dataset', title: 'Data' } });
  expect(merge(base, mine, theirs)).toEqual({
    merged: mine,
    clashes: [
      { keys: ['metadata', 'title'], theirs: 'Theirs' },
      { keys: ['metadata', 'resource_type'], theirs: theirs.metadata.resource_type },
    ],
  });
});

test('combines the parts of a journal that both began', () => {
  const journal = (parts) => ({ custom_fields: { 'journal:journal': parts } });
  expect(merge({ custom_fields: {} }, journal({ title: 'Sea' }), journal({ issue: '2' }))).toEqual({
    merged: journal({ title: 'Sea', issue: '2' }),
    clashes: [],
  });
});

test('loses no change of either side', () => {
  const fields = fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.constantFrom('x', 'y', 'z'));
  fc.assert(
    fc.property(fields, fields, fields, (was, mine, theirs) => {
      const { merged, clashes } = merge({ metadata: was }, { metadata: mine }, { metadata: theirs });
      for (const key of ['a', 'b', 'c']) {
        if (mine[key] !== was[key]) expect(merged.metadata[key]).toBe(mine[key]);
        const clash = clashes.find(({ keys }) => keys[1] === key);
        if (theirs[key] !== was[key]) expect(clash ? clash.theirs : merged.metadata[key]).toBe(theirs[key]);
      }
    }),
    { seed: 5 },
  );
});

test('keeps both lists without repeating what they share', () => {
  expect(both([{ id: 1 }, { id: 2 }], [{ id: 1 }, { id: 3 }])).toEqual([{ id: 1 }, { id: 3 }, { id: 2 }]);
});
