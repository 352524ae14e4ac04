import { defineJob } from '#kernel';
import type { Run } from '../domain/run.js';

/** Names one try at a run: a retry or a cancel begins the next generation, and answers to earlier ones are dropped. */
export interface RunTicket {
  runId: string;
  generation: number;
}

export function ticketFor({ id, generation }: Run): RunTicket {
  return { runId: id, generation };
}

export const START_RUN = defineJob<RunTicket>('checks.start-run', 'checks');
export const STOP_RUN = defineJob<RunTicket>('checks.stop-run', 'checks', { attempts: 3 });
