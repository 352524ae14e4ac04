import type { FileFacts, MemberFacts } from '#plugin';
import { Cursor, drain, withCursor } from '../bytes/cursor.js';
import type { Bytes, ByteSource } from '../bytes/source.js';
import { unpacked } from '../bytes/unpack.js';
import type { ContentReader } from '../content.js';
import { HEAD_BYTES } from '../file-type.js';
import { Exhausted, figure, LIMITS, NotRead } from '../limits.js';
import { baseName, uncompressedName } from '../names.js';
import type { Ration } from '../ration.js';
import { asFact } from '../text/decoding.js';
import { startsAsTar, tarEntries } from './tar.js';
import { readZipEntries } from './zip-content.js';
import { zipEntries, type ZipEntry } from './zip-directory.js';

const NAME_LENGTH = 1000;

/** Lists one archive's members in its facts, and has those read that checks ask about. */
export class Members {
  private readonly listed: MemberFacts[] = [];
  private entries = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly ration: Ration,
    private readonly content: ContentReader,
    facts: FileFacts,
  ) {
    facts.members = this.listed;
  }

  async ofZip(): Promise<void> {
    const all: ZipEntry[] = [];
    const wanted = new Map<ZipEntry, MemberFacts>();
    const readWanted = (): Promise<void> =>
      readZipEntries(this.source, all, new Set(wanted.keys()), (entry, bytes) =>
        this.content.read(wanted.get(entry) as MemberFacts, this.ration.metered(bytes)),
      );
    try {
      for await (const entry of zipEntries(this.source)) {
        all.push(entry);
        const member = this.list(entry.name, entry.isLink ? undefined : entry.size);
        if (member && entry.encrypted) member.encrypted = true;
        if (member && this.content.wants(member)) wanted.set(entry, member);
      }
    } catch (error) {
      if (error instanceof NotRead) await readWanted();
      throw error;
    }
    await readWanted();
  }

  ofTar(): Promise<void> {
    const from = (start: number): Bytes => this.source.stream(start, this.source.size);
    return withCursor(new Cursor(from(0), 0, from), (cursor) =>
      this.inTar(cursor, (bytes) => this.ration.metered(bytes)),
    );
  }

  /** Its checksum is at its end, so damage shows only if it is read that far. That is not worth it for a large one. */
  ofGzip(name: string): Promise<void> {
    const bytes = this.ration.metered(unpacked(this.source.stream(0, this.source.size), 'gzip'));
    return withCursor(new Cursor(bytes), async (cursor) => {
      const isTar = startsAsTar(await cursor.peek(HEAD_BYTES));
      if (isTar) await this.inTar(cursor, (member) => member);
      else {
        const member = this.list(uncompressedName(baseName(name)), undefined);
        if (member && this.content.wantsAlone(member.name)) await this.content.read(member, cursor.take());
      }
      if (isTar || this.source.size <= LIMITS.heldBytes) await drain(cursor.take());
    });
  }

  private async inTar(cursor: Cursor, metered: (bytes: Bytes) => Bytes): Promise<void> {
    for await (const { name, size, bytes } of tarEntries(cursor)) {
      const member = this.list(name, size);
      if (member && this.content.wants(member)) await this.content.read(member, metered(bytes));
    }
  }

  /** Undefined for a folder. */
  private list(given: string, size: number | undefined): MemberFacts | undefined {
    const name = asFact(given.replace(/^(\.?\/)+/, ''), NAME_LENGTH);
    if (++this.entries > LIMITS.members)
      throw new Exhausted(`only the first ${figure(LIMITS.members)} members of an archive are listed`);
    if (name === '' || name.endsWith('/')) return undefined;
    if (!this.ration.keep('names', name.length))
      throw new Exhausted('the names of its members are too long to list them all');
    const member = { name, size };
    this.listed.push(member);
    return member;
  }
}
