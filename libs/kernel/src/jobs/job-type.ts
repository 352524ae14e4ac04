import { OnEvent } from '@nestjs/event-emitter';

/** How many jobs of a lane one process runs at once. The spare slots are for those who find the usual ones held. */
export interface Slots {
  usual: number;
  spare: number;
}

/** Lanes keep long work from starving what people wait for. */
export const LANES = {
  checks: { usual: 8, spare: 4 },
  quick: { usual: 2, spare: 2 },
  mail: { usual: 2, spare: 2 },
  bulk: { usual: 1, spare: 2 },
  dois: { usual: 2, spare: 2 },
  files: { usual: 2, spare: 2 },
} satisfies Record<string, Slots>;
export type Lane = keyof typeof LANES;
export const LANE_NAMES = Object.keys(LANES) as Lane[];
/** Their jobs read the data folder, which workers need not have, so `serve` runs them even with Bull. */
export const SERVE_LANES: Lane[] = ['files'];
export const WORKER_LANES = LANE_NAMES.filter((lane) => !SERVE_LANES.includes(lane));

export interface JobType<Payload> {
  /** Stored in the outbox, so it must never change. */
  name: string;
  lane: Lane;
  /** After this many the job is kept as failed, for an administrator to retry. */
  attempts: number;
  /** Makes it a job that is always in the outbox, and comes due this long after it was last done. */
  everyMs?: number;
  /** Only carries the type. */
  payload?: Payload;
}

export interface JobAttempt {
  /** Counts from 1. */
  number: number;
  /** Aborted when the process stops or the job takes too long. */
  signal: AbortSignal;
}

const DEFAULT_ATTEMPTS = 12;
const jobTypes = new Map<string, JobType<unknown>>();

export function defineJob<Payload>(
  name: string,
  lane: Lane,
  options: { attempts?: number; everyMs?: number } = {},
): JobType<Payload> {
  const type = { name, lane, attempts: DEFAULT_ATTEMPTS, ...options };
  jobTypes.set(name, type);
  return type;
}

export function jobTypeNamed(name: string): JobType<unknown> | undefined {
  return jobTypes.get(name);
}

export function recurringJobTypes(): JobType<unknown>[] {
  return [...jobTypes.values()].filter(({ everyMs }) => everyMs !== undefined);
}

export function jobEvent(name: string): string {
  return `job ${name}`;
}

/** Makes a method the handler of a job. It runs outside any transaction and at least once, so it must be idempotent. */
export function Handles<Payload>(
  type: JobType<Payload>,
): <Method extends (payload: Payload, attempt: JobAttempt) => Promise<void>>(
  target: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void {
  return OnEvent(jobEvent(type.name), { suppressErrors: false });
}

/** Thrown by a handler whose job would fail the same way again. */
export class GiveUp extends Error {}

/** Thrown by a handler that knows when its job is worth trying again. */
export class RetryIn extends Error {
  constructor(
    message: string,
    readonly ms: number,
  ) {
    super(message);
  }
}
