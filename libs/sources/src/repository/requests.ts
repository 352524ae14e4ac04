import { buffer } from 'node:stream/consumers';
import { counted, isObject, type Json, type JsonObject, valueAt } from '#rules';
import type { Entry, Reading } from '../files/entries.js';
import { shown, type Target } from './addresses.js';
import { Paging } from './paging.js';
import type { Repository } from './repository.js';
import { readSearch } from './search.js';

export async function objectAt(url: URL, repository: Repository, accept?: string): Promise<JsonObject> {
  return objectIn(await buffer(await repository.get(url, accept)), url);
}

export function objectIn(bytes: Buffer, url: URL): JsonObject {
  let answer: Json | undefined;
  try {
    answer = JSON.parse(bytes.toString()) as Json;
  } catch {
    // Reported below. The parser's message would quote the answer.
  }
  if (isObject(answer)) return answer;
  throw new Error(`${shown(url)} does not answer with a JSON object`);
}

/** A submission is about a draft until it is accepted, and an inclusion about a published record. */
export function recordOf(request: Json, api: string): URL | undefined {
  const [type, id] = [valueAt(request, 'type'), valueAt(request, 'topic.record')];
  if (typeof id !== 'string' || (type !== 'community-submission' && type !== 'community-inclusion'))
    return undefined;
  const isDraft = type === 'community-submission' && valueAt(request, 'status') !== 'accepted';
  return new URL(`${api}/records/${encodeURIComponent(id)}${isDraft ? '/draft' : ''}`);
}

/** The record that one request is about. */
export async function* readRequest(
  { api, id }: Extract<Target, { kind: 'request' }>,
  repository: Repository,
  reading: Reading,
): AsyncGenerator<Entry[]> {
  const url = recordOf(await objectAt(new URL(`${api}/requests/${id}`), repository), api);
  if (!url) throw new Error('the request is neither the submission nor the inclusion of a record');
  yield* readSearch(url, repository, reading);
}

/** The records that a community's open requests are about. */
export async function* readQueue(
  { api, slug, query }: Extract<Target, { kind: 'queue' }>,
  repository: Repository,
  reading: Reading,
): AsyncGenerator<Entry[]> {
  // The route of the requests does not resolve a slug.
  const { id } = await objectAt(new URL(`${api}/communities/${slug}`), repository);
  if (typeof id !== 'string') throw new Error('the community has no id');
  const first = new URL(`${api}/communities/${encodeURIComponent(id)}/requests?${query.toString()}`);
  if (!query.has('is_open')) first.searchParams.set('is_open', 'true');
  first.searchParams.set('sort', 'oldest');

  // Pages are offsets, so all are read before curators' decisions can shift them.
  const records: URL[] = [];
  const paging = new Paging(first, reading.remark);
  for (let url = paging.url; url; url = paging.url) {
    const page = await objectAt(url, repository);
    const hits = valueAt(page, 'hits.hits');
    if (!Array.isArray(hits)) throw new Error('the answer holds no search result');
    records.push(...hits.flatMap((request) => recordOf(request, api) ?? []));
    paging.advance(url, page, hits.length);
  }
  const others = paging.served - records.length;
  if (others > 0) reading.remark(`${shown(first)}: passed over ${counted(others, 'request')} of other types`);
  for (const url of records) yield* readSearch(url, repository, reading);
  const fault = paging.shortfall();
  if (fault) yield [{ source: shown(first), fault }];
}
