import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, rm, symlink } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { tolerate } from './system-error.js';

export type Unlock = () => Promise<void>;

const PREFIX = 'owner-';
const ATTEMPTS = 5;
// Socket paths are cut off at 104 bytes on macOS and 108 on Linux.
const LONGEST_FOLDER_PATH = 80;

/**
 * Makes this process the folder's only owner, or gives `undefined` if another lives. An owner listens on a
 * socket in the folder. Unlike a process id, that ends with the process and is seen from other containers.
 */
export async function lockFolder(folder: string): Promise<Unlock | undefined> {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER_PATH) return compete(folder, folder);
  const shortcuts = await mkdtemp('/tmp/imprimatur-');
  try {
    await symlink(folder, join(shortcuts, 'to'));
    return await compete(folder, join(shortcuts, 'to'));
  } finally {
    await rm(shortcuts, { recursive: true });
  }
}

/** Each claimant announces itself before it looks for others, so two can never both win. */
async function compete(folder: string, shortPath: string): Promise<Unlock | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const own = PREFIX + randomBytes(6).toString('hex');
    const server = createServer((socket) => socket.destroy()).unref();
    await once(server.listen(join(shortPath, own)), 'listening');
    const unlock = async (): Promise<void> => {
      await once(server.close(), 'close');
      await rm(join(folder, own), { force: true });
    };

    const others = (await readdir(folder)).filter((name) => name.startsWith(PREFIX) && name !== own);
    const alive = await Promise.all(others.map((name) => isListening(join(shortPath, name))));
    if (!alive.includes(true)) {
      await Promise.all(others.map((name) => rm(join(folder, name), { force: true })));
      return unlock;
    }
    await unlock();
    await sleep(randomInt(20, 150));
  }
  return undefined;
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    const gone = tolerate('ECONNREFUSED', 'ECONNRESET', 'ENOENT', 'ENOTSOCK');
    return (await once(socket, 'connect').catch(gone)) !== undefined;
  } finally {
    socket.destroy();
  }
}
