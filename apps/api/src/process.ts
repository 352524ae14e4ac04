import { Log, Settings } from '#kernel';
import { defaultDataDir, startEmbeddedPostgres } from '#postgres';
import type { Surroundings } from './application.js';
import { openDatabase } from './data-source.js';

/** Runs `work` with a migrated database, embedded unless DATABASE_URL names one, and closes it after. */
export async function withSurroundings(
  work: (surroundings: Surroundings, applied: string[]) => Promise<void> | void,
): Promise<void> {
  const settings = new Settings(process.env, defaultDataDir());
  const log = new Log(settings.logLevel);
  const postgres = settings.databaseUrl
    ? { url: settings.databaseUrl, stop: undefined }
    : await startEmbeddedPostgres(settings.dataDir);
  try {
    const { source, applied } = await openDatabase(postgres.url, log);
    try {
      await work({ settings, log, source }, applied);
    } finally {
      if (source.isInitialized) await source.destroy();
    }
  } finally {
    await postgres.stop?.();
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
