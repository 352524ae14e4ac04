import { ActionError, applyAction } from './index.js';

const document = { a: { text: 'x', list: [{ id: 1 }], none: null } };
const apply = (command, path, argument, value) =>
  applyAction(document, { title: 'Fix', command, arguments: [path, argument] }, value);

describe('applyAction', () => {
  it.each([
    ['set_field', 'a.text', 'y', undefined, { text: 'y' }],
    ['set_field', 'a.none.0.id', 2, undefined, { none: [{ id: 2 }] }],
    ['set_field', 'a.list.1.id', 2, undefined, { list: [{ id: 1 }, { id: 2 }] }],
    ['set_field', 'a.constructor.name', 'n', undefined, { constructor: { name: 'n' } }],
    ['set_field_options', 'a.list.0', [null, { id: 3 }], { id: 3 }, { list: [{ id: 3 }] }],
    ['set_field_options', 'a.text', ['only'], undefined, { text: 'only' }],
    ['append', 'a.list', 2, undefined, { list: [{ id: 1 }, 2] }],
    ['append', 'a.fresh', 2, undefined, { fresh: [2] }],
  ])('%s %s %j', (command, path, argument, value, change) => {
    const before = JSON.stringify(document);
    expect(apply(command, path, argument, value)).toEqual({ a: { ...document.a, ...change } });
    expect(JSON.stringify(document)).toBe(before);
  });

  it.each([
    ['set_field_options', 'a.text', ['p', 'q'], 'r', 'not an option: "r". Valid choices: "p", "q".'],
    ['set_field_options', 'a.text', ['p', 'q'], undefined, 'needs a value'],
    ['append', 'a.text', 1, undefined, 'not a list'],
    ['set_field', 'a.text.more', 1, undefined, '"a.text" is neither'],
    ['set_field', 'a.list.4294967294', 1, undefined, 'from 0 to 1'],
    ['set_field', 'a.list.length', 0, undefined, 'from 0 to 1'],
    ['set_field', '__proto__.polluted', 1, undefined, '__proto__'],
    ['set_field', '.', 1, undefined, 'empty key'],
    ['set_field', `${'k.'.repeat(100)}k`, 1, undefined, '100 deep'],
  ])('refuses %s %s', (command, path, argument, value, text) => {
    expect(() => apply(command, path, argument, value)).toThrow(ActionError);
    expect(() => apply(command, path, argument, value)).toThrow(text);
  });
});
