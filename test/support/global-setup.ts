import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
// Jest's module name mapping does not apply to global set-up, hence the real extension.
import { buildDatabaseProgram, projectRoot, runDatabaseProgram } from './database-process.ts';

const settings = { fsync: 'off', full_page_writes: 'off', max_connections: '400' };

export default async function startSharedPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
  try {
    buildDatabaseProgram(folder);
    symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
    const postgres = runDatabaseProgram(folder, { dataDir: folder, settings, removeAfterwards: folder });
    process.env.TEST_POSTGRES_URL = await postgres.url;
    globalThis.sharedPostgres = postgres;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}
