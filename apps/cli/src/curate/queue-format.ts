import type { Review } from '#curate';
import { counted } from '#rules';
import { type Presentation, titleOf } from '../formats/format.js';

/** The report of one round. `add` gives what can be printed at once. */
export interface QueueReport {
  add(review: Review): string;
  end(): string;
}

export interface QueueFormat {
  /** Once, however many rounds follow. */
  start?: string;
  report(view: Presentation): QueueReport;
}

export const ACTIONS = { none: '', commented: 'commented', updated: 'comment updated', accepted: 'accepted' };

const UNITS: [string, number][] = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];

export function ageOf({ request: { created } }: Review): string {
  const ms = Math.max(Date.now() - created, 0);
  const [unit, length] = UNITS.find(([, each]) => ms >= each) ?? ['minute', 60_000];
  return created === 0 ? 'age unknown' : `${counted(Math.floor(ms / length), unit)} old`;
}

/** The request's own title is the one at the submit. */
export function nameOf({ request, verdict }: Review): string {
  return (verdict && titleOf(verdict.record)) || request.title || 'Untitled record';
}

export function remarksOn({ gaps, problems }: Review): string[] {
  return [...problems.map((problem) => `Problem: ${problem}`), ...gaps];
}

export function headingOf(state: string): string {
  return state.charAt(0).toUpperCase() + state.slice(1);
}
