import { localise, parseSeverity } from './index.js';

it.each([
  ['info', 'info'],
  ['warn', 'warning'],
  ['failure', 'error'],
  ['fail', 'error'],
  ['constructor', undefined],
  [1, undefined],
])('reads the severity %j as %s', (name, severity) => {
  expect(parseSeverity(name)).toBe(severity);
});

it.each([
  [{ en: 'Yes', de: 'Ja' }, ['fr', 'de-AT'], 'Ja'],
  [{ de: 'Ja', en: 'Yes' }, ['fr'], 'Yes'],
  [{ de: 'Ja' }, [], 'Ja'],
  ['Yes', ['de'], 'Yes'],
])('localises %j for %j', (text, languages, wording) => {
  expect(localise(text, languages)).toBe(wording);
});
