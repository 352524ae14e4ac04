import { setTimeout as sleep } from 'node:timers/promises';

/** Tries `assertion` until it holds, for what a job does after the response. */
export async function eventually<T>(assertion: () => T | Promise<T>, patienceMs = 45_000): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(40);
    }
  }
}
