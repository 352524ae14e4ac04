import type { RemoteRequest } from '#sources';
import { rank, type Verdict } from '#verdicts';

export const STATES = ['ready', 'needs changes', 'not fully checked'] as const;
export type State = (typeof STATES)[number];
export type Action = 'none' | 'commented' | 'updated' | 'accepted';

/** What one round made of one request. */
export interface Review {
  request: RemoteRequest;
  /** Absent if its record could not be judged. */
  verdict?: Verdict;
  state: State;
  /** Why not all was checked, beyond what the verdict says. */
  gaps: string[];
  /** What went wrong. Each is a part of the job that was not done. */
  problems: string[];
  /** The HTML that the submitter gets, or would get. */
  comment?: string;
  action: Action;
}

export function stateOf(verdict: Verdict, gaps: readonly string[]): State {
  if (rank(verdict.worst) >= rank('warning')) return 'needs changes';
  return verdict.partlySeen || gaps.length > 0 ? 'not fully checked' : 'ready';
}
