import { Module } from '@nestjs/common';
import { JobsController } from './jobs.controller.js';
import { MetricsController } from './metrics.controller.js';
import { Metrics } from './metrics.js';
import { QueueBoardController } from './queue-board.controller.js';

/** What administrators watch a running instance with. Only for a process that serves HTTP. */
@Module({ controllers: [JobsController, MetricsController, QueueBoardController], providers: [Metrics] })
export class OperationsModule {}
