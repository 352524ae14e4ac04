import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { Queue } from 'bull';
import { messageOf } from '../errors.js';
import { Log } from '../log.js';
import { Dispatcher } from './dispatcher.js';
import { JobRunner } from './job-runner.js';
import { LANES, WORKER_LANES } from './job-type.js';
import { type JobNotice, LaneQueues, unlessRedisIsSilent } from './lane-queues.js';
import { type DueJob, Outbox, WINDOW } from './outbox.js';
import { Poller } from './poller.js';

const HANG_UP_MS = 1000;
const CLOSE_MS = 5000;

/**
 * A worker's part: keeps a notice in Bull for each of the outbox's first due jobs, and runs a job for each notice that
 * Bull hands it. Which job is decided only then, so the order in Redis gives nobody an advantage. A job stays due until
 * it is taken in the outbox, so a notice that is lost is sent again, and one too many does nothing.
 */
@Injectable()
export class QueuedJobs implements BeforeApplicationShutdown {
  private poller: Poller | undefined;
  private readonly dispatcher: Dispatcher;

  constructor(
    outbox: Outbox,
    private readonly runner: JobRunner,
    private readonly queues: LaneQueues,
    private readonly log: Log,
  ) {
    this.dispatcher = new Dispatcher(WORKER_LANES, outbox, runner, () => this.poller?.wake());
  }

  /** Rides out outages, also at the start. It rejects if Redis refuses the worker, and otherwise lasts until shutdown. */
  async work(): Promise<void> {
    this.poller = new Poller(() => this.relay(), this.log);
    try {
      await Promise.all(
        [...this.queues.byLane].map(([lane, queue]) => {
          catchNamingErrors(queue);
          return queue.process(LANES[lane].usual, () => this.dispatcher.runNext(lane));
        }),
      );
    } catch (cause) {
      throw new Error(`Cannot take jobs from the Redis at REDIS_URL: ${messageOf(cause)}`, { cause });
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.dispatcher.stop();
    if (this.poller) this.log.info('the worker is stopping');
    const queues = [...this.queues.byLane.values()];
    // Bull's own wait for the jobs under way never ends while Redis is down. If Redis is, there is nothing to pause.
    const paused = Promise.allSettled(queues.map((queue) => unlessRedisIsSilent(queue.pause(true, true))));
    await Promise.all([paused, this.poller?.stop(), this.runner.drain()]);
    await Promise.all(queues.map(close));
  }

  private async relay(): Promise<void> {
    await this.dispatcher.survey();
    // Bull hands nothing to a worker whose usual slots are held.
    this.dispatcher.fillSpareSlots();
    for (const [lane, queue] of this.queues.byLane) {
      const jobs = this.dispatcher.waitingIn(lane);
      if (jobs.length > 0) await unlessRedisIsSilent(topUp(queue, jobs));
    }
  }
}

/** Bull names its connection when processing begins, and a failure of that would be an unhandled rejection. */
function catchNamingErrors(queue: Queue<JobNotice>): void {
  const setWorkerName = queue.setWorkerName.bind(queue);
  queue.setWorkerName = (): Promise<unknown> =>
    setWorkerName().catch((error: unknown) => queue.emit('error', error));
}

/**
 * Bull reconnects while it closes, and would wait for a silent Redis for ever. Hanging up ends that wait, unless Redis
 * fell silent while Bull was still setting up; so the wait is bounded too. Redis holds nothing that could be lost.
 */
async function close(queue: Queue<JobNotice>): Promise<void> {
  // Nest's hook would wait for the same closing again.
  Object.assign(queue, { onApplicationShutdown: undefined });
  const hangUp = setInterval(() => {
    for (const client of queue.clients) client.disconnect();
  }, HANG_UP_MS);
  try {
    await Promise.race([queue.close(true), sleep(CLOSE_MS, undefined, { ref: false })]);
  } finally {
    clearInterval(hangUp);
  }
}

async function topUp(queue: Queue<JobNotice>, jobs: DueJob[]): Promise<void> {
  const unannounced = jobs.slice(await queue.getWaitingCount(), WINDOW);
  if (unannounced.length > 0) await queue.addBulk(unannounced.map((data) => ({ data })));
}
