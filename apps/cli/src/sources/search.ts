import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type JsonObject, valueAt } from '#rules';
import { describeError } from '../errors.js';
import { figure } from '../text.js';
import { type Entry, readEntries } from './entries.js';

const ACCEPT = 'application/vnd.inveniordm.v1+json';
const RETRIED_STATUSES = [429, 502, 503, 504];
const MAX_ATTEMPTS = 6;
const MAX_WAIT_SECONDS = 3600;
const ANSWER_TIMEOUT_MS = 60_000;

type Remark = (line: string) => void;

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

/** Seconds to wait: what `Retry-After` asks for, as a number or a date, or else a doubling pause. */
function secondsToWait(headers: Headers, attempt: number): number {
  const asked = headers.get('retry-after') ?? '';
  const seconds = /^\d+(\.\d+)?$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? 2 ** (attempt - 1) : Math.max(0, Math.ceil(seconds));
}

async function request(url: string): Promise<Response> {
  const controller = new AbortController();
  // Only the wait for headers is timed: the body is read at the pace of whoever reads the report.
  const timer = setTimeout(() => {
    controller.abort(new Error(`no answer within ${ANSWER_TIMEOUT_MS / 1000} s`));
  }, ANSWER_TIMEOUT_MS);
  try {
    return await fetch(url, { headers: { accept: ACCEPT }, signal: controller.signal });
  } finally {
    clearTimeout(timer);
  }
}

async function fetchPage(url: string, remark: Remark): Promise<AsyncIterable<Buffer>> {
  for (let attempt = 1; ; attempt++) {
    const { ok, status, statusText, headers, body } = await request(url);
    if (ok && !headers.get('content-type')?.includes('html'))
      return Readable.from(body ?? [], { objectMode: false });
    await body?.cancel();
    if (ok) throw new Error('it is a web page; give the URL of the API, whose path starts with /api/');

    const answer = `the server answered ${status} ${statusText}`.trim();
    if (!RETRIED_STATUSES.includes(status)) throw new Error(answer);
    if (attempt === MAX_ATTEMPTS) throw new Error(`${answer}, ${MAX_ATTEMPTS} times in a row`);
    const seconds = secondsToWait(headers, attempt);
    if (seconds > MAX_WAIT_SECONDS) throw new Error(`${answer} and asks for a wait of ${figure(seconds)} s`);
    remark(`${url}: ${answer}; trying again in ${seconds} s`);
    await sleep(seconds * 1000);
  }
}

/** Pages through an InvenioRDM search. The URL of a single record works too. */
export async function* readSearch(firstUrl: string, remark: Remark): AsyncGenerator<Entry[]> {
  const visited = new Set<string>();
  let url = firstUrl;
  let served = 0;
  try {
    const { href, username, password, searchParams, origin } = new URL(firstUrl);
    if (username || password) {
      url = origin;
      throw new Error('a URL with a user name or password is not supported');
    }
    for (url = href; ;) {
      visited.add(url);
      let page: JsonObject | undefined;
      const onSearchResponse = (response: JsonObject): void => void (page = response);
      const servedBefore = served;
      for await (const entries of readEntries(await fetchPage(url, remark), {
        name: url,
        onSearchResponse,
      })) {
        served += entries.length;
        yield entries;
      }
      if (page === undefined && served === servedBefore) throw new Error('the answer holds no search result');

      const next = valueAt(page, 'links.next');
      if (typeof next !== 'string' || next === '' || served === servedBefore) {
        const total = valueAt(page, 'hits.total');
        if (typeof total === 'number' && served < total && Number(searchParams.get('page') ?? 1) === 1) {
          const shortfall = `the search has ${figure(total)} hits but the server gave ${figure(served)}`;
          yield [{ source: firstUrl, fault: `${shortfall}; split it into narrower searches` }];
        }
        return;
      }
      const nextUrl = new URL(next, url).href;
      if (!isUrl(nextUrl)) throw new Error('its links.next is not an HTTP address');
      if (visited.has(nextUrl)) throw new Error('its links.next leads back to an earlier page');
      url = nextUrl;
    }
  } catch (error) {
    yield [{ source: url, fault: `cannot be read: ${describeError(error)}` }];
  }
}
