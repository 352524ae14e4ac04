import { DOCUMENT_LIMITS, type Json, MAX_DOCUMENT_BYTES, scanJson } from '#rules';
import { RateLimited, TryAgain } from '../background.js';
import { BadAnswer } from './outside-result.js';

interface ServiceCall {
  method: 'GET' | 'POST';
  url: string;
  headers: Record<string, string>;
  body?: string;
  timeoutMs: number;
  signal: AbortSignal;
}

export interface ServiceAnswer {
  /** From 200 to 299. */
  status: number;
  bytes: Buffer;
}

// Rate limits are commonly counted by the minute, as F-UJI's is.
const RATE_LIMIT_MS = 60_000;

const NETWORK_FAILURES: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection',
  ECONNRESET: 'it dropped the connection',
  UND_ERR_SOCKET: 'it dropped the connection',
  ENOTFOUND: 'its host name is unknown',
};

/** Submitters read what this throws, so no message holds the address, a header or anything that the service said. */
export async function callService({
  url,
  timeoutMs,
  signal,
  ...request
}: ServiceCall): Promise<ServiceAnswer> {
  const timeout = AbortSignal.timeout(timeoutMs);
  try {
    const response = await fetch(url, {
      ...request,
      redirect: 'manual',
      signal: AbortSignal.any([signal, timeout]),
    });
    if (response.ok) return { status: response.status, bytes: await readCapped(response) };
    await response.body?.cancel();
    throw refusal(response);
  } catch (error) {
    if (error instanceof TryAgain || error instanceof BadAnswer) throw error;
    signal.throwIfAborted();
    if (timeout.aborted)
      throw new TryAgain(`The service did not answer within ${String(timeoutMs / 1000)} seconds.`);
    throw new TryAgain(`The service could not be reached: ${networkFailure(error)}.`);
  }
}

/** Holds an answer to the limits of any JSON body that we take. */
export function jsonOf({ bytes }: ServiceAnswer): Json {
  const text = asJson(() => new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  const { fault } = scanJson(text, DOCUMENT_LIMITS);
  if (fault) throw new BadAnswer(`The service's answer is refused. ${fault.message}`);
  const value = asJson(() => JSON.parse(text) as Json);
  if (!isStorable(value))
    throw new BadAnswer("The service's answer holds a NUL character or half of a surrogate pair.");
  return value;
}

function asJson<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw new BadAnswer("The service's answer is not JSON.");
  }
}

/** Either form of `Retry-After`. One that is missing, malformed or past asks for no pause. */
export function retryAfterMs(header: string | null, now = Date.now()): number {
  if (header === null) return 0;
  if (/^\d+(\.\d+)?$/.test(header)) return Math.ceil(Number(header) * 1000);
  // Every HTTP date is in GMT, but the oldest form does not say so.
  const pause = Date.parse(header.endsWith('GMT') ? header : `${header} GMT`) - now;
  return pause > 0 ? pause : 0;
}

function refusal({ status, headers }: Response): Error {
  const code = `HTTP ${String(status)}`;
  if (status === 408 || status === 429 || status >= 500) {
    const cause = status === 429 ? 'is getting too many calls' : 'failed';
    const [message, retryAfter] = [`The service ${cause} (${code}).`, headers.get('retry-after')];
    if (status === 429 && retryAfter === null) return new RateLimited(message, RATE_LIMIT_MS);
    return new TryAgain(message, retryAfterMs(retryAfter));
  }
  if (status < 400)
    return new BadAnswer(`The service answered with a redirect (${code}), which is not followed.`);
  if (status === 401 || status === 403)
    return new BadAnswer(`The service refused its registered secret (${code}). Tell an administrator.`);
  return new BadAnswer(`The service refused the call (${code}).`);
}

/** Counts the bytes after decompression. */
async function readCapped({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_DOCUMENT_BYTES) throw new BadAnswer("The service's answer is larger than 16 MiB.");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function networkFailure(error: unknown): string {
  const code = (error as { cause?: { code?: unknown } }).cause?.code;
  return typeof code === 'string' ? (NETWORK_FAILURES[code] ?? code) : 'the connection failed';
}

function isStorable(value: Json): boolean {
  if (typeof value === 'string') return value.isWellFormed() && !value.includes('\0');
  if (typeof value !== 'object' || value === null) return true;
  return Array.isArray(value) ? value.every(isStorable) : Object.entries(value).every(isStorable);
}
