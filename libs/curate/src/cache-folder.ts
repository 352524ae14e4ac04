import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { lock } from 'proper-lockfile';

const KEPT_MS = 90 * 86_400_000;
/** The lock of a run that was killed is free after this long. */
const STALE_MS = 15_000;

export function defaultCacheFolder(): string {
  return process.env.IMPRIMATUR_CACHE_DIR || envPaths('imprimatur', { suffix: '' }).cache;
}

const hashOf = (key: unknown): string =>
  createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 32);

function ifMissing(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  return undefined;
}

/** What runs remember about one repository, as small files that only their user can read. Any of it may be deleted. */
export class CacheFolder {
  private readonly path: string;

  constructor(root: string, site: string) {
    this.path = join(root, hashOf(site));
  }

  /** Makes the folder, and removes what no run has used for months. */
  async prepare(): Promise<void> {
    await mkdir(this.path, { recursive: true, mode: 0o700 });
    for (const name of (await readdir(this.path)).filter((each) => /^[\da-f]{32}\./.test(each))) {
      const used = (await stat(join(this.path, name)).catch(ifMissing))?.mtimeMs ?? Infinity;
      if (used < Date.now() - KEPT_MS) await rm(join(this.path, name), { force: true });
    }
  }

  async read<T>(key: unknown): Promise<T | undefined> {
    const path = this.pathOf(key);
    const text = await readFile(path, 'utf8').catch(ifMissing);
    if (text === undefined) return undefined;
    await utimes(path, new Date(), new Date()).catch(ifMissing);
    try {
      return JSON.parse(text) as T;
    } catch {
      // A power cut has left it half written. It is made again.
      return undefined;
    }
  }

  async write(key: unknown, value: unknown): Promise<void> {
    const partial = `${this.pathOf(key)}.${randomUUID()}`;
    await writeFile(partial, JSON.stringify(value), { mode: 0o600 });
    await rename(partial, this.pathOf(key));
  }

  async forget(key: unknown): Promise<void> {
    await rm(this.pathOf(key), { force: true });
  }

  /** Gives what frees the lock, or undefined while another run has it. */
  async tryLock(onLost: () => void): Promise<(() => Promise<void>) | undefined> {
    try {
      return await lock(this.path, {
        lockfilePath: join(this.path, 'lock'),
        stale: STALE_MS,
        update: STALE_MS / 5,
        onCompromised: onLost,
      });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ELOCKED') return undefined;
      throw error;
    }
  }

  private pathOf(key: unknown): string {
    return join(this.path, `${hashOf(key)}.json`);
  }
}
