import type { Client } from '../support/client.js';
import { eventually } from '../support/eventually.js';

export async function runsOf(who: Client, id: string, query = '') {
  return (await who.get(`/records/${id}/draft/checks${query}`)).hits;
}

/** Waits until the draft's first run matches. */
export function runOf(who: Client, id: string, expected = {}) {
  return eventually(async () => {
    const [run] = await runsOf(who, id);
    expect(run).toMatchObject(expected);
    return run;
  });
}

export const WAITING = { status: 'running', message: expect.stringContaining('Waiting') };
