import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, runStep } from './project.js';

export const COMPILER = inProject('node_modules/typescript/bin/tsc');

const SOURCE_FOLDERS = ['apps', 'libs', 'migrations'];
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.types.json'];
const STAMP = inProject('dist/.sources');

function sourceFolderFiles(base) {
  return SOURCE_FOLDERS.filter((folder) => existsSync(inProject(base, folder))).flatMap((folder) =>
    readdirSync(inProject(base, folder), { recursive: true }).map((file) => join(folder, file)),
  );
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files.toSorted()) hash.update(`\0${file}\0`).update(readFileSync(inProject(file)));
  return hash.digest('hex');
}

function removeOutputOfDeletedSources() {
  for (const file of sourceFolderFiles('dist')) {
    const orphaned = file.endsWith('.js') && !existsSync(inProject(file.replace(/\.js$/, '.ts')));
    if (orphaned) rmSync(inProject('dist', file), { force: true });
  }
}

export function buildIfStale() {
  const sources = sourceFolderFiles('.').filter((file) => /(?<!\.spec)\.(ts|json)$/.test(file));
  const current = fingerprint([...SETTINGS, ...sources]);
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === current) return;
  rmSync(STAMP, { force: true });
  // Checking types takes most of a build, and is the job of `npm run typecheck`.
  runStep('Building', process.execPath, [COMPILER, '--project', 'tsconfig.json', '--noCheck']);
  runStep('Writing the types for plugins', process.execPath, [
    COMPILER,
    '--project',
    'tsconfig.types.json',
    '--noCheck',
  ]);
  removeOutputOfDeletedSources();
  writeFileSync(STAMP, current);
}
