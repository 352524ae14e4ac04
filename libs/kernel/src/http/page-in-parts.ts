import type { Part } from '../database/bulky-rows.js';
import { jsonText } from '../json/unparsed.js';

/** What other modules add to a hit is not in its row's size. */
const MAX_HITS_IN_PART = 50;
const BEFORE_HITS = '{"hits":{"hits":[';

/** A page's hits, found but not yet loaded. */
export interface Found<T> {
  ids: string[];
  total: number;
  aggregations?: object;
  /** Loads the first few of these, leaving out any that the caller may no longer see. */
  load: (ids: readonly string[]) => Promise<Part<T>>;
}

/** The answer to a search, which a route may return. Only a part of its hits is in memory at any time. */
export class PageInParts<View> {
  isComplete = false;
  private settled = 0;
  private written = 0;

  constructor(
    /** The answer with no hits in it. */
    private readonly frame: object,
    private readonly found: Omit<Found<View>, 'total'>,
  ) {}

  /** Loads the next part. Call the result once, for its text. */
  async next(): Promise<() => string> {
    const { ids, load } = this.found;
    const opening = this.settled === 0 ? BEFORE_HITS : '';
    const { rows, settled } = await load(ids.slice(this.settled, this.settled + MAX_HITS_IN_PART));
    const comma = this.written > 0 && rows.length > 0 ? ',' : '';
    this.settled += settled;
    this.written += rows.length;
    this.isComplete = this.settled >= ids.length;
    const closing = this.isComplete ? JSON.stringify(this.frame).slice(BEFORE_HITS.length) : '';
    return () => opening + comma + jsonText(rows).slice(1, -1) + closing;
  }
}
