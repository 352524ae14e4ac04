import { type DynamicModule, Module } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { EventEmitterModule } from '@nestjs/event-emitter';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { DataSource } from 'typeorm';
import { BulkyRows } from './database/bulky-rows.js';
import { Database } from './database/database.js';
import { Locks } from './database/locks.js';
import { Events } from './events/events.js';
import { AdmissionInterceptor } from './http/admission.interceptor.js';
import { HealthController } from './http/health.controller.js';
import { InProcessJobs } from './jobs/in-process-jobs.js';
import { JobRunner } from './jobs/job-runner.js';
import { LaneQueues, registerLaneQueues } from './jobs/lane-queues.js';
import { OutboxJob } from './jobs/outbox-job.js';
import { Outbox } from './jobs/outbox.js';
import { QueuedJobs } from './jobs/queued-jobs.js';
import { Log } from './log.js';
import { SearchIndex } from './search/search-index.js';
import { Settings } from './settings.js';

export const KERNEL_ENTITIES = [OutboxJob];

@Module({})
export class KernelModule {
  /** `source` is connected and migrated; closing the application closes it. */
  static with(settings: Settings, log: Log, source: DataSource): DynamicModule {
    const services = [
      Database,
      BulkyRows,
      SearchIndex,
      Locks,
      Events,
      Outbox,
      JobRunner,
      InProcessJobs,
      LaneQueues,
      QueuedJobs,
    ];
    return {
      module: KernelModule,
      global: true,
      imports: [
        EventEmitterModule.forRoot(),
        TypeOrmModule.forRootAsync({
          useFactory: () => source.options,
          dataSourceFactory: () => Promise.resolve(source),
        }),
        ...(settings.redisUrl ? [registerLaneQueues(settings.redisUrl)] : []),
      ],
      controllers: [HealthController],
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Log, useValue: log },
        { provide: APP_INTERCEPTOR, useClass: AdmissionInterceptor },
        ...services,
      ],
      exports: [Settings, Log, ...services],
    };
  }
}
