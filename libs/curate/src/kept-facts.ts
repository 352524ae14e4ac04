import type { ListedFile } from '#catalogue';
import { covers, FACTS_VERSION, type FileFacts, type Needs } from '#inspection';
import type { FactStore } from '#sources';
import type { CacheFolder } from './cache-folder.js';

interface Kept {
  needs: Needs;
  facts: FileFacts;
}

/** The name counts too, since it decides how a file is read. */
const keyOf = ({ checksum, size, key }: ListedFile): unknown => ['facts', FACTS_VERSION, checksum, size, key];

/** The facts about one record's files. New ones wait for `keep`, since a file may have been replaced while it was fetched. */
export class KeptFacts implements FactStore {
  private readonly offered = new Map<ListedFile, Kept>();

  constructor(private readonly folder: CacheFolder) {}

  get hasNew(): boolean {
    return this.offered.size > 0;
  }

  async find(file: ListedFile, needs: Needs): Promise<FileFacts | undefined> {
    const kept = file.checksum === '' ? undefined : await this.folder.read<Kept>(keyOf(file));
    return kept && covers(kept.needs, needs) ? kept.facts : undefined;
  }

  offer(file: ListedFile, needs: Needs, facts: FileFacts): void {
    this.offered.set(file, { needs, facts });
  }

  async keep(isUnchanged: (file: ListedFile) => boolean): Promise<void> {
    for (const [file, kept] of this.offered)
      if (file.checksum !== '' && isUnchanged(file)) await this.folder.write(keyOf(file), kept);
  }
}
