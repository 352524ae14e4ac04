import { transformFileSync } from '@swc/core';
import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const projectRoot = join(__dirname, '../..');

// Closing its input stops the database, so even a test run that is killed leaves none behind.
const main = `
import { rmSync } from 'node:fs';
import { startEmbeddedPostgres } from './index.js';

const { dataDir, settings, umask, removeAfterwards } = JSON.parse(process.argv[2]);
if (umask) process.umask(umask);
const postgres = await startEmbeddedPostgres(dataDir, settings);
process.on('SIGINT', () => console.log('draining'));
process.stdout.on('error', () => process.stdin.resume());
console.log(postgres.url);
process.stdin.resume().on('end', async () => {
  await postgres.stop();
  if (removeAfterwards) rmSync(removeAfterwards, { recursive: true });
});
`;

/** Compiles `#postgres` into a program of its own in `folder`, which needs a node_modules. */
export function buildDatabaseProgram(folder) {
  const sources = join(projectRoot, 'libs/postgres/src');
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(sources)) {
    const { code } = transformFileSync(join(sources, name), {
      jsc: { target: 'es2023', parser: { syntax: 'typescript' } },
    });
    writeFileSync(join(folder, name.replace(/\.ts$/, '.js')), code);
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'main.js'), main);
}

export function runDatabaseProgram(folder, options, { node = process.execPath, ...spawnOptions } = {}) {
  const child = spawn(node, [join(folder, 'main.js'), JSON.stringify(options)], {
    cwd: '/',
    detached: true,
    ...spawnOptions,
  });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const closed = new Promise((resolve) => child.on('close', resolve));
  const url = new Promise<string>((resolve, reject) => {
    child.stdout.once('data', (line) => resolve(String(line).trim()));
    child.on('error', reject).on('close', () => reject(new Error(`The database program ended: ${errors}`)));
  });
  const stop = async () => {
    child.stdin.end();
    if ((await closed) !== 0) throw new Error(`The database program failed: ${errors}`);
  };
  return { child, url, closed, stop };
}
