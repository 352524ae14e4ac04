import { setTimeout as sleep } from 'node:timers/promises';
import { listedFiles } from '#catalogue';
import { canonicalJson, type JsonObject, type Text, valueAt } from '#rules';
import {
  CallFailed,
  describeError,
  FactFinder,
  type RecordEntry,
  type RemoteRequest,
  type ReviewQueue,
  WrongSetUp,
} from '#sources';
import { type AppliedCheck, examine, type LocalPolicy, toRecords } from '#verdicts';
import { CacheFolder } from './cache-folder.js';
import { letterOn } from './comment.js';
import { Correspondence } from './correspondence.js';
import { KeptFacts } from './kept-facts.js';
import { type Review, stateOf } from './review.js';

const LOCK_POLL_MS = 500;
/** After so many requests in a row without an answer, the server itself is tried. If it is down, the others are not. */
const MOST_OUTAGES = 2;
const CHANGED = 'The record changed while it was being checked, so it is left for the next run.';

export interface Duties {
  download: boolean;
  comment: boolean;
  accept: boolean;
  cacheFolder: string;
  word: (text: Text) => string;
}

/** Works a queue, round by round. It never declines, and never edits a record. */
export class Curator {
  private readonly finder = new FactFinder('files are not downloaded in this run');
  private readonly folder: CacheFolder;
  private readonly checks: AppliedCheck[];
  private readonly correspondence: Correspondence;
  private outages = 0;
  private hasLostLock = false;

  constructor(
    private readonly queue: ReviewQueue,
    private readonly policy: LocalPolicy,
    private readonly duties: Duties,
    private readonly stopping: AbortSignal,
  ) {
    this.folder = new CacheFolder(duties.cacheFolder, queue.site);
    this.checks = policy.configs.flatMap(toRecords);
    this.correspondence = new Correspondence(this.folder, queue.account, stopping);
    stopping.addEventListener('abort', () => {
      this.finder.close();
    });
  }

  /** Tells of each open request, oldest first. It gives the reason if the server did not list them all. */
  async round(tell: (review: Review) => Promise<void>): Promise<string | undefined> {
    await this.folder.prepare().catch((cause: unknown) => {
      throw new WrongSetUp(
        `${this.duties.cacheFolder} cannot be written; name another folder in IMPRIMATUR_CACHE_DIR`,
        { cause },
      );
    });
    [this.outages, this.hasLostLock] = [0, false];
    const release = this.duties.comment || this.duties.accept ? await this.lock() : undefined;
    try {
      const { requests, shortfall } = await this.queue.list();
      for (const request of requests) {
        const review = await this.review(request);
        // What a stop has cut off is no result, but a write is always told.
        if (review && (!this.stopping.aborted || review.action !== 'none')) await tell(review);
        this.stopping.throwIfAborted();
      }
      return shortfall;
    } finally {
      await release?.();
    }
  }

  /** Runs that write take turns, so that each knows what the one before has posted. */
  private async lock(): Promise<() => Promise<void>> {
    for (let tries = 0; ; tries++) {
      const release = await this.folder.tryLock(() => (this.hasLostLock = true));
      if (release) return () => (this.hasLostLock ? Promise.resolve() : release());
      if (tries === 0) this.queue.remark('another run is working on this repository; waiting for it to end');
      await sleep(LOCK_POLL_MS, undefined, { signal: this.stopping });
    }
  }

  /** Undefined for a request that has been decided since it was listed. */
  private async review(request: RemoteRequest): Promise<Review | undefined> {
    const gaps = this.policy.leftOut.map((id) => `The check ${id} needs a server, and was left out.`);
    const review: Review = { request, state: 'not fully checked', gaps, problems: [], action: 'none' };
    if (this.outages >= MOST_OUTAGES) return { ...review, problems: ['the server has stopped answering'] };
    try {
      await this.work(review);
      this.outages = 0;
    } catch (error) {
      const status = error instanceof CallFailed ? error.status : undefined;
      this.outages = error instanceof CallFailed && error.isOutage ? this.outages + 1 : 0;
      if (this.outages === MOST_OUTAGES && (await this.queue.isAnswering())) this.outages = 0;
      const isHidden = !review.verdict && status !== undefined && status < 500;
      if (isHidden && (await this.isClosed(request))) return undefined;
      const advice =
        isHidden && status === 403 ? "; a restricted record can be seen only on the request's page" : '';
      review.problems.push(describeError(error) + advice);
    }
    return review;
  }

