import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { lchown, lstat, readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** The user that PostgreSQL runs as, in the shape of `spawn` options. Empty for the current user. */
export interface Account {
  uid?: number;
  gid?: number;
}

const OWN_WORKING_FOLDER = '/proc/self/cwd';

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** PostgreSQL refuses to run as root, so root borrows an unprivileged user. */
export function databaseAccount(): Account {
  if (!isRoot()) return {};
  for (const name of ['postgres', 'nobody']) {
    const uid = lookUpId('-u', name);
    const gid = lookUpId('-g', name);
    if (uid !== undefined && uid !== 0 && gid !== undefined) return { uid, gid };
  }
  throw new Error(
    'PostgreSQL cannot run as root, and there is no user "postgres" or "nobody" to run it as. ' +
      'Start Imprimatur as a normal user, or set DATABASE_URL.',
  );
}

function lookUpId(flag: '-u' | '-g', name: string): number | undefined {
  const { status, stdout } = spawnSync('id', [flag, name], { encoding: 'utf8' });
  // macOS prints nobody as 4294967294, while spawn takes signed 32-bit ids.
  return status === 0 ? Number(stdout) | 0 : undefined;
}

/** Whether the account may enter the folder, or run the program, at this path. */
export function canUse(account: Account, path: string): boolean {
  return spawnSync('/bin/sh', ['-c', 'test -x "$0"', path], { ...account, cwd: '/' }).status === 0;
}

/** The path by which a process of the account, started in `folder`, can name that folder. */
export function pathFromInside(account: Account, folder: string): string {
  if (canUse(account, folder)) return folder;
  // A child enters its working folder before it gives up root, and this link skips the closed parents.
  if (existsSync(OWN_WORKING_FOLDER)) return OWN_WORKING_FOLDER;
  let closed = folder;
  while (closed !== dirname(closed) && !canUse(account, dirname(closed))) closed = dirname(closed);
  throw new Error(
    `PostgreSQL runs as an unprivileged user, who may not enter ${closed}. ` +
      `Allow it with "chmod o+x ${closed}", or set IMPRIMATUR_DATA_DIR to a folder elsewhere.`,
  );
}

/** Gives a file or folder to the account. A folder itself goes last, so an interrupted handover is redone. */
export async function handOver({ uid, gid }: Account, path: string): Promise<void> {
  if (uid === undefined || gid === undefined) return;
  const stats = await lstat(path);
  if (stats.uid === uid >>> 0) return;
  if (stats.isDirectory()) {
    for (const name of await readdir(path)) await handOver({ uid, gid }, join(path, name));
  }
  await lchown(path, uid >>> 0, gid >>> 0);
}
