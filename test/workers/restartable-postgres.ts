import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { buildDatabaseProgram, projectRoot, runDatabaseProgram } from '../support/database-process.js';

/** A PostgreSQL of its own. It takes a new port at each start, so a forwarder gives it a lasting address. */
export class RestartablePostgres {
  url: string;
  private folder: string;
  private program;
  private forwarder;
  private port = 0;

  async start() {
    if (!this.folder) {
      this.folder = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
      buildDatabaseProgram(this.folder);
      symlinkSync(join(projectRoot, 'node_modules'), join(this.folder, 'node_modules'));
    }
    this.program = runDatabaseProgram(this.folder, { dataDir: this.folder, settings: { fsync: 'off' } });
    const url = new URL(await this.program.url);
    const target = { host: url.hostname, port: Number(url.port), noDelay: true };
    // A broken connection is passed on by closing the other side.
    this.forwarder = createServer({ noDelay: true }, (client) =>
      pipeline(client, connect(target), client, () => undefined),
    );
    await once(this.forwarder.listen(this.port, '127.0.0.1'), 'listening');
    this.port = this.forwarder.address().port;
    url.port = `${this.port}`;
    this.url = url.href;
  }

  async stop() {
    this.forwarder.close();
    await this.program.stop();
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }
}
