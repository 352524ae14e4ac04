import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const MAIN = resolve('dist/apps/cli/src/main.js');

/** A scratch folder for one test file, and the built command running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'imprimatur-cli-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  function write(name: string, content: unknown): string {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
    return name;
  }

  function start(args: string[], { env = {}, node = [] as string[] } = {}) {
    const child = spawn(process.execPath, [...node, MAIN, ...args], { cwd: folder, env });
    let stdout = '';
    let stderr = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
    const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((settle, reject) => {
      child.on('error', reject).on('close', (code) => settle({ code, stdout, stderr }));
    });
    return { child, done };
  }

  function run(args: string[], { input = undefined as string | Buffer | undefined, ...options } = {}) {
    const { child, done } = start(args, options);
    child.stdin.end(input);
    return done;
  }

  async function verdicts(rules: string, sources: string[], options = {}) {
    const result = await run(['check', '--format', 'jsonl', '--rules', rules, ...sources], options);
    return { ...result, lines: fromJsonLines(result.stdout) };
  }

  return { folder, write, start, run, verdicts };
}

export function toJsonLines(values: unknown[]): string {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}

export function fromJsonLines(text: string) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function comparison(path: string, operator: string, right: unknown) {
  return { type: 'comparison', left: { type: 'field', path }, operator, right };
}

export const RULES = {
  rules: [
    {
      id: 'publisher',
      message: { en: 'Name “Café €” as publisher.', de: 'Verlag nennen.' },
      level: 'error',
      checks: [comparison('metadata.publisher', '==', '“Café €”')],
    },
    {
      id: 'title',
      message: 'Give a longer title.',
      level: 'warning',
      checks: [comparison('metadata.title', 'min', 5)],
    },
  ],
};

export const GOOD = { id: 'good', metadata: { title: 'Tide tables', publisher: '“Café €”' } };
export const WARNED = { id: 'warned', metadata: { title: 'Tide', publisher: '“Café €”' } };
export const BAD = { id: 'bad', metadata: { title: 'Wave heights', publisher: 'Müller' } };
