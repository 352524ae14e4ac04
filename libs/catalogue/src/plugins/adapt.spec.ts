import { FILES_WITHHELD } from '#rules';
import { adaptPlugin } from './adapt.js';

const record = { metadata: {}, files: { enabled: true } };
const ON_FILES = { message: 'No README.', error_path: 'files.entries' };
const ON_TITLE = { message: 'No title.', error_path: 'metadata.title' };
const UNSEEN = { reason: FILES_WITHHELD, severity: 'error' };

test.each([
  [['files.entries'], [ON_FILES], [], { outcome: 'skipped', ...UNSEEN }],
  [['files'], [], [], { outcome: 'skipped', ...UNSEEN }],
  [['metadata', 'files'], [ON_FILES], [], { outcome: 'skipped', ...UNSEEN }],
  [['metadata', 'files'], [ON_FILES, ON_TITLE], ['No title.'], { outcome: 'failed', ...UNSEEN }],
  [['metadata'], [], [], { outcome: 'passed' }],
])('where files are withheld, a plugin that reads %j and finds %j', (reads, diagnostics, kept, rule) => {
  const check = adaptPlugin({ id: 'a', name: 'A', description: 'D', reads, run: () => ({ diagnostics }) });
  const result = check.compile({}, 'error').run(record);
  expect(result.diagnostics.map(({ message }) => message)).toEqual(kept);
  expect(result.rules).toEqual([{ id: 'a', title: 'A', ...rule }]);
});

test.each([
  ['looks at the files', ({ record }) => record.files?.entries, 'skipped'],
  ['does not', ({ record }) => record.metadata, 'passed'],
])('a plugin that reads everything and %s', (_, look, outcome) => {
  const run = (context) => ({ diagnostics: look(context)?.faults ?? [] });
  const check = adaptPlugin({ id: 'a', name: 'A', description: 'D', run }).compile({}, 'error');
  expect(check.run(record).rules).toMatchObject([{ outcome }]);
});
