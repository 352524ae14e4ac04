import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { freePort } from './process.js';

const installed = !spawnSync('redis-server', ['--version']).error;

/** Skips without redis-server on PATH, except in CI, where starting it then fails. */
export const describeWithRedis = installed || process.env.CI === 'true' ? describe : describe.skip;

/** A Redis that stores nothing, so it is empty at each start. It keeps its port. */
export class Redis {
  url: string;
  child;
  private port: number;

  async start(...settings: string[]) {
    this.port ??= await freePort();
    this.url = `redis://127.0.0.1:${this.port}`;
    const options = ['--bind', '127.0.0.1', '--port', `${this.port}`, '--save', '', '--dir', tmpdir()];
    this.child = spawn('redis-server', [...options, ...settings], { stdio: ['ignore', 'pipe', 'inherit'] });
    let output = '';
    await new Promise<void>((resolve, reject) => {
      this.child.stdout.on('data', (text) => /Ready to accept/.test((output += text)) && resolve());
      this.child.on('error', reject).on('close', () => reject(new Error(`Redis ended: ${output}`)));
    });
    return this;
  }

  async stop() {
    if (this.child?.kill('SIGKILL')) await once(this.child, 'close');
  }
}

export function useRedis() {
  const redis = new Redis();
  beforeAll(() => redis.start());
  afterAll(() => redis.stop());
  return redis;
}
