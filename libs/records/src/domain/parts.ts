import { Conflict, Invalid } from '#kernel';
import type { FileEntry } from './file-entry.js';

/** Among all of a draft's unfinished uploads. */
export const MAX_PARTS = 10_000;
const MAX_LISTED = 10;

export interface StoredPart {
  id: string;
  size: number;
}

export function sizeOfPart({ key, parts, expected }: FileEntry, number: number): number {
  if (!parts) throw new Invalid(`"${key}" was not started as a multipart transfer. Send it whole.`);
  if (!Number.isInteger(number) || number < 1 || number > parts.count)
    throw new Invalid(`The parts of "${key}" are numbered from 1 to ${String(parts.count)}.`);
  return Math.min(parts.size, (expected.size ?? 0) - (number - 1) * parts.size);
}

export function receivedParts(entry: FileEntry): StoredPart[] {
  return Object.entries(entry.parts?.received ?? {}).map(([number, id]) => ({
    id,
    size: sizeOfPart(entry, Number(number)),
  }));
}

/** In order. */
export function allParts(entry: FileEntry): StoredPart[] {
  const { count = 0, received = {} } = entry.parts ?? {};
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (number) => !(number in received),
  );
  if (missing.length === 0) return receivedParts(entry);
  const more = missing.length > MAX_LISTED ? ` and ${String(missing.length - MAX_LISTED)} more` : '';
  throw new Conflict(
    `Upload all parts of "${entry.key}" before you commit it. Missing: ${missing.slice(0, MAX_LISTED).join(', ')}${more}.`,
  );
}

export function wrongPartSize(key: string, number: number, size: number): Invalid {
  return new Invalid(`Part ${String(number)} of "${key}" must have ${String(size)} bytes.`);
}
