import { Injectable } from '@nestjs/common';
import { DraftSaved } from '#contracts';
import { type Caller, Conflict, Database, Events, Rotation } from '#kernel';
import type { Draft, Upload } from '../domain/draft.js';
import { allParts, sizeOfPart } from '../domain/parts.js';
import { FileStore, type UploadedBytes } from '../infrastructure/file-store.js';
import { Reserve } from '../infrastructure/reserve.js';
import { bytesOf, Drafts, type OpenDraft } from './drafts.js';
import { Quotas } from './quotas.js';
import { RecordLookup } from './record-lookup.js';
import { StoredFiles } from './stored-files.js';

interface Content {
  /** 0 if the client does not say. */
  size: number;
  chunks: AsyncIterable<Buffer>;
}

@Injectable()
export class DraftFiles {
  /** Each takes as much of the disk again as its file, which no quota counts. */
  private readonly joins = new Rotation(2);

  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly drafts: Drafts,
    private readonly stored: StoredFiles,
    private readonly store: FileStore,
    private readonly reserve: Reserve,
    private readonly quotas: Quotas,
    private readonly lookup: RecordLookup,
  ) {}

  start(caller: Caller, id: string, uploads: Upload[]): Promise<Draft> {
    return this.change(caller, id, ({ draft }) => {
      draft.startUploads(uploads);
    });
  }

  importPrevious(caller: Caller, id: string): Promise<Draft> {
    return this.change(caller, id, async ({ draft, parent }) => {
      if (parent.latestId === null)
        throw new Conflict('The record has no previous version to take files from.');
      draft.importFiles(await this.lookup.existingRecord(parent.latestId));
    });
  }

  /** No transaction is open while the bytes arrive, so the draft is looked at both before and after. */
  async upload(caller: Caller, id: string, key: string, { size, chunks }: Content): Promise<Draft> {
    const { draft, parent } = await this.open(caller, id);
    const announced = { ownerId: parent.ownerId, size, replaced: draft.wholeUpload(key).bytes?.size ?? 0 };
    const bytes = await this.write(announced, this.quotas.metered(announced, chunks));
    return this.attach(caller, id, bytes, (current) => {
      current.receive(key, bytes);
    });
  }

  /** `read` is told the size that the part must have. */
  async uploadPart(
    caller: Caller,
    id: string,
    key: string,
    number: number,
    read: (size: number) => AsyncIterable<Buffer>,
  ): Promise<Draft> {
    const { draft, parent } = await this.open(caller, id);
    const entry = draft.pendingUpload(key);
    const size = sizeOfPart(entry, number);
    const announced = { ownerId: parent.ownerId, size, replaced: entry.parts?.received[number] ? size : 0 };
    const bytes = await this.write(announced, this.quotas.metered(announced, read(size)));
    return this.attach(caller, id, bytes, (current) => {
      current.receivePart(key, number, bytes);
    });
  }

  async commit(caller: Caller, id: string, key: string): Promise<Draft> {
    const { draft } = await this.open(caller, id);
    const joined = draft.file(key).parts && (await this.joins.run(() => this.commitParts(caller, id, key)));
    return (
      joined ??
      this.change(caller, id, (open) => {
        open.draft.commit(key);
      })
    );
  }

  delete(caller: Caller, id: string, key: string): Promise<Draft> {
    return this.change(caller, id, ({ draft }) => {
      draft.deleteFile(key);
    });
  }

  /** Undefined if another request has done it meanwhile. */
  private async commitParts(caller: Caller, id: string, key: string): Promise<Draft | undefined> {
    const { draft, parent } = await this.open(caller, id);
    const entry = draft.file(key);
    if (!entry.parts) return undefined;
    const parts = allParts(entry);
    const bytes = await this.write(
      { ownerId: parent.ownerId, size: entry.expected.size ?? 0 },
      this.store.readAll(parts),
    );
    return this.attach(caller, id, bytes, (current) => {
      current.commitJoined(key, parts, bytes);
    });
  }

  private open(caller: Caller, id: string): Promise<OpenDraft> {
    return this.db.transaction(() => this.drafts.openForEditing(caller, id));
  }

  private async write(
    { ownerId, size }: { ownerId: string; size: number },
    chunks: AsyncIterable<Buffer>,
  ): Promise<UploadedBytes> {
    await this.reserve.requireRoomFor(size);
    return this.stored.write(ownerId, chunks);
  }

  /** Keeps the bytes if the draft takes them. */
  private async attach(
    caller: Caller,
    id: string,
    bytes: UploadedBytes,
    take: (draft: Draft) => void,
  ): Promise<Draft> {
    try {
      return await this.change(caller, id, async ({ draft }) => {
        take(draft);
        await this.stored.keep(bytes.id);
      });
    } catch (error) {
      await this.stored.giveUp(bytes.id);
      throw error;
    }
  }

  private async change(
    caller: Caller,
    id: string,
    apply: (open: OpenDraft) => void | Promise<void>,
  ): Promise<Draft> {
    const { draft, parent, unused } = await this.db.transaction(async () => {
      const open = await this.drafts.openForEditing(caller, id);
      const { draft, parent } = open;
      const [before, pendingBefore, countBefore] = [
        bytesOf(draft),
        draft.uncommittedSize,
        draft.committedCount,
      ];
      await apply(open);
      await this.db.update(draft, 'files', 'revision', 'contentRevision', 'updated');
      const growth = draft.committedCount - countBefore;
      const edit = {
        caller,
        fields: (): string[] => [],
        filesAdded: Math.max(growth, 0),
        filesRemoved: Math.max(-growth, 0),
      };
      await this.events.publish(new DraftSaved(draft, parent, false, growth === 0 ? undefined : edit));
      const kept = new Set(bytesOf(draft));
      const unused = await this.stored.dropUnused(
        parent,
        before.filter((bytes) => !kept.has(bytes)),
      );
      if (draft.uncommittedSize > pendingBefore) await this.quotas.requireKept(parent.ownerId);
      return { draft, parent, unused };
    });
    await this.stored.remove(unused);
    await this.quotas.refresh(parent.ownerId);
    return draft;
  }
}
