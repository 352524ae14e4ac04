import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAIN = join(__dirname, '../../dist/apps/cli/src/main.js');

type Environment = Record<string, string>;

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The built command, in a process group of its own and with none of our variables but those given. */
export class Command {
  stdout = '';
  stderr = '';
  readonly child;
  /** The exit code, or null after a fatal signal. */
  readonly ended: Promise<number | null>;

  constructor(args: string[], env: Environment) {
    this.child = spawn(process.execPath, [MAIN, ...args], {
      env: { PATH: process.env.PATH, PORT: '0', ...env },
      detached: true,
    });
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.ended = new Promise((resolve, reject) => this.child.on('close', resolve).on('error', reject));
  }

  /** Waits until standard output matches. */
  printed(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(this.stdout);
        if (match) resolve(match);
      };
      this.child.stdout.on('data', look);
      look();
      this.ended.then((code) => reject(new Error(`The command ended with ${code}: ${this.stderr}`)), reject);
    });
  }

  /** Signals the whole group, as a terminal does on Ctrl-C. */
  stop(signal: NodeJS.Signals = 'SIGINT') {
    if (this.child.exitCode === null && this.child.signalCode === null) process.kill(-this.child.pid, signal);
    return this.ended;
  }
}

/** Starts commands on a data folder that is new for each test, and stops them after it. */
export function useCommands() {
  let started: Command[];
  let dataDir: string;
  beforeEach(() => {
    started = [];
    dataDir = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
  });
  afterEach(async () => {
    await Promise.all(started.map((command) => command.stop()));
    rmSync(dataDir, { recursive: true, force: true });
  });

  function start(args: string[], env: Environment = {}) {
    const command = new Command(args, { IMPRIMATUR_DATA_DIR: dataDir, ...env });
    started.push(command);
    return command;
  }

  async function run(args: string[], env: Environment = {}) {
    const command = start(args, env);
    return { code: await command.ended, stdout: command.stdout, stderr: command.stderr };
  }

  /** Waits until it listens. `token` is the administrator's, if this start printed one. */
  async function serve(env: Environment = {}, args: string[] = []) {
    const command = start(['serve', ...args], env);
    const [, url] = await command.printed(/listening on (\S+)\n/);
    return Object.assign(command, { url, dataDir, token: /only this once: (\S+)/.exec(command.stdout)?.[1] });
  }

  return { start, run, serve };
}
