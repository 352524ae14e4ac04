import type { Entry, Reading } from '../files/entries.js';
import { withoutSecrets } from '../secrets.js';
import { shown, targetOf } from './addresses.js';
import { Credentials, tokenFor } from './credentials.js';
import { Connections } from './proxy.js';
import { Refusal } from './refusal.js';
import { Repository, WebPage } from './repository.js';
import { readQueue, readRequest } from './requests.js';
import { readSearch } from './search.js';

/** The largest pages that Zenodo serves. */
const PAGE_SIZE = { guest: 25, signedIn: 100 };

/** An address that only looks like one of InvenioRDM's pages may serve records itself. */
async function fromApiOrItself(api: URL, given: URL, repository: Repository): Promise<AsyncIterable<Buffer>> {
  try {
    return await repository.get(api);
  } catch (error) {
    if (!(error instanceof WebPage || (error instanceof Refusal && error.status === 404))) throw error;
    return repository.get(given).catch(() => Promise.reject(error));
  }
}

/** Reads the sources that are URLs. */
export class UrlReader {
  private readonly token: string | undefined;
  private readonly connections = new Connections();

  constructor(
    addresses: string[],
    private readonly reading: Reading,
  ) {
    this.token = tokenFor(addresses);
  }

  async *read(address: string): AsyncGenerator<Entry[]> {
    const url = URL.parse(address);
    if (!url || url.username || url.password) {
      const why = url ? 'a URL with a user name or password is not supported' : 'it is not a valid URL';
      yield [{ source: url?.origin ?? withoutSecrets(address), fault: `cannot be read: ${why}` }];
      return;
    }
    const { reading } = this;
    const repository = new Repository(new Credentials(url, this.token), this.connections, reading.remark);
    const signedIn = this.token !== undefined || url.searchParams.has('access_token');
    try {
      const target = targetOf(url, signedIn ? PAGE_SIZE.signedIn : PAGE_SIZE.guest);
      if (target === undefined) yield* readSearch(url, repository, reading);
      else if (target.kind === 'request') yield* readRequest(target, repository, reading);
      else if (target.kind === 'queue') yield* readQueue(target, repository, reading);
      else
        yield* readSearch(target.url, repository, reading, () =>
          fromApiOrItself(target.url, url, repository),
        );
    } catch (error) {
      yield [{ source: shown(url), fault: repository.explain(error) }];
    }
  }

  /** Idle connections would keep the process alive. */
  close(): Promise<void> {
    return this.connections.close();
  }
}
