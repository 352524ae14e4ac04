import { type FactsByKey, type Inspecting, type ListedFile, listedFiles } from '#catalogue';
import {
  type FileFacts,
  Inspectors,
  joined,
  type Needs,
  TOO_MUCH_TOGETHER,
  withinRecordLimit,
} from '#inspection';
import { describeError } from './errors.js';
import type { RecordEntry } from './files/entries.js';
import { withoutSecrets } from './secrets.js';

export interface RecordFacts {
  of(check: Inspecting): FactsByKey;
  /** Of the files whose bytes should have been there, and were not. */
  faults: string[];
}

/** Remembers facts, so that a file need not be fetched again. */
export interface FactStore {
  find(file: ListedFile, needs: Needs): Promise<FileFacts | undefined>;
  offer(file: ListedFile, needs: Needs, facts: FileFacts): void;
}

/** Inspects the files of records that are checked without a server. */
export class FactFinder {
  /** `withoutBytes` says why a file is not read whose record cannot open it. */
  constructor(
    private readonly withoutBytes: string,
    private readonly inspectors = Inspectors.ofMachine(),
  ) {}

  /** Each file once, and only as deeply as these checks need. */
  async factsOf(entry: RecordEntry, checks: readonly Inspecting[], store?: FactStore): Promise<RecordFacts> {
    const wanted = new Map(checks.map((check) => [check, check.wanted(entry.record)]));
    const needs = new Map<string, Needs>();
    for (const [{ needs: own }, keys] of wanted) {
      for (const key of keys) needs.set(key, joined(needs.get(key) ?? own, own));
    }
    const faults: string[] = [];
    const found = new Map<string, { facts: FileFacts; weight: number }>();
    // The largest last would leave the other processes idle.
    const queue = listedFiles(entry.record).sort((a, b) => (a.size ?? 0) - (b.size ?? 0));
    const work = async (): Promise<void> => {
      for (let file = queue.pop(); file; file = queue.pop()) {
        const needed = needs.get(file.key);
        const facts =
          needed &&
          ((await store?.find(file, needed)) ?? (await this.inspect(entry, file, needed, faults, store)));
        if (facts) found.set(file.key, { facts, weight: JSON.stringify(facts).length });
      }
    };
    // Twice as many, so that a process has its next file as soon as it is free.
    await Promise.all(Array.from({ length: 2 * this.inspectors.processes }, work));
    return {
      faults: faults.sort(),
      of(check) {
        const keys = wanted.get(check) ?? [];
        const given = withinRecordLimit(keys.map((key) => [key, found.get(key)?.weight ?? 0]));
        return new Map(
          keys.map((key) => [
            key,
            (given.has(key) ? found.get(key)?.facts : undefined) ?? { unread: TOO_MUCH_TOGETHER },
          ]),
        );
      },
    };
  }

  close(): void {
    this.inspectors.close();
  }

  private async inspect(
    { open }: RecordEntry,
    file: ListedFile,
    needs: Needs,
    faults: string[],
    store: FactStore | undefined,
  ): Promise<FileFacts> {
    const { key, size, isElsewhere } = file;
    if (!open) return { unread: this.withoutBytes };
    if (isElsewhere) return { unread: 'its upload is unfinished, or it is stored elsewhere' };
    if (size === undefined || !Number.isSafeInteger(size) || size < 0)
      return { unread: 'the record does not give its size' };
    const content = open(key, size, file.checksum);
    try {
      const facts = await this.inspectors.inspect(key, content, needs);
      store?.offer(file, needs, facts);
      return facts;
    } catch (error) {
      faults.push(withoutSecrets(`${key}: ${describeError(error)}`));
      return { unread: 'its content could not be fetched' };
    } finally {
      await content.close?.();
    }
  }
}
