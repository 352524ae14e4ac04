import { MAX_DOCUMENT_BYTES } from '#rules';
import type { Entry } from '#sources';
import { bodyOf } from './destination.js';

const MAX_RECORDS = 100;
// Each record is counted with a comma, and the last has none.
const ROOM = MAX_DOCUMENT_BYTES - bodyOf([]).length + 1;
const UNCONFIRMED =
  'its encoding was only assumed; confirm it with --encoding windows-1252, or name the right one';

export interface Outgoing {
  source: string;
  json: string;
}

/** The records in lots that fit one request. What can't be sent goes to `reject`. */
export async function* inBatches(
  read: AsyncIterable<Entry[]>,
  reject: (source: string, fault: string) => void,
): AsyncGenerator<Outgoing[]> {
  let batch: Outgoing[] = [];
  let used = 0;
  for await (const entries of read) {
    for (const entry of entries) {
      if ('fault' in entry) {
        reject(entry.source, entry.fault);
        continue;
      }
      // An imported record is never updated, so a second try with the right encoding could not mend it.
      if (entry.assumed) {
        reject(entry.source, UNCONFIRMED);
        continue;
      }
      const json = entry.json();
      const bytes = Buffer.byteLength(json) + 1;
      if (bytes > ROOM) {
        reject(entry.source, 'larger than the limit of 16 MiB for one request');
        continue;
      }
      if (batch.length === MAX_RECORDS || used + bytes > ROOM) {
        yield batch;
        [batch, used] = [[], 0];
      }
      batch.push({ source: entry.source, json });
      used += bytes;
    }
  }
  if (batch.length > 0) yield batch;
}
