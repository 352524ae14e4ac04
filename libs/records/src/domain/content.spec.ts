import { contentFrom } from './content.js';

const [OPEN, CLOSED] = ['public', 'restricted'].map((level) => ({ record: level, files: level }));

test.each([
  [undefined, undefined, OPEN],
  [{ record: 'restricted' }, undefined, CLOSED],
  [{ record: 'restricted' }, OPEN, CLOSED],
  [null, CLOSED, CLOSED],
  [{}, CLOSED, CLOSED],
  [{ record: 'public' }, CLOSED, { record: 'public', files: 'restricted' }],
])('access %j after %j opens nothing unasked', (access, before, expected) => {
  expect(contentFrom({ access }, before && contentFrom({ access: before })).access).toEqual(expected);
});

test.each(['metadata', 'custom_fields', 'pids', 'access', 'files'])('%s must be an object', (section) => {
  expect(() => contentFrom({ [section]: [1] })).toThrow(`${section} must be an object`);
  expect(contentFrom({ [section]: [] })).toEqual(contentFrom({ [section]: {} }));
});
