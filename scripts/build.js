import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, runStep } from './project.js';

export const COMPILER = inProject('node_modules/typescript/bin/tsc');

const BUNDLER = inProject('node_modules/vite/bin/vite.js');
const SOURCE_FOLDERS = ['apps', 'libs', 'migrations'];
const PAGES = join('apps', 'web');
const POLICIES = join('libs', 'catalogue', 'src', 'policies');
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.types.json'];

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
    const orphaned =
      file.endsWith('.js') && !file.startsWith(PAGES) && !existsSync(inProject(file.replace(/\.js$/, '.ts')));
    if (orphaned) rmSync(inProject('dist', file), { force: true });
  }
}

function unlessBuilt(name, sources, build) {
  const stamp = inProject('dist', `.${name}-sources`);
  const current = fingerprint([...SETTINGS, ...sources]);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  rmSync(stamp, { force: true });
  build();
  writeFileSync(stamp, current);
}

export function buildIfStale() {
  const sources = sourceFolderFiles('.').filter((file) =>
    /(?<!\.spec|schema\.d)\.(tsx?|js|json|yaml|css|html|svg)$/.test(file),
  );
  const ofPages = (file) => file.startsWith(PAGES);

  unlessBuilt(
    'server',
    sources.filter((file) => !ofPages(file)),
    () => {
      // Checking types takes most of a build, and is the job of `npm run typecheck`.
      const compile = (project) => [COMPILER, '--project', project, '--noCheck'];
      runStep('Building the server', process.execPath, compile('tsconfig.json'));
      runStep('Writing the types for plugins', process.execPath, compile('tsconfig.types.json'));
      removeOutputOfDeletedSources();
      rmSync(inProject('dist', POLICIES), { recursive: true, force: true });
      cpSync(inProject(POLICIES), inProject('dist', POLICIES), { recursive: true });
    },
  );
  unlessBuilt(
    'pages',
    sources.filter((file) => ofPages(file) || file.startsWith(join('libs', 'rules'))),
    () => {
      runStep('Building the pages', process.execPath, [
        BUNDLER,
        'build',
        '--config',
        join(PAGES, 'vite.config.js'),
      ]);
    },
  );
}
