import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { BullModule, type BullModuleOptions, getQueueToken } from '@nestjs/bull';
import { type DynamicModule, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { Queue } from 'bull';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { messageOf } from '../errors.js';
import { Log } from '../log.js';
import { Settings } from '../settings.js';
import { unlessAborted } from './job-runner.js';
import { type Lane, WORKER_LANES } from './job-type.js';
import { LEASE_MS } from './outbox.js';

const PATIENCE_MS = 3000;
const RECONNECT_MS = 500;
/** Bull's blocking commands are answered within 5 seconds. */
const SILENT_AFTER_MS = 12_000;
const KEEP_ALIVE_MS = 10_000;

/** All that Redis is told of a job. */
export interface JobNotice {
  id: string;
  /** For the people who look at the queues. */
  name: string;
}

export function registerLaneQueues(redisUrl: string): DynamicModule {
  return BullModule.registerQueueAsync(
    ...WORKER_LANES.map((name) => ({
      name,
      inject: [Database],
      useFactory: async (db: Database) => queueOptions(redisUrl, await keyPrefix(db)),
    })),
  );
}

/** The same for all processes of one database, by whatever address they reach it, and for no others. */
async function keyPrefix(db: Database): Promise<string> {
  const [row] = await db.query<{ prefix: string }>(sql`
    SELECT concat_ws(':', 'imprimatur', system_identifier, pg_database.oid) AS prefix
    FROM pg_control_system(), pg_database WHERE datname = current_database()`);
  if (!row) throw new Error('PostgreSQL did not tell which database this is.');
  return row.prefix;
}

function queueOptions(url: string, prefix: string): BullModuleOptions {
  return {
    url,
    prefix,
    redis: {
      // Otherwise a command hangs for as long as Redis is down.
      maxRetriesPerRequest: 1,
      retryStrategy: () => RECONNECT_MS,
      keepAlive: KEEP_ALIVE_MS,
      socketTimeout: SILENT_AFTER_MS,
      // Bull does not look at the URL's scheme.
      ...(url.startsWith('rediss:') && { tls: tlsOptions(new URL(url).hostname) }),
    },
    // Attempts, back-off and failures are kept in the outbox.
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    settings: { lockDuration: LEASE_MS, stalledInterval: LEASE_MS, retryProcessDelay: RECONNECT_MS },
  };
}

/** ioredis sends no server name by itself, and hosted servers are told apart by it. An address may not be one. */
function tlsOptions(host: string): ConnectionOptions {
  return host.startsWith('[') || isIP(host) !== 0 ? {} : { servername: host };
}

/** A Redis that is frozen or cut off gives no error, only silence. */
export function unlessRedisIsSilent<T>(work: Promise<T>): Promise<T> {
  return unlessAborted(work, AbortSignal.timeout(PATIENCE_MS));
}

/** Bull's queue for each lane; none without REDIS_URL. */
@Injectable()
export class LaneQueues implements OnModuleInit {
  readonly byLane = new Map<Lane, Queue<JobNotice>>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly modules: ModuleRef,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    if (!this.settings.redisUrl) return;
    for (const lane of WORKER_LANES) {
      const queue = this.modules.get<Queue<JobNotice>>(getQueueToken(lane), { strict: false });
      queue.on('error', (error) => {
        this.reportOnce(messageOf(error));
      });
      queue.client.on('ready', () => {
        if (this.reported.size > 0) this.log.info('connected to Redis again');
        this.reported.clear();
      });
      this.byLane.set(lane, queue);
    }
  }

  /** Every connection repeats its error at each try to reconnect. */
  private reportOnce(cause: string): void {
    if (!this.reported.has(cause)) this.log.warn('Redis failed', { cause });
    this.reported.add(cause);
  }
}
