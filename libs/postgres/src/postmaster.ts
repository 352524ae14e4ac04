import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { open, readFile, rename } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathFromInside, type Account } from './account.js';
import { POSTGRES_ENVIRONMENT, type Binaries } from './binaries.js';
import { clusterFolder } from './cluster.js';
import { POLL_MS, postmasterMark, readPidFile, takeOverCluster } from './pid-file.js';
import { tolerate } from './system-error.js';

export const HOST = '127.0.0.1';

export type Settings = Readonly<Record<string, string>>;

export interface Postmaster {
  port: number;
  stop(): Promise<void>;
}

// The port was taken after we chose it, or processes of a killed server have not ended yet.
const PASSING_OBSTACLE = /already in use|is still in use|lock file .* already exists/;
const RETRY_LIMIT_MS = 30_000;
const RETRY_PAUSE_MS = 200;

export async function startPostmaster(
  account: Account,
  binaries: Binaries,
  home: string,
  settings: Settings,
): Promise<Postmaster> {
  const cluster = clusterFolder(home);
  const logFile = join(home, 'postgres.log');
  await rename(logFile, join(home, 'postgres.previous.log')).catch(tolerate('ENOENT'));

  const deadline = Date.now() + RETRY_LIMIT_MS;
  for (;;) {
    const port = await freePort();
    const fixed = { port, listen_addresses: HOST, unix_socket_directories: '' };
    const options = [
      ...['-D', pathFromInside(account, cluster), await postmasterMark(cluster)],
      ...Object.entries({ ...settings, ...fixed }).map(([name, value]) => `--${name}=${value}`),
    ];
    const log = await open(logFile, 'w', 0o600);
    let child: ChildProcess;
    try {
      child = spawn(binaries.postgres, options, {
        ...account,
        cwd: cluster,
        env: POSTGRES_ENVIRONMENT,
        stdio: ['ignore', log.fd, log.fd],
        // Out of the terminal's process group, so that Ctrl-C lets the server drain first.
        detached: true,
      });
      await once(child, 'spawn');
    } finally {
      await log.close();
    }

    const stop = stopWithThisProcess(child);
    if (await becomesReady(child, cluster)) return { port, stop };
    const output = await readFile(logFile, 'utf8');
    if (!PASSING_OBSTACLE.test(output) || Date.now() > deadline) {
      throw new Error(`The embedded PostgreSQL did not start. ${logFile} says:\n${output.trim()}`);
    }
    await sleep(RETRY_PAUSE_MS);
    await takeOverCluster(cluster);
  }
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

/** Has no time limit, because recovery after a crash takes as long as it takes. */
async function becomesReady(child: ChildProcess, cluster: string): Promise<boolean> {
  while (isRunning(child)) {
    const state = await readPidFile(cluster);
    if (state?.ready && state.pid === child.pid) return true;
    await sleep(POLL_MS);
  }
  return false;
}

/** Gives the function that stops the child, and also stops it if this process exits without calling that. */
function stopWithThisProcess(child: ChildProcess): () => Promise<void> {
  const requestFastShutdown = (): void => {
    child.kill('SIGINT');
  };
  if (isRunning(child)) process.once('exit', requestFastShutdown);
  child.once('exit', () => process.off('exit', requestFastShutdown));
  return async () => {
    if (!isRunning(child)) return;
    requestFastShutdown();
    await once(child, 'exit');
  };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
