import { ClientError } from '../errors.js';

/** Tries each item by itself: one that is refused does not stop the others. */
export async function tryEach<Item, Done>(
  items: readonly Item[],
  work: (item: Item) => Promise<Done>,
): Promise<{ processed: Done[]; failures: { item: Item; message: string }[] }> {
  const processed: Done[] = [];
  const failures = [];
  for (const item of items) {
    try {
      processed.push(await work(item));
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      failures.push({ item, message: error.message });
    }
  }
  return { processed, failures };
}
