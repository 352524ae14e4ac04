import type { Diagnostic } from '#rules';
import { isError, offencesOf } from './offences.js';

const error = (index: number, value: string, changes = {}): Diagnostic => ({
  rule_id: 'named',
  message: 'Wrong.',
  severity: 'error',
  error_path: [`creators.${index}`],
  values: [{ path: `creators.${index}.name`, value }],
  ...changes,
});
const keys = (diagnostics: Diagnostic[], logic = 'first') =>
  [...offencesOf(diagnostics, { logicOf: () => logic }).values()].flat();

test('an offence keeps its key when it moves in its list or is reworded', () => {
  const [, second] = keys([error(0, 'Ada'), error(1, 'Bo')]);
  expect(keys([error(0, 'Bo', { message: 'Reworded.' })])).toEqual([second]);
});

test('another value, rule, field or logic is another offence', () => {
  const others = [{}, { rule_id: 'other' }, { error_path: ['contributors.0'] }].map((changes) =>
    keys([error(0, 'Ada', changes)]),
  );
  expect(new Set([...others, keys([error(0, 'Bo')]), keys([error(0, 'Ada')], 'second')].flat()).size).toBe(5);
});

test('a second offender like the first is a new offence', () => {
  const [first, second] = keys([error(0, 'Ada'), error(1, 'Ada')]);
  expect(keys([error(0, 'Ada')])).toEqual([first]);
  expect(second).not.toBe(first);
});

test('without values the message tells offences apart', () => {
  const saying = (message: string) => keys([error(0, '', { values: [], message })]);
  expect(saying('One.')).not.toEqual(saying('Two.'));
});

test('a hint is no offence, and a warning is another than the same thing as an error', () => {
  expect(keys([error(0, 'Ada', { severity: 'info' })])).toEqual([]);
  const both = keys([error(0, 'Ada', { severity: 'warning' }), error(0, 'Ada')]);
  expect(both.map(isError)).toEqual([false, true]);
});
