import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, closeSync, mkdtempSync, openSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers';
import pg from 'pg';
import { startEmbeddedPostgres } from '#postgres';

const GRACE_MS = 30_000;

/** The temporary folder, database and processes of one benchmark. `close` leaves none of them behind. */
export class Workspace {
  folder = mkdtempSync(join(tmpdir(), 'imprimatur-bench-'));
  #cleanUps = [() => rm(this.folder, { recursive: true, force: true })];
  #closed;
  #postgres;

  constructor(profileFolder) {
    this.profiling = profileFolder ? ['--cpu-prof', `--cpu-prof-dir=${profileFolder}`] : [];
    // Under root, PostgreSQL runs as another user, who must get through.
    chmodSync(this.folder, 0o711);
  }

  /** An empty database, and a connection to it. */
  async database() {
    if (!this.#postgres) {
      this.#postgres = startEmbeddedPostgres(this.folder);
      this.#cleanUps.push(async () => (await this.#postgres).stop());
    }
    const url = new URL((await this.#postgres).url);
    const name = `bench_${randomUUID().slice(0, 8)}`;
    await (await this.#connect(url.href)).query(`CREATE DATABASE ${name}`);
    url.pathname = name;
    return { url: url.href, db: await this.#connect(url.href) };
  }

  /** A Node process with a message channel. `ended` rejects, with the end of its log, unless it exits as expected. */
  start(script, args, { env = {}, execArgv = [], stdin = 'ignore', stdout = 'pipe', exitCodes = [0] } = {}) {
    if (this.#closed) throw new Error('The benchmark has ended.');
    const logPath = join(this.folder, `${randomUUID()}.log`);
    const log = openSync(logPath, 'w');
    const stdio = [stdin, stdout, log, 'ipc'];
    // Nothing of the user's own settings, such as REDIS_URL or SMTP_URL, may reach it.
    const child = fork(script, args, { env, execArgv, stdio, serialization: 'advanced' });
    closeSync(log);
    const exited = once(child, 'exit');
    this.#cleanUps.push(async () => {
      child.kill();
      const impatience = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
      await exited;
      impatience.close();
    });
    const ended = async () => {
      const [code, signal] = await exited;
      if (exitCodes.includes(code) || this.#closed) return;
      throw new Error(
        `${script} ended with ${code ?? signal}: ${readFileSync(logPath, 'utf8').slice(-2000)}`,
      );
    };
    return { child, ended };
  }

  close() {
    return (this.#closed ??= (async () => {
      for (const cleanUp of this.#cleanUps.toReversed()) {
        await cleanUp().catch((error) => {
          console.error('Could not clean up:', error);
          process.exitCode = 2;
        });
      }
    })());
  }

  async #connect(connectionString) {
    const client = new pg.Client({ connectionString });
    await client.connect();
    // Ctrl-C may reach PostgreSQL first.
    client.on('error', (error) => this.#closed ?? console.error(`Lost the database: ${error.message}`));
    this.#cleanUps.push(() => client.end());
    return client;
  }
}
