import type { ReviewQueue } from './review-queue.js';

/** The HTTP client is loaded only for those who need it. */
export async function openQueue(...given: ConstructorParameters<typeof ReviewQueue>): Promise<ReviewQueue> {
  return new (await import('./review-queue.js')).ReviewQueue(...given);
}
