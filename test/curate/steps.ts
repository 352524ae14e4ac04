import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { comparison, fromJsonLines, workspace } from '../cli/command.js';
import { Invenio, TOKENS } from './invenio.js';

const needs = (key: string, level: string) => ({
  id: key,
  level,
  message: `Give the ${key}.`,
  checks: [{ type: 'field', path: `metadata.${key}` }],
});

export const CONFIGS = [
  {
    check_id: 'metadata',
    params: {
      rules: [
        needs('publisher', 'error'),
        needs('rights', 'error'),
        needs('version', 'warning'),
        {
          id: 'title',
          level: 'info',
          message: 'A longer title helps.',
          checks: [comparison('metadata.title', 'min', 8)],
        },
      ],
    },
  },
  { check_id: 'tables', severity: 'error' },
];
export const GOOD = { publisher: 'Harbour Office', rights: [{ id: 'mit' }], version: '1' };
export const [SOUND, RAGGED] = ['a,b\n1,2\n', 'a,b\n1\n'];

/** The command, with a cache folder that is new for each test. */
export function useCurate() {
  const { folder, write, start } = workspace();
  const policy = write('policy.json', { configs: CONFIGS });
  let cache: string;
  beforeEach(() => {
    cache = join(folder, randomUUID());
  });

  function begin(
    address: string,
    args: string[],
    { token = TOKENS.curator, rules = policy, elsewhere = false } = {},
  ) {
    const env = {
      IMPRIMATUR_REPOSITORY_TOKEN: token,
      IMPRIMATUR_CACHE_DIR: elsewhere ? join(folder, randomUUID()) : cache,
    };
    const format = args.includes('--format') ? [] : ['--format', 'jsonl'];
    const { child, done } = start(['curate', '--rules', rules, ...format, ...args, address], { env });
    const result = done.then((ended) => {
      if (token) expect(ended.stdout + ended.stderr).not.toContain(token);
      const lines = format.length > 0 ? fromJsonLines(ended.stdout) : [];
      return {
        ...ended,
        lines,
        actions: lines.map(({ action }) => action),
        states: lines.map(({ state }) => state),
      };
    });
    return { child, result };
  }

  return { write, begin, curate: (...given: Parameters<typeof begin>) => begin(...given).result };
}

/** A stand-in that is new for each test. No test may send it a wrong call or leak the token to its storage. */
export function useInvenio(): () => Invenio {
  let invenio: Invenio;
  beforeEach(async () => {
    invenio = await new Invenio().start();
  });
  afterEach(async () => {
    await invenio.stop();
    expect(invenio.storage.calls.filter(({ headers }) => headers.authorization)).toEqual([]);
    expect(invenio.api.calls.filter(({ path }) => /lock$|decline$/.test(path))).toEqual([]);
  });
  return () => invenio;
}
