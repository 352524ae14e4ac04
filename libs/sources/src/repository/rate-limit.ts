import type { Headers } from 'undici';

/** The reset is told in whole seconds, which a server may have rounded down. */
const MARGIN_MS = 1000;
const LONGEST_PAUSE_MS = 3_600_000;

/** Keeps the calls to one server within what its `X-RateLimit` headers allow. */
export class RateLimit {
  private last: Promise<unknown> = Promise.resolve();
  private pausedUntil = 0;

  constructor(private readonly pause: (ms: number) => Promise<void>) {}

  /** One at a time until their headers have come, so that what remains is known exactly. */
  within<T extends { headers: Headers }>(call: () => Promise<T>): Promise<T> {
    const answered = this.last.then(async () => {
      if (this.pausedUntil > Date.now()) await this.pause(this.pausedUntil - Date.now());
      const answer = await call();
      this.learn(answer.headers);
      return answer;
    });
    // Its caller hears of a failure.
    this.last = answered.catch(() => undefined);
    return answered;
  }

  private learn(headers: Headers): void {
    if (headers.get('x-ratelimit-remaining') !== '0') return;
    // By the server's clock, which may differ from ours.
    const ms =
      Number(headers.get('x-ratelimit-reset')) * 1000 - (Date.parse(headers.get('date') ?? '') || Date.now());
    if (ms >= 0) this.pausedUntil = Date.now() + Math.min(ms + MARGIN_MS, LONGEST_PAUSE_MS);
  }
}
