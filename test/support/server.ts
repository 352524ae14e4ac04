import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InProcessJobs, Log, Settings } from '#kernel';
import { createApplication } from '../../apps/api/src/application.js';
import { openDatabase } from '../../apps/api/src/data-source.js';
import { listen } from '../../apps/api/src/server.js';
import { Client } from './client.js';
import { createDatabase, query } from './database.js';
import { eventually } from './eventually.js';

const ADMIN_TOKEN = 'token-of-the-first-administrator';

export interface ServerOptions {
  env?: Record<string, string>;
  modules?;
}

/** The real application on a database of its own, listening on a free loopback port. */
export class TestServer {
  app;
  url: string;
  databaseUrl: string;
  dataDir: string;
  admin: Client;
  anonymous: Client;
  private dropDatabase;
  private people = 0;

  async start({ env, modules }: ServerOptions = {}) {
    ({ url: this.databaseUrl, drop: this.dropDatabase } = await createDatabase());
    this.dataDir = await mkdtemp(join(tmpdir(), 'imprimatur-test-'));
    const settings = new Settings({ PORT: '0', IMPRIMATUR_ADMIN_TOKEN: ADMIN_TOKEN, ...env }, this.dataDir);
    const log = new Log(env?.IMPRIMATUR_LOG_LEVEL ?? 'error');
    const { source } = await openDatabase(this.databaseUrl, log);
    this.app = await createApplication({ settings, log, source }, modules);
    await listen(this.app);
    await this.app.get(InProcessJobs).start();
    this.url = `http://127.0.0.1:${settings.port}`;
    this.anonymous = new Client(this.url);
    this.admin = new Client(this.url, ADMIN_TOKEN, '1');
    return this;
  }

  async stop() {
    this.app?.getHttpServer().closeAllConnections();
    await this.app?.close();
    await this.dropDatabase?.();
    await rm(this.dataDir, { recursive: true, force: true });
  }

  /** Waits until no job is due or under way. Those put off for more than 30 seconds are not waited for. */
  async settle() {
    const waiting = `SELECT name, last_error FROM outbox WHERE NOT failed
      AND CASE WHEN recurring THEN due <= now() OR attempts > 0 ELSE due < now() + interval '30 seconds' END`;
    await eventually(async () => expect(await query(this.databaseUrl, waiting)).toEqual([]));
  }

  /** Makes a scheduled job, such as `checks.trim-history`, come due now, and waits for it. */
  async runScheduled(name: string) {
    const due = await query(
      this.databaseUrl,
      `UPDATE outbox SET due = now() WHERE name = '${name}' RETURNING id`,
    );
    expect(due).toHaveLength(1);
    await this.settle();
  }

  async user(name: string, details = {}) {
    const email = `${name.toLowerCase().replace(/\W/g, '')}.${++this.people}@example.org`;
    const { id, token } = await this.admin.post('/admin/users', { email, name, ...details }, 201);
    return new Client(this.url, token, id, email);
  }
}

/** A server for the tests of one file or `describe`. */
export function useServer(options?: ServerOptions | (() => ServerOptions)) {
  const server = new TestServer();
  beforeAll(() => server.start(typeof options === 'function' ? options() : options));
  afterAll(() => server.stop());
  return server;
}
