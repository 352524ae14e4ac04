import envPaths from 'env-paths';
import { isRoot } from './account.js';

/** PostgreSQL never runs as root, so root's data belongs outside its private home. */
export function defaultDataDir(): string {
  return isRoot() ? '/var/lib/imprimatur' : envPaths('imprimatur', { suffix: '' }).data;
}
