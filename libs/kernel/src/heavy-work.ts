import { Turns } from './admission/turns.js';
import { Visit } from './admission/visit.js';
import { presentShare } from './jobs/share.js';

/** Long enough for a light request to finish. */
const REST_BETWEEN_CALLERS_MS = 50;

const ofCaller = new Turns(1);
const ofProcess = new Turns(1);

/**
 * Runs synchronous work that may hold the event loop for a noticeable time. Such pieces run one at a time, with the
 * callers in rotation. Each caller rests as long as their piece took, so they never get more than half of the process.
 */
export async function heavyWork<T>(work: () => T): Promise<T> {
  const endCallersTurn = await ofCaller.take(Visit.current?.caller ?? presentShare().userId);
  const endTurn = await ofProcess.take('');
  const start = performance.now();
  try {
    return work();
  } finally {
    const took = performance.now() - start;
    setTimeout(endTurn, Math.min(took, REST_BETWEEN_CALLERS_MS));
    setTimeout(endCallersTurn, took);
  }
}

/** For work that is as large as the documents that the present request holds. */
export async function heavyIfBulky<T>(work: () => T): Promise<T> {
  return Visit.current?.bulk ? heavyWork(work) : work();
}
