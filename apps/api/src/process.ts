import { Log, Settings } from '#kernel';
import { defaultDataDir, startEmbeddedPostgres } from '#postgres';
import type { Surroundings } from './application.js';
import { openDatabase } from './data-source.js';
import { announceAddress, withdrawAddress } from './embedded-address.js';

type Work = (surroundings: Surroundings, applied: string[]) => Promise<void> | void;

export function readSettings(): Settings {
  return new Settings(process.env, defaultDataDir());
}

/** Runs `work` with a migrated database, embedded unless DATABASE_URL names one, and closes it after. */
export async function withSurroundings(work: Work): Promise<void> {
  const settings = readSettings();
  const log = new Log(settings.logLevel);
  if (settings.databaseUrl) return withDatabase(settings.databaseUrl, settings, log, work);
  const postgres = await startEmbeddedPostgres(settings.dataDir);
  try {
    if (settings.redisUrl) await announceAddress(settings.dataDir, postgres.url);
    await withDatabase(postgres.url, settings, log, work);
  } finally {
    await withdrawAddress(settings.dataDir).finally(() => postgres.stop());
  }
}

export async function withDatabase(url: string, settings: Settings, log: Log, work: Work): Promise<void> {
  const { source, applied } = await openDatabase(url, log);
  try {
    await work({ settings, log, source }, applied);
  } finally {
    if (source.isInitialized) await source.destroy();
  }
}

/** Resolves on Ctrl-C or SIGTERM. The handlers stay, since npm passes on a signal that the terminal has already sent. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => {
        resolve();
      });
    }
  });
}
