import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log } from '../log.js';
import { JobRunner } from './job-runner.js';
import { type Lane, LANE_NAMES, LANES } from './job-type.js';
import { Outbox } from './outbox.js';
import { Poller } from './poller.js';

/** Runs the outbox's jobs in this process. */
@Injectable()
export class InProcessJobs implements BeforeApplicationShutdown {
  private readonly running = new Map<string, Lane>();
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

  async beforeApplicationShutdown(): Promise<void> {
    if (!this.poller) return;
    await this.poller.stop();
    await this.runner.drain();
  }

  private async fillLanes(): Promise<void> {
    const busy = [...this.running.values()];
    const room = LANE_NAMES.map((lane): [Lane, number] => [
      lane,
      LANES[lane] - busy.filter((taken) => taken === lane).length,
    ]);
    for (const { id, lane } of await this.outbox.due(room)) {
      if (this.running.has(id)) continue;
      this.running.set(id, lane);
      void this.runner.run(id).then((ran) => {
        this.running.delete(id);
        if (ran) this.poller?.wake();
      });
    }
  }
}
