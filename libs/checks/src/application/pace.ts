import { setImmediate as nextTurn } from 'node:timers/promises';

// A save needs a turn for each of its statements.
const TURN_MS = 1;

/** Does `work` on each item, and lets the process answer requests in between. */
export async function eachInTurns<T>(items: readonly T[], work: (item: T) => void): Promise<void> {
  let turnEnds = performance.now() + TURN_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + TURN_MS;
  }
}
