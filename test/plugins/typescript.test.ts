import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { workspace } from '../cli/command.js';

const { folder, write, verdicts } = workspace();

const PLUGIN = `
import { defineCheck, type Result } from 'imprimatur';

const passed: Result = { diagnostics: [] };
const about = { name: 'Name', description: 'Description' };

export default [
  defineCheck<{ word: string }>({
    id: 'typed',
    ...about,
    params: { type: 'object', required: ['word'], properties: { word: { type: 'string' } } },
    run: ({ params }) => ({ diagnostics: [{ message: params.word.toUpperCase(), severity: 'warning' }] }),
  }),
  defineCheck<object, { job: number }>({
    id: 'queued',
    ...about,
    background: {
      start: async ({ callback, signal }) => (signal.aborted ? passed : { waiting: callback.url, state: { job: 1 } }),
      refresh: ({ state }) => ({ waiting: state?.job.toFixed() ?? '' }),
      update: ({ body }) => (body === null ? { waiting: 'More.' } : passed),
      cancel: async () => {},
    },
  }),
];

export function mistakes() {
  // @ts-expect-error An inline check is synchronous.
  defineCheck({ id: 'a', ...about, run: async () => passed });
  // @ts-expect-error It is one kind or the other.
  defineCheck({ id: 'a', ...about, run: () => passed, background: { start: () => passed } });
  // @ts-expect-error There is no such severity.
  defineCheck({ id: 'a', ...about, run: () => ({ diagnostics: [{ message: '', severity: 'fatal' }] }) });
}
`;

it('compiles and runs a TypeScript plugin with no more of the package than its two entry files', async () => {
  const entry = JSON.parse(readFileSync('package.json', 'utf8')).exports['.'];
  for (const file of ['package.json', entry.types, entry.default])
    write(`node_modules/imprimatur/${file}`, readFileSync(file));
  write('plugin.mts', PLUGIN);
  write('tsconfig.json', {
    compilerOptions: { strict: true, module: 'nodenext', declaration: true, types: [] },
    files: ['plugin.mts'],
  });
  const compiler = resolve('node_modules/typescript/bin/tsc');
  expect(spawnSync(process.execPath, [compiler], { cwd: folder, encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  });

  const rules = write('rules.json', { check_id: 'typed', severity: 'error', params: { word: 'ahoy' } });
  const { lines } = await verdicts(rules, [write('record.json', { metadata: {} })], {
    env: { IMPRIMATUR_PLUGINS: 'plugin.mjs' },
  });
  expect(lines).toMatchObject([{ diagnostics: [{ message: 'AHOY', severity: 'warning' }] }]);
});
