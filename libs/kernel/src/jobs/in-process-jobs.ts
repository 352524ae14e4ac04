import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log } from '../log.js';
import { JobRunner } from './job-runner.js';
import { type Lane, LANES } from './job-type.js';
import { Outbox } from './outbox.js';
import { Poller } from './poller.js';

const GRACE_MS = 5000;

/** Runs the outbox's jobs in this process. */
@Injectable()
export class InProcessJobs implements BeforeApplicationShutdown {
  private readonly running = new Map<string, { lane: Lane; done: Promise<void> }>();
  private poller: Poller | undefined;

  constructor(
    private readonly outbox: Outbox,
    private readonly runner: JobRunner,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    await this.outbox.schedule();
    this.poller = new Poller(() => this.fillLanes(), this.log);
  }

  /** Jobs get a moment to finish; the rest go back to the outbox. */
  async beforeApplicationShutdown(): Promise<void> {
    await this.poller?.stop();
    const grace = setTimeout(() => {
      this.runner.interrupt();
    }, GRACE_MS);
    await Promise.all([...this.running.values()].map(({ done }) => done));
    clearTimeout(grace);
  }

  private async fillLanes(): Promise<void> {
    const busy = [...this.running.values()];
    const room = (Object.keys(LANES) as Lane[]).map((lane): [Lane, number] => [
      lane,
      LANES[lane] - busy.filter((job) => job.lane === lane).length,
    ]);
    for (const { id, lane } of await this.outbox.due(room)) {
      if (this.running.has(id)) continue;
      const done = this.runner
        .run(id)
        .then(() => this.poller?.wake())
        .catch((error: unknown) => {
          this.log.error('could not settle a job', error);
        })
        .finally(() => this.running.delete(id));
      this.running.set(id, { lane, done });
    }
  }
}
