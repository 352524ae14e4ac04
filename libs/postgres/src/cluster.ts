import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { handOver, pathFromInside, type Account } from './account.js';
import { POSTGRES_ENVIRONMENT, type Binaries } from './binaries.js';
import { tolerate } from './system-error.js';

export const SUPERUSER = 'imprimatur';

const STAGING_PREFIX = 'unfinished-';
// Without a UTF-8 locale initdb silently picks SQL_ASCII. Older macOS has no C.UTF-8.
const LOCALE = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';

const run = promisify(execFile);

export const clusterFolder = (home: string): string => join(home, 'cluster');
const passwordFile = (home: string): string => join(home, 'password');

/** Makes the cluster, or checks that the one there can be run. Gives the superuser's password. */
export async function prepareCluster(account: Account, binaries: Binaries, home: string): Promise<string> {
  for (const name of await readdir(home)) {
    // An initdb that outlived its server may still be writing there, hence the retries.
    if (name.startsWith(STAGING_PREFIX)) await rm(join(home, name), { recursive: true, maxRetries: 10 });
  }
  const cluster = clusterFolder(home);
  if (existsSync(cluster)) await requireSameMajorVersion(binaries, cluster);
  else await createCluster(account, binaries, home);
  await handOver(account, cluster);
  // PostgreSQL refuses a folder that others can read, as a restored backup often is.
  await chmod(cluster, 0o700);

  const password = await readFile(passwordFile(home), 'utf8').catch(tolerate('ENOENT'));
  if (password) return password.trim();
  throw new Error(`The database's password file ${passwordFile(home)} is missing. Restore it from a backup.`);
}

/** The cluster gets its name only when it is whole, so an interrupted first start leaves nothing half made. */
async function createCluster(account: Account, binaries: Binaries, home: string): Promise<void> {
  const password = randomBytes(24).toString('hex');
  await rm(passwordFile(home), { force: true });
  await writeFile(passwordFile(home), password, { mode: 0o600, flush: true });

  const staging = await mkdtemp(join(home, STAGING_PREFIX));
  try {
    await writeFile(passwordFile(staging), password, { mode: 0o600 });
    const cluster = clusterFolder(staging);
    await mkdir(cluster, { mode: 0o700 });
    await handOver(account, cluster);
    await handOver(account, passwordFile(staging));
    await chmod(staging, 0o711);
    const options = [
      `--pgdata=${pathFromInside(account, cluster)}`,
      `--pwfile=${passwordFile('..')}`,
      `--username=${SUPERUSER}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      `--locale=${LOCALE}`,
      '--lc-collate=C',
      '--lc-messages=C',
    ];
    await run(binaries.initdb, options, { ...account, cwd: cluster, env: POSTGRES_ENVIRONMENT });
    await rename(cluster, clusterFolder(home));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function requireSameMajorVersion(binaries: Binaries, cluster: string): Promise<void> {
  const stored = (await readFile(join(cluster, 'PG_VERSION'), 'utf8').catch(tolerate('ENOENT')))?.trim();
  if (!stored) throw new Error(`${cluster} is damaged: it has no PG_VERSION. Restore it from a backup.`);
  const { stdout } = await run(binaries.postgres, ['--version'], { env: POSTGRES_ENVIRONMENT });
  const shipped = /\d+/.exec(stdout)?.[0] ?? stdout;
  if (stored === shipped) return;
  throw new Error(
    `${cluster} was made by PostgreSQL ${stored}, but this Imprimatur comes with PostgreSQL ${shipped}. ` +
      `Convert it with pg_upgrade, or serve it with PostgreSQL ${stored} and set DATABASE_URL.`,
  );
}
