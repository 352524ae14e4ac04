import type { convert } from './convert.js';

/** Few sources need converting, so a command starts without the code and the tables for it. */
export async function loadConverter(): Promise<typeof convert> {
  return (await import('./convert.js')).convert;
}
