import { DataSource, MigrationExecutor } from 'typeorm';
import { CHECK_ENTITIES, OVERSIGHT_ENTITIES } from '#checks';
import { COMMUNITY_ENTITIES } from '#communities';
import { IDENTITY_ENTITIES } from '#identity';
import { KERNEL_ENTITIES, type Log, messageOf, Naming } from '#kernel';
import { NOTIFICATION_ENTITIES } from '#notifications';
import { RECORD_ENTITIES } from '#records';
import { REQUEST_ENTITIES } from '#requests';
import { MIGRATIONS } from '../../../migrations/index.js';
import { ConnectionWatch } from './connection-watch.js';

const OLDEST_POSTGRES = 15;
const POOL_SIZE = 20;

/** As a function, it is asked again for each new connection. */
export type Address = string | (() => string);

export function dataSourceFor(address: Address, log: Log): DataSource {
  const url = typeof address === 'string' ? () => address : address;
  return new DataSource({
    type: 'postgres',
    url: url(),
    extra: new ConnectionWatch(url, log).poolOptions,
    entities: [
      ...KERNEL_ENTITIES,
      ...IDENTITY_ENTITIES,
      ...COMMUNITY_ENTITIES,
      ...RECORD_ENTITIES,
      ...REQUEST_ENTITIES,
      ...CHECK_ENTITIES,
      ...OVERSIGHT_ENTITIES,
      ...NOTIFICATION_ENTITIES,
    ],
    migrations: MIGRATIONS,
    namingStrategy: new Naming(),
    installExtensions: false,
    applicationName: 'imprimatur',
    poolSize: POOL_SIZE,
    connectTimeoutMS: 30_000,
    poolErrorHandler: (error: unknown) => {
      log.warn('a database connection was lost', { cause: messageOf(error) });
    },
  });
}

/** Connects and migrates. */
export async function openDatabase(
  address: Address,
  log: Log,
): Promise<{ source: DataSource; applied: string[] }> {
  const source = dataSourceFor(address, log);
  try {
    await source.initialize();
  } catch (error) {
    throw new Error(`Cannot connect to PostgreSQL: ${messageOf(error)}`, { cause: error });
  }
  try {
    await requireSuitable(source);
    return { source, applied: await applyMigrations(source) };
  } catch (error) {
    await source.destroy();
    throw error;
  }
}

async function requireSuitable(source: DataSource): Promise<void> {
  const [{ major, encoding }] = await source.query<[{ major: number; encoding: string }]>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  if (major < OLDEST_POSTGRES)
    throw new Error(
      `PostgreSQL ${String(OLDEST_POSTGRES)} or later is needed, and this is ${String(major)}.`,
    );
  if (encoding !== 'UTF8') throw new Error(`The database's encoding must be UTF8, and it is ${encoding}.`);
}

async function applyMigrations(source: DataSource): Promise<string[]> {
  // Several processes may start at once; the lock ends with this transaction.
  return source.transaction(async (manager) => {
    await manager.query(`SELECT pg_advisory_xact_lock(hashtextextended('migrations', 0))`);
    // On the connection that holds the lock: PostgreSQL would end one that only waited in its transaction.
    const applied = await new MigrationExecutor(source, manager.queryRunner).executePendingMigrations();
    const known = MIGRATIONS.map(({ name }) => name);
    const [newer] = await manager.query<{ name: string }[]>(
      'SELECT name FROM migrations WHERE name <> ALL($1)',
      [known],
    );
    if (newer)
      throw new Error(
        `The database has been migrated by a newer Imprimatur (${newer.name}). Upgrade this one.`,
      );
    return applied.map(({ name }) => name);
  });
}
