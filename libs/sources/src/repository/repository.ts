import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fetch, type Response } from 'undici';
import { figure, type Json } from '#rules';
import { describeError } from '../errors.js';
import { putBack } from '../files/plain-bytes.js';
import { shown } from './addresses.js';
import { type Credentials, TOKEN_VARIABLE } from './credentials.js';
import { CutOff, endsMidway, isCutOff, mayEndUnnoticed } from './cut-off.js';
import type { Connections } from './proxy.js';
import { RateLimit } from './rate-limit.js';
import { Refusal, refusalOf, secondsAsked } from './refusal.js';

const ACCEPT = 'application/vnd.inveniordm.v1+json';
const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const RETRIED_STATUSES = [429, 502, 503, 504];
const MAX_ATTEMPTS = 6;
const MAX_WAIT_SECONDS = 3600;
const ANSWER_TIMEOUT_MS = 60_000;
const TOLD_PAUSE_MS = 5000;
/** On InvenioRDM these are GETs that change a request. */
const CHANGES_STATE = /\/requests\/[^/]+\/(un)?lock\/?$/;
/** An answer is held back up to this size, so that it can be asked for again with no record read twice. */
const HELD_BYTES = 32 * 1024 * 1024;

const DROPPED =
  /^(ECONNRESET|ECONNABORTED|EPIPE|UND_ERR_(SOCKET|PRX_CONN|BODY_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/;
/** A restart if the server has answered before, and otherwise most likely a wrong address. */
const UNREACHABLE = /^(ECONNREFUSED|ETIMEDOUT|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/;

/** The server has not answered, try after try. */
export class Outage extends Error {}

export class WebPage extends Error {
  constructor() {
    super(
      'it is a web page; give the page of a record, a search, a community or a request, or an address of the API, whose path starts with /api/',
    );
  }
}

interface Write {
  method: string;
  body: string | undefined;
}

/** Whether the same call may well work later. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof Outage ||
    hasCode(error, UNREACHABLE) ||
    (error instanceof Refusal && error.status >= 500)
  );
}

function hasCode(error: unknown, codes: RegExp): boolean {
  if (!(error instanceof Error)) return false;
  return codes.test((error as NodeJS.ErrnoException).code ?? '') || hasCode(error.cause, codes);
}

function bytesOf({ body }: Response): AsyncIterable<Buffer> {
  return Readable.from(body ?? [], { objectMode: false });
}

async function held(body: AsyncIterable<Buffer>, doubtEnd: boolean): Promise<AsyncIterable<Buffer>> {
  const iterator = body[Symbol.asyncIterator]();
  const head: Buffer[] = [];
  for (let size = 0; size < HELD_BYTES;) {
    const next = await iterator.next();
    if (next.done && doubtEnd && endsMidway(Buffer.concat(head))) throw new CutOff();
    if (next.done) break;
    head.push(next.value);
    size += next.value.length;
  }
  return putBack(head, iterator);
}

/** Calls the repository behind one source. */
export class Repository {
  private hasAnswered = false;
  private readonly strangers = new Set<string>();
  private readonly rateLimit = new RateLimit((ms) => {
    if (ms > TOLD_PAUSE_MS)
      this.remark(`waiting ${Math.ceil(ms / 1000)} s, to keep within the server's rate limit`);
    return sleep(ms, undefined, { signal: this.stopping });
  });

  constructor(
    readonly credentials: Credentials,
    private readonly connections: Connections,
    private readonly remark: (line: string) => void,
    /** Ends waits and reads. A write that has gone out is waited for. */
    private readonly stopping?: AbortSignal,
  ) {}

  /** The body of a successful answer. What still ends midway the last time may be a damaged file, and is read as far as it goes. */
  get(url: URL, accept = ACCEPT): Promise<AsyncIterable<Buffer>> {
    return this.persistently(url, async (isLast) => {
      const response = await this.follow(url, { accept });
      if (!response.headers.get('content-type')?.includes('html'))
        return held(bytesOf(response), !isLast && mayEndUnnoticed(response));
      await response.body?.cancel();
      throw new WebPage();
    });
  }

  /** A file of a known size. A server may answer with all of it although a range was asked for. */
  download(
    url: URL,
    size: number,
    range?: { start: number; end: number },
  ): Promise<{ bytes: AsyncIterable<Buffer>; isRange: boolean }> {
    const span = range ? `${range.start}-${range.end - 1}` : '';
    return this.persistently(url, async () => {
      const response = await this.follow(url, {
        accept: '*/*',
        'accept-encoding': 'identity',
        ...(span && { range: `bytes=${span}` }),
      });
      const { status, headers } = response;
      const length = headers.has('content-encoding') ? null : headers.get('content-length');
      const fits =
        status === 206
          ? [size, '*'].some((all) => headers.get('content-range') === `bytes ${span}/${all}`)
          : Number(length ?? size) === size;
      if (fits) return { bytes: bytesOf(response), isRange: status === 206 };
      await response.body?.cancel();
      throw new Error('the answer is not of the size that the record gives');
    });
  }

  /** A write is repeated only after a 429. After any other failure it may have been carried out. */
  write(method: 'POST' | 'PUT', url: URL, body?: Json): Promise<Buffer> {
    const send = async (): Promise<Buffer> => {
      const asked = {
        accept: 'application/json',
        ...(body !== undefined && { 'content-type': 'application/json' }),
      };
      const response = await this.request(url, asked, { method, body: JSON.stringify(body) });
      if (!response.ok) throw await refusalOf(response, this.credentials.conceal);
      return buffer(bytesOf(response));
    };
    return this.persistently(url, send, (error) => error instanceof Refusal && error.status === 429);
  }

  /** Waits and tries again after what may pass. */
  private async persistently<T>(
    url: URL,
    call: (isLast: boolean) => Promise<T>,
    mayPass = this.mayPass.bind(this),
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await call(attempt === MAX_ATTEMPTS);
      } catch (error) {
        if (!mayPass(error)) throw error;
        const what =
          error instanceof Refusal ? error.message : `the connection failed (${describeError(error)})`;
        if (attempt === MAX_ATTEMPTS) throw new Outage(`${what}, ${MAX_ATTEMPTS} times in a row`);
        // The pauses after a bare 429 add up to more than the minute that rate limits count in.
        const pause = 2 ** (error instanceof Refusal && error.status === 429 ? attempt : attempt - 1);
        const seconds = (error instanceof Refusal ? secondsAsked(error) : undefined) ?? pause;
        if (seconds > MAX_WAIT_SECONDS)
          throw new Error(`${what} and asks for a wait of ${figure(seconds)} s`, { cause: error });
        this.remark(`${shown(url)}: ${what}; trying again in ${seconds} s`);
        await sleep(seconds * 1000, undefined, { signal: this.stopping });
      }
    }
  }

  /** What went wrong, fit to be printed. */
  explain(error: unknown): string {
    const needsToken =
      error instanceof Refusal && [401, 403].includes(error.status) && !this.credentials.present;
    const advice = needsToken ? `; if it takes an account, put a token in ${TOKEN_VARIABLE}` : '';
    return `cannot be read: ${this.credentials.conceal(describeError(error))}${advice}`;
  }

  private mayPass(error: unknown): boolean {
    if (error instanceof Refusal) return RETRIED_STATUSES.includes(error.status);
    return isCutOff(error) || hasCode(error, DROPPED) || (this.hasAnswered && hasCode(error, UNREACHABLE));
  }

  private async follow(first: URL, asked: Record<string, string>): Promise<Response> {
    let url = first;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.request(url, asked);
      const { ok, status, headers, body } = response;
      this.hasAnswered = true;
      if (ok) return response;
      const location = REDIRECTS.includes(status) ? headers.get('location') : null;
      if (location === null) throw await refusalOf(response, this.credentials.conceal);
      await body?.cancel();
      const next = URL.parse(location, url.href);
      if (!next || !/^https?:$/.test(next.protocol))
        throw new Error('it redirects to what is not an HTTP address');
      if (CHANGES_STATE.test(next.pathname))
        throw new Error('it redirects to an address that would change a request');
      url = next;
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  private request(address: URL, asked: Record<string, string>, write?: Write): Promise<Response> {
    const call = (): Promise<Response> => this.call(address, asked, write);
    return address.origin === this.credentials.origin ? this.rateLimit.within(call) : call();
  }

  private async call(address: URL, asked: Record<string, string>, write?: Write): Promise<Response> {
    this.stopping?.throwIfAborted();
    if (this.credentials.areWithheldFrom(address) && !this.strangers.has(address.origin)) {
      this.strangers.add(address.origin);
      this.remark(`${address.origin}: read without the token, which goes only to the address that you gave`);
    }
    const { url, headers } = this.credentials.attach(address);
    const controller = new AbortController();
    // Only the wait for headers is timed: a long body is read at the pace of whoever reads the report.
    const timer = setTimeout(() => {
      const silence = new Error(`no answer within ${ANSWER_TIMEOUT_MS / 1000} s`);
      controller.abort(Object.assign(silence, { code: 'ETIMEDOUT' }));
    }, ANSWER_TIMEOUT_MS);
    const stop = (): void => {
      if (!write) controller.abort(this.stopping?.reason);
    };
    this.stopping?.addEventListener('abort', stop);
    try {
      return await fetch(url, {
        ...write,
        headers: { ...asked, ...headers },
        redirect: 'manual',
        dispatcher: this.connections.to(url),
        signal: controller.signal,
      });
    } finally {
      clearTimeout(timer);
      this.stopping?.removeEventListener('abort', stop);
    }
  }
}
