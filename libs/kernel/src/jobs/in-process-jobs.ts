import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log } from '../log.js';
import { Dispatcher } from './dispatcher.js';
import { JobRunner } from './job-runner.js';
import { LANE_NAMES } from './job-type.js';
import { Outbox } from './outbox.js';
import { Poller } from './poller.js';

/** Runs the outbox's jobs in this process. */
@Injectable()
export class InProcessJobs implements BeforeApplicationShutdown {
  private poller: Poller | undefined;

  constructor(
    private readonly outbox: Outbox,
    private readonly runner: JobRunner,
    private readonly log: Log,
  ) {}

  async start(lanes = LANE_NAMES): Promise<void> {
    await this.outbox.schedule();
    const dispatcher = new Dispatcher(lanes, this.outbox, this.runner, () => this.poller?.wake());
    this.poller = new Poller(async () => {
      await dispatcher.survey();
      dispatcher.fillSlots();
      dispatcher.fillSpareSlots();
    }, this.log);
  }

  async beforeApplicationShutdown(): Promise<void> {
    if (!this.poller) return;
    await this.poller.stop();
    await this.runner.drain();
  }
}
