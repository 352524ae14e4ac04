import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Glance, Inspectors, isArchive, isReadme, isTable } from '#inspection';
import { markdownInTurn, Rotation } from '#kernel';
import { FileStore } from '../infrastructure/file-store.js';
import { Inspections } from './inspections.js';

const AT_ONCE = 2;
const BOUNDS = { seconds: 10, heapMegabytes: 256 };
const LISTED_MEMBERS = 500;
const CACHED_CHARACTERS = 16 * 1024 * 1024;

export interface Preview {
  /** `html` is given for Markdown. */
  readme?: { name: string; text: string; html?: string };
  sheets?: { name?: string; rows: string[][]; is_cut: boolean }[];
  members?: { name: string; size?: number }[];
  members_total?: number;
  /** Why not all of it was read. */
  unread?: string;
}

export function hasPreview(key: string): boolean {
  return isReadme(key) || isTable(key) || isArchive(key);
}

/** Shows what is in a file without a download. Anyone who may have the file can ask, so the work is short and is remembered. */
@Injectable()
export class Glances implements OnApplicationShutdown {
  private readonly inspectors = new Inspectors(AT_ONCE, BOUNDS);
  private readonly rotation = new Rotation(AT_ONCE);
  private readonly recent = new LRUCache<string, Preview>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (preview) => JSON.stringify(preview).length + 100,
    ttl: 3_600_000,
  });

  constructor(
    private readonly store: FileStore,
    private readonly inspections: Inspections,
  ) {}

  async at(key: string, id: string, size: number): Promise<Preview> {
    return (
      this.recent.get(id) ??
      this.rotation.run(async () => {
        const preview = this.recent.get(id) ?? (await previewOf(key, await this.look(key, id, size)));
        this.recent.set(id, preview);
        return preview;
      })
    );
  }

  onApplicationShutdown(): void {
    this.inspectors.close();
  }

  /** An inspection has had more time for a large archive, but keeps no rows. */
  private async look(key: string, id: string, size: number): Promise<Glance> {
    const known = isTable(key) ? undefined : (await this.inspections.factsOf([id])).get(id);
    if (known) return known;
    return this.inspectors
      .inspect(key, await this.store.locate(id, size), 'glance')
      .catch(async (error: unknown) => {
        // It says so if the file has been deleted meanwhile.
        await this.store.locate(id, size);
        throw error;
      });
  }
}

async function previewOf(key: string, { readme, sheets, members, unread, damage }: Glance): Promise<Preview> {
  const depthOf = ({ name }: { name: string }): number => name.split('/').length;
  const [inner] = (members ?? []).filter((member) => member.readme).sort((a, b) => depthOf(a) - depthOf(b));
  const [name, text] = inner ? [inner.name, inner.readme?.text] : [key, readme?.text];
  return {
    readme:
      text === undefined
        ? undefined
        : {
            name,
            text,
            html: /\.(md|markdown|rmd|qmd)$/i.test(name) ? await markdownInTurn(text) : undefined,
          },
    sheets: sheets?.map(({ isCut, ...sheet }) => ({ ...sheet, is_cut: isCut })),
    members: members?.slice(0, LISTED_MEMBERS).map((member) => ({ name: member.name, size: member.size })),
    members_total: members?.length,
    unread: damage === undefined ? unread : `it is damaged: ${damage}`,
  };
}