  private async isClosed(request: RemoteRequest): Promise<boolean> {
    try {
      return !(await request.present()).isOpen;
    } catch {
      // The first failure is the one to tell, unless both come from a token that has been revoked.
      await this.queue.isAnswering();
      return false;
    }
  }

  private async work(review: Review): Promise<void> {
    const { request } = review;
    const { download, comment, accept, word } = this.duties;
    const entry = await request.record();
    const kept = new KeptFacts(this.folder);
    const inspecting = this.checks.flatMap(({ inspects }) => inspects ?? []);
    const facts = await this.finder.factsOf(
      download ? entry : { ...entry, open: undefined },
      inspecting,
      kept,
    );
    const verdict = await examine(entry, this.checks, facts);
    const isSteady = !kept.hasNew || (await keepFacts(kept, entry, await request.record()));
    if ('fault' in verdict) throw new Error(verdict.fault);

    const letter = letterOn(verdict, request.link, { words: this.policy.words, word, checks: this.checks });
    review.problems.push(...facts.faults);
    if (!isSteady) review.gaps.push(CHANGED);
    if (request.waitsOnSubmitter)
      review.gaps.push('A curator has asked for changes, and the submitter has not answered yet.');
    Object.assign(review, {
      verdict,
      state: request.waitsOnSubmitter ? 'needs changes' : stateOf(verdict, review.gaps),
      comment: letter.asksNothing ? undefined : letter.html,
    });
    // A verdict that a failed download has bent would be news today, and again tomorrow.
    if (!isSteady || facts.faults.length > 0) return;

    if ((comment || accept) && this.hasLostLock)
      throw new Error('another run has taken over, so nothing is written');
    const willAccept = accept && review.state === 'ready';
    // A lock silences the conversation, and the accept says all that there is to say.
    if (comment && !(willAccept && request.isLocked))
      review.action = await this.correspondence.tell(request, letter, entry.record.revision_id);
    if (review.action !== 'none') review.comment = letter.html;
    if (willAccept) await this.accept(review, entry.record);
  }

  private async accept(review: Review, judged: JsonObject): Promise<void> {
    const { request } = review;
    if (!request.isAcceptable) throw new Error('its status does not allow an accept');
    const { record } = await request.record();
    if (contentOf(record) === contentOf(judged)) {
      await request.accept(judged);
      review.action = 'accepted';
    } else {
      review.gaps.push(CHANGED);
      review.state = 'not fully checked';
    }
  }
}

/** An upload does not raise the revision on InvenioRDM, and a visit changes the statistics. */
function contentOf(record: JsonObject): string {
  const { id, revision_id, metadata, custom_fields, pids, access } = record;
  const files = listedFiles(record).sort((a, b) => (a.key < b.key ? -1 : 1));
  const settings = ['files.enabled', 'files.count', 'media_files.entries'].map((path) =>
    valueAt(record, path),
  );
  return canonicalJson(
    JSON.parse(
      JSON.stringify([id, revision_id, metadata, custom_fields, pids, access, files, settings]),
    ) as JsonObject,
  );
}

/** Keeps the facts of the files that are still the same, and says whether the whole record is. */
async function keepFacts(kept: KeptFacts, before: RecordEntry, after: RecordEntry): Promise<boolean> {
  const present = new Set(listedFiles(after.record).map((file) => JSON.stringify(file)));
  await kept.keep((file) => present.has(JSON.stringify(file)));
  return contentOf(before.record) === contentOf(after.record);
}
