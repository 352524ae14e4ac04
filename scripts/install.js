import { existsSync, readFileSync } from 'node:fs';
import { inProject, runStep } from './project.js';

function packagesIn(lockFile) {
  return JSON.parse(readFileSync(lockFile, 'utf8')).packages;
}

/** Compares versions rather than times, so that `npm install NAME` or a checkout sets nothing off. */
function matchesLockFile() {
  // npm writes this record last, so an interrupted install has none.
  const record = inProject('node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(inProject('package-lock.json'))).every(([path, wanted]) =>
    path in installed ? installed[path].version === wanted.version : path === '' || wanted.optional,
  );
}

export function installIfStale() {
  if (matchesLockFile()) return;
  runStep('Installing dependencies', 'npm', [
    'install',
    '--no-save',
    '--include=dev',
    '--include=optional',
    // No dependency needs its install script. This also skips Scarf's telemetry and our own `prepare`.
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
