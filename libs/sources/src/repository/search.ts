import type { JsonObject } from '#rules';
import { type Entry, readEntries, type Reading } from '../files/entries.js';
import { shown } from './addresses.js';
import { Paging } from './paging.js';
import { withDownloads } from './remote-file.js';
import type { Repository } from './repository.js';

/** Pages through an InvenioRDM search. The URL of a single record or of a file works too. */
export async function* readSearch(
  first: URL,
  repository: Repository,
  reading: Reading,
  fetchFirst = (): Promise<AsyncIterable<Buffer>> => repository.get(first),
): AsyncGenerator<Entry[]> {
  const paging = new Paging(first, reading.remark);
  const { credentials } = repository;
  const conceal = credentials.concealInRecords;
  for (let url = paging.url; url; url = paging.url) {
    const name = credentials.conceal(shown(url));
    try {
      let page: JsonObject | undefined;
      let hits = 0;
      const onSearchResponse = (response: JsonObject): void => void (page = response);
      const body = await (url === first ? fetchFirst() : repository.get(url));
      for await (const entries of readEntries(body, { ...reading, name, conceal, onSearchResponse })) {
        hits += entries.length;
        yield reading.download
          ? entries.map((entry) => ('fault' in entry ? entry : withDownloads(entry, first, repository)))
          : entries;
      }
      if (page === undefined && hits === 0) throw new Error('the answer holds no search result');
      paging.advance(url, page, hits);
    } catch (error) {
      const shortfall = paging.endsAtLimit(error) ? paging.shortfall() : undefined;
      yield [{ source: name, fault: [repository.explain(error), shortfall].filter(Boolean).join('; ') }];
      return;
    }
  }
  const fault = paging.shortfall();
  if (fault) yield [{ source: shown(first), fault }];
}
