import { changesBetween } from './changes.js';
import { contentFrom } from './content.js';
import { onlyWithdraws } from './withdrawal.js';

const state = (body) => ({ content: contentFrom(body), files: [] });
const person = (name, more = {}) => ({ person_or_org: { type: 'personal', family_name: name, ...more } });
const messages = (before, after) =>
  changesBetween(state({ metadata: before }), state({ metadata: after })).changes.map(
    ({ message }) => message,
  );
const [a, b, c] = ['Abe', 'Bo', 'Cy'].map((name) => person(name));

it.each([
  [[b, c], [a, b, c], ['Creators: “Abe” was added.']],
  [[a, b], [b, a], ['Creators: the order has changed.']],
  [[a, a], [a], ['Creators: “Abe” was removed.']],
  [
    [a, b],
    [person('Abe', { identifiers: [{ identifier: '7' }] }), b, c],
    ['Creators: “Abe” was changed to “Abe, 7”.', 'Creators: “Cy” was added.'],
  ],
  [
    [a],
    [person('Abe', { type: 'organizational' })],
    ['Creators: “Abe, type: personal” was changed to “Abe, type: organizational”.'],
  ],
  [undefined, [], []],
])('tells list change %#', (before, after, expected) => {
  expect(messages(before ? { creators: before } : {}, { creators: after })).toEqual(expected);
});

it('shows a change far into a text, and one that only the markup has', () => {
  const start = 'word '.repeat(1000);
  expect(messages({ description: `${start}old` }, { description: `${start}new` })[0]).toMatch(
    /….*old” was changed to “….*new”/,
  );
  expect(messages({ description: '<a href="x">see</a>' }, { description: '<a href="y">see</a>' })[0]).toBe(
    'Description: “(x) see” was changed to “(y) see”.',
  );
  expect(messages({ description: 'see' }, { description: '<b>see</b>' })[0]).toContain(
    '“see (written otherwise)”',
  );
});

it('counts what it does not list', () => {
  const many = (prefix) =>
    state({ metadata: { creators: Array.from({ length: 10_000 }, (_, n) => person(prefix + n)) } });
  const { changes, total } = changesBetween(many('a'), many('b'));
  expect([changes.length, total]).toEqual([50, 20_000]);
});

const embargoed = (until, record = 'public') => ({
  record,
  files: 'restricted',
  embargo: { active: true, until },
});

it.each([
  [{}, { files: 'restricted' }, true],
  [{}, embargoed('2030-01-01'), true],
  [embargoed('2030-01-01'), embargoed('2031-01-01'), true],
  [embargoed('2030-01-01'), embargoed('2029-01-01'), false],
  [{ files: 'restricted' }, embargoed('2030-01-01', 'restricted'), false],
  [{ files: 'restricted' }, { record: 'restricted', files: 'public' }, false],
  [{}, { record: 'restricted', note: 'smuggled' }, false],
  [{}, {}, false],
])('from %j to %j is a withdrawal: %s', (before, after, expected) => {
  expect(onlyWithdraws(state({ access: before }), state({ access: after }))).toBe(expected);
});

it.each([
  ['public', { active: true, until: '2999-01-01', reason: 'A patent' }, true],
  ['public', { active: false, reason: 'Buy this' }, false],
  ['public', { active: true, until: '2999-01-01', advert: 'Buy this' }, false],
  ['public', { active: false, until: 'Buy this' }, false],
  ['public', 'Buy this', false],
  ['restricted', { active: true, until: '2999-01-01', reason: 'Buy this' }, false],
  ['restricted', { active: true, until: '2999-01-01', reason: 'Old' }, true],
])('an embargo on files that were %s brings no unchecked text: %j', (files, embargo, withdraws) => {
  const before = {
    record: 'public',
    files,
    ...(files === 'restricted' && { embargo: { active: true, until: '2998-01-01', reason: 'Old' } }),
  };
  expect(
    onlyWithdraws(
      state({ access: before }),
      state({ access: { record: 'public', files: 'restricted', embargo } }),
    ),
  ).toBe(withdraws);
});
