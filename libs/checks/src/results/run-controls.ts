import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';

export const RUN_CONTROLS = ['retry', 'refresh', 'cancel'] as const;
export type RunControl = (typeof RUN_CONTROLS)[number];

/** Whether the check supports it and the run's state allows it. */
export function allows(control: RunControl, run: Run, { check }: ActiveConfig): boolean {
  if (!('background' in check)) return control === 'retry' && run.status === 'error';
  const { background } = check;
  if (control === 'retry') return background.supports.retry && !run.unfinished;
  if (control === 'cancel') return background.supports.cancel && run.unfinished;
  return run.status === 'running' && 'refresh' in background && (background.canRefresh?.(run.state) ?? true);
}
