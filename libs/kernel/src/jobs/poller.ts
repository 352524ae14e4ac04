import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../errors.js';
import type { Log } from '../log.js';

const INTERVAL_MS = 200;

/** Calls `poll` again and again, and rides out the outages that make it fail. */
export class Poller {
  private nap = new AbortController();
  private stopped = false;
  private readonly loop: Promise<void>;

  constructor(poll: () => Promise<void>, log: Log) {
    this.loop = this.run(poll, log);
  }

  /** Polls at once. */
  wake(): void {
    this.nap.abort();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.loop;
  }

  private async run(poll: () => Promise<void>, log: Log): Promise<void> {
    let failing = false;
    while (!this.stopped) {
      this.nap = new AbortController();
      try {
        await poll();
        if (failing) log.info('jobs are moving again');
        failing = false;
      } catch (error) {
        if (!failing) log.warn('jobs are held up', { cause: messageOf(error) });
        failing = true;
      }
      // It rejects only when it is woken.
      await sleep(INTERVAL_MS, undefined, { signal: this.nap.signal }).catch(() => undefined);
    }
  }
}
