import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from '../support/client.js';
import { eventually } from '../support/eventually.js';
import { Command, freePort } from '../support/process.js';

const ADMIN_TOKEN = 'token-of-the-first-administrator';

/** One installation, as real processes that share their variables. The API keeps its port through restarts. */
export class Instance {
  api: Command;
  workers: Command[] = [];
  url: string;
  admin: Client;
  anonymous: Client;
  private env: Record<string, string>;

  async start(env: Record<string, string>, workers: number) {
    const PORT = `${await freePort()}`;
    const IMPRIMATUR_DATA_DIR = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
    this.env = { PORT, IMPRIMATUR_DATA_DIR, IMPRIMATUR_ADMIN_TOKEN: ADMIN_TOKEN, ...env };
    this.url = `http://127.0.0.1:${PORT}`;
    this.admin = new Client(this.url, ADMIN_TOKEN);
    this.anonymous = new Client(this.url);
    await Promise.all([this.startApi(), ...Array.from({ length: workers }, () => this.startWorker())]);
  }

  async startApi() {
    this.api = new Command(['serve'], this.env);
    await this.api.printed(/listening on/);
  }

  async startWorker(env = {}) {
    const worker = new Command(['worker'], { ...this.env, ...env });
    this.workers.push(worker);
    await worker.printed(/waiting for jobs/);
    return worker;
  }

  async stop() {
    if (!this.env) return;
    await Promise.all(this.workers.map((worker) => worker.stop('SIGKILL')));
    await this.api.stop();
    rmSync(this.env.IMPRIMATUR_DATA_DIR, { recursive: true, force: true });
  }

  async user(name: string) {
    const email = `${randomUUID()}@example.org`;
    const { id, token } = await this.admin.post('/admin/users', { email, name }, 201);
    return new Client(this.url, token, id, email);
  }

  /** Waits until only the scheduled jobs are left. */
  settle() {
    return eventually(async () => {
      const { hits } = await this.admin.get('/admin/jobs?size=1000');
      expect(hits.hits.filter((job) => !job.recurring)).toEqual([]);
    });
  }
}

/** Waits until the draft's one run is like `expected`. */
export function runBecomes(reader: Client, id: string, expected: object) {
  return eventually(async () => {
    const { hits } = await reader.get(`/records/${id}/draft/checks`);
    expect(hits).toMatchObject([expected]);
    return hits[0];
  });
}
