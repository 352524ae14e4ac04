import type { Bytes } from './bytes/source.js';
import { Exhausted, figure, LIMITS, NotRead } from './limits.js';

/** What is left of the limits while one file is inspected. */
export class Ration {
  private readonly kept = { ...LIMITS.kept };
  private tables = LIMITS.tables;
  private bytes: number;
  private readonly whyExhausted: string;

  constructor(fileSize: number) {
    const unpacked = Math.max(LIMITS.leastUnpacked, LIMITS.expansion * fileSize);
    this.bytes = Math.min(LIMITS.bytes, unpacked);
    this.whyExhausted =
      unpacked < LIMITS.bytes
        ? `it unpacks to more than ${figure(LIMITS.expansion)} times its size`
        : `at most ${figure(LIMITS.bytes / 2 ** 30)} GiB of a file are read`;
  }

  async *metered(bytes: Bytes): Bytes {
    for await (const chunk of bytes) {
      const left = this.bytes;
      this.bytes = Math.max(left - chunk.length, 0);
      // To the byte, so that the facts do not depend on how the chunks came.
      if (left > 0) yield chunk.subarray(0, left);
      if (chunk.length > left) throw new Exhausted(this.whyExhausted);
    }
  }

  takeTable(): void {
    if (--this.tables < 0) throw new NotRead(`at most ${figure(LIMITS.tables)} tables of a file are read`);
    if (this.kept.labels < 0) throw new NotRead('the tables before it have too many columns');
  }

  /** False once the limit is passed. */
  keep(what: keyof typeof LIMITS.kept, length: number): boolean {
    return (this.kept[what] -= length) >= 0;
  }

  /** Half is left to the READMEs near the top, which may come last. */
  takeReadme(isNearTop: boolean): void {
    if (this.kept.readmes < (isNearTop ? 0 : LIMITS.kept.readmes / 2))
      throw new NotRead('there are too many READMEs before it');
  }
}
