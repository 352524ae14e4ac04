import { Run } from '../runs/run.js';
import { excuseFor } from './forgiveness.js';
import { Waiver } from './waiver.js';

const subject = { id: 'draft', contentRevision: 3, digests: new Map() } as never;
const result = {
  counts: { error: 2, warning: 1, info: 1 },
  diagnostics: [{}, { offences: ['ea', 'eb'] }, { offences: ['ec'] }, { offences: ['wd'] }],
};
const run = (changes = {}) =>
  Object.assign(new Run(), { configId: 'config', configRevision: 1, status: 'done', result }, changes);
const waiver = (changes) =>
  Object.assign(
    new Waiver(),
    {
      configId: 'config',
      configRevision: 1,
      subjectId: 'draft',
      contentRevision: 3,
      granted: { reason: 'why' },
    },
    changes,
  );

test.each([
  [[], null],
  [['ea'], null],
  [['ea', 'ec'], { complete: false, spotless: false, diagnostics: [2] }],
  [['ea', 'eb', 'ec'], { complete: true, spotless: false, diagnostics: [1, 2] }],
  [['ea', 'eb', 'ec', 'wd'], { complete: true, spotless: true, diagnostics: [1, 2, 3] }],
])('waiving %j excuses the findings made up wholly of those', (offences, excuse) => {
  expect(excuseFor(run(), subject, [waiver({ offences })], [])).toEqual(
    excuse && { ...excuse, waiver: { reason: 'why' } },
  );
});

test('existing problems excuse errors only, and name no waiver', () => {
  const excuse = { complete: true, spotless: false, diagnostics: [1, 2], waiver: null };
  expect(excuseFor(run(), subject, [], ['ea', 'eb', 'ec', 'wd'])).toEqual(excuse);
});

test('errors beyond the limit must be forgiven too', () => {
  const long = run({ result: { ...result, unlistedOffences: ['ez'] } });
  expect(excuseFor(long, subject, [], ['ea', 'eb', 'ec']).complete).toBe(false);
  expect(excuseFor(long, subject, [], ['ea', 'eb', 'ec', 'ez']).complete).toBe(true);
});

test.each([
  ['the same content', {}, true],
  ['other content', { contentRevision: 2 }, undefined],
  ['another revision of the config', { configRevision: 2 }, undefined],
  ['another config', { configId: 'other' }, undefined],
  ['nobody, as it is only asked for', { granted: null }, undefined],
  ['findings rather than the whole run', { offences: ['ea'] }, undefined],
])('a run without a result, and a waiver for %s', (_, changes, complete) => {
  const pending = run({ status: 'pending', result: null });
  expect(excuseFor(pending, subject, [waiver({ offences: null, ...changes })], [])?.complete).toBe(complete);
});
