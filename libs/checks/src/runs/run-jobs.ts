import { defineJob } from '#kernel';
import type { Run } from './run.js';

/** Names one try at a run: a retry or a cancel begins the next generation, and answers to earlier ones are dropped. */
export interface RunTicket {
  runId: string;
  generation: number;
}

/** Its job counts against the community whose config it is. */
export function ticketFor({ id, generation, communityId }: Run): RunTicket & Pick<Run, 'communityId'> {
  return { runId: id, generation, communityId };
}

export interface StartTicket extends RunTicket {
  /** How often the run has waited for its service's rate limit. */
  waits?: number;
  /** Its record is known to be large, so it need not be loaded to find that it must wait. */
  large?: true;
}

export const START_RUN = defineJob<StartTicket>('checks.start-run', 'checks');
export const STOP_RUN = defineJob<RunTicket>('checks.stop-run', 'checks', { attempts: 3 });
