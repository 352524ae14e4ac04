import { figure, type JsonObject, valueAt } from '#rules';
import { follow, shown } from './addresses.js';
import { Refusal } from './refusal.js';

/** InvenioRDM's searches end here, though the last page still has a `links.next`. */
const MAX_HITS = 10_000;
const ADVICE = 'split it into narrower searches';

/** Keeps the place in a search, and knows whether all of it was served. */
export class Paging {
  /** The page to read; undefined after the last. */
  url: URL | undefined;
  served = 0;
  private total = 0;
  private readonly visited = new Set<string>();

  constructor(
    private readonly first: URL,
    private readonly remark: (line: string) => void,
  ) {
    this.url = first;
  }

  /** Moves on from the page at `url`, which had so many hits. */
  advance(url: URL, page: JsonObject | undefined, hits: number): void {
    this.served += hits;
    this.visited.add(url.href);
    const [total, next] = [valueAt(page, 'hits.total'), valueAt(page, 'links.next')];
    if (typeof total === 'number') this.total = total;
    if (this.visited.size === 1 && this.total > MAX_HITS) {
      const limit = `InvenioRDM serves only the first ${figure(MAX_HITS)}`;
      this.remark(
        `${shown(url)}: warning: the search has ${figure(this.total)} hits, and ${limit}; ${ADVICE}`,
      );
    }
    const following = typeof next === 'string' && next !== '' && hits > 0 ? follow(next, url) : undefined;
    if (following && this.visited.has(following.href))
      throw new Error('its links.next leads back to an earlier page');
    this.url = following;
  }

  /** Whether this is how InvenioRDM refuses the page that reaches past its last hit. */
  endsAtLimit(error: unknown): error is Refusal {
    const size = this.served / this.visited.size;
    return error instanceof Refusal && error.status === 400 && this.served + size > MAX_HITS;
  }

  /** A search that starts at a later page is not meant to be whole. */
  shortfall(): string | undefined {
    if (this.served >= this.total || Number(this.first.searchParams.get('page') ?? 1) !== 1) return undefined;
    return `the search has ${figure(this.total)} hits but the server gave ${figure(this.served)}; ${ADVICE}`;
  }
}
