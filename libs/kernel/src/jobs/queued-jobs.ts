import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { Queue } from 'bull';
import { messageOf } from '../errors.js';
import { Log } from '../log.js';
import { JobRunner } from './job-runner.js';
import { LANE_NAMES, LANES } from './job-type.js';
import { type JobNotice, LaneQueues, unlessRedisIsSilent } from './lane-queues.js';
import { type DueJob, LEASE_MS, Outbox } from './outbox.js';
import { Poller } from './poller.js';

/** A lane's queue is topped up only while it is shorter than this. The backlog stays in the outbox. */
const WINDOW = 32;
const HANG_UP_MS = 1000;
const CLOSE_MS = 5000;

/**
 * A worker's part: tells Bull of the outbox's due jobs, and runs those that Bull hands it. A job stays due
 * until it is taken in the outbox, so a notice that is lost is sent again, and one that comes twice does nothing.
 */
@Injectable()
export class QueuedJobs implements BeforeApplicationShutdown {
  private poller: Poller | undefined;
  private stopping = false;

  constructor(
    private readonly outbox: Outbox,
    private readonly runner: JobRunner,
    private readonly queues: LaneQueues,
    private readonly log: Log,
  ) {}

  /** Rides out outages, also at the start. It rejects if Redis refuses the worker, and otherwise lasts until shutdown. */
  async work(): Promise<void> {
    this.poller = new Poller(() => this.relay(), this.log);
    try {
      await Promise.all(
        [...this.queues.byLane].map(([lane, queue]) => {
          catchNamingErrors(queue);
          return queue.process(LANES[lane], ({ data }) => this.run(data));
        }),
      );
    } catch (cause) {
      throw new Error(`Cannot take jobs from the Redis at REDIS_URL: ${messageOf(cause)}`, { cause });
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    if (this.poller) this.log.info('the worker is stopping');
    const queues = [...this.queues.byLane.values()];
    // Bull's own wait for the jobs under way never ends while Redis is down. If Redis is, there is nothing to pause.
    const paused = Promise.allSettled(queues.map((queue) => unlessRedisIsSilent(queue.pause(true, true))));
    await Promise.all([paused, this.poller?.stop(), this.runner.drain()]);
    await Promise.all(queues.map(close));
  }

  private async run({ id }: JobNotice): Promise<void> {
    if (!this.stopping && (await this.runner.run(id))) this.poller?.wake();
  }

  private async relay(): Promise<void> {
    const due = await this.outbox.due(LANE_NAMES.map((lane) => [lane, WINDOW]));
    for (const [lane, queue] of this.queues.byLane) {
      const jobs = due.filter((job) => job.lane === lane);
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
  if ((await queue.getWaitingCount()) >= WINDOW) return;
  // Bull ignores an id that it has. Since ids change with time, what a dead worker left there holds no job up for long.
  const period = Math.floor(Date.now() / LEASE_MS);
  await queue.addBulk(
    jobs.map(({ id, name, attempts }) => ({
      data: { id, name },
      opts: { jobId: [id, attempts, period].join('-') },
    })),
  );
}
