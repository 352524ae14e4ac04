import type { IncomingHttpHeaders } from 'node:http';
import { ClientError } from '#kernel';

export interface Validators {
  etag: string;
  lastModified: string;
}

export function isUnchanged(headers: IncomingHttpHeaders, { etag }: Validators): boolean {
  const known = headers['if-none-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, '')) ?? [];
  return known.includes(etag) || known.includes('*');
}

/** The first and last byte that `Range` asks for. Undefined for the whole file, which also answers several ranges. */
export function wantedRange(
  headers: IncomingHttpHeaders,
  size: number,
  { etag, lastModified }: Validators,
): { start: number; end: number } | undefined {
  const [, first = '', last = ''] = /^bytes=\s*(\d*)-(\d*)$/i.exec(headers.range ?? '') ?? [];
  const condition = headers['if-range'];
  if (first + last === '' || (first !== '' && last !== '' && Number(last) < Number(first))) return undefined;
  if (condition !== undefined && condition !== etag && condition !== lastModified) return undefined;
  const start = first === '' ? Math.max(size - Number(last), 0) : Number(first);
  if (start >= size) {
    throw new ClientError(416, `The range lies outside the file, which has ${String(size)} bytes.`, [], {
      'content-range': `bytes */${String(size)}`,
    });
  }
  return { start, end: first === '' || last === '' ? size - 1 : Math.min(Number(last), size - 1) };
}
